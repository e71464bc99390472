"""Rows of text cells, which every format is first turned into, and the times that they hold."""

import re
import sys
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsp_bench.errors import InputError
from pfsp_bench.problem import units
from pfsp_bench.readers import limits
from pfsp_bench.textfiles.cells import NUMBER, parse_number

_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")


class Row(NamedTuple):
    number: int  # as the file counts them
    cells: list[str]  # trimmed, with no empty ones at the end


class Matrix(NamedTuple):
    ticks: NDArray[Any]
    decimals: int


def make_row(number: int, cells: Iterable[str]) -> Row:
    # Interned, a large matrix costs one pointer a cell.
    trimmed = list(map(sys.intern, map(str.strip, cells)))
    while trimmed and not trimmed[-1]:
        trimmed.pop()
    if len(trimmed) > limits.MAX_JOBS + limits.MARGIN:
        raise limits.too_large(f"row {number}, with {len(trimmed):,} cells,")
    return Row(number, trimmed)


def cell_text(value: object) -> str:
    """A value of a workbook, a DataFrame or JSON, as a CSV file would hold it."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**63:
        return str(int(value))
    return "" if value is None else str(value)


def is_number(cell: str) -> bool:
    return NUMBER.fullmatch(cell) is not None


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(
        all(
            cell.removesuffix(".0").lstrip("0") == str(k or "")
            for k, cell in enumerate(cells, first)
        )
        for first in (0, 1)
    )


def parse_times(
    rows: Sequence[Sequence[str]], place: Callable[[int, int], str], decimal_mark: str
) -> Matrix:
    """The equally long rows as exact times. `place` names a cell, given its two indices."""
    distinct = list(dict.fromkeys(chain.from_iterable(rows)))
    unclear = _unclear_marks(distinct, decimal_mark)
    numbers: list[Decimal] = []
    for cell in distinct:
        if cause := _fault(cell, unclear):
            r = next(r for r, row in enumerate(rows) if cell in row)
            raise InputError(f"{place(r, rows[r].index(cell))}: {cause}")
        numbers.append(parse_number(cell))
    ticks, decimals = units.common_ticks(numbers)
    ticks_of = dict(zip(distinct, ticks, strict=True))
    dtype = np.int64 if max(ticks) * len(rows) * len(rows[0]) < 2**63 else object
    flat = np.fromiter(map(ticks_of.__getitem__, chain.from_iterable(rows)), dtype)
    return Matrix(flat.reshape(len(rows), -1), decimals)


def _unclear_marks(cells: list[str], decimal_mark: str) -> set[str]:
    """The marks that could be thousands separators, as in 1,234, given the other cells."""
    certain = {
        mark
        for cell in cells
        for mark in ".,"
        if mark in cell and is_number(cell) and not _GROUPED.fullmatch(cell)
    }
    return {".", ","} - (certain or {decimal_mark})


def _fault(cell: str, unclear_marks: set[str]) -> str:
    if not cell:
        return "the time is empty; write 0 for a machine that the job skips"
    if not is_number(cell):
        return f"{cell[:40]!r} is not a number"
    if parse_number(cell) < 0:
        return f"the time {cell} is negative"
    if (grouped := _GROUPED.fullmatch(cell)) and grouped[1] in unclear_marks:
        return f"{cell!r} could be a decimal or thousands; save it without thousands separators"
    return ""
