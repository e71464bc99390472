"""Rows of text cells, which every format is first turned into, and the kinds of cell."""

import datetime
import re
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pfsp_bench.readers import limits
from pfsp_bench.textfiles.cell_text import NUMBER

DATE = re.compile(r"(\d{1,4})([-./])(\d{1,2})\2(\d{1,4})\b(.*)", re.A)
ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])|Err:\d+")
UNCALCULATED = "=(not calculated)"  # stands for a workbook's formula that has no result
NOTHING = {"", "-", "--", "\u2013", "\u2014", "x", "X", "n/a", "N/A"}  # ways to write no time

_FIRST_DAY = datetime.datetime(1899, 12, 31)  # of a spreadsheet's calendar


class Row(NamedTuple):
    number: int  # as the file counts them
    cells: list[str]  # trimmed, with no empty ones at the end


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
    if isinstance(value, datetime.date) and (value.year, value.month) <= (1900, 2):
        value = datetime.datetime.fromisoformat(value.isoformat()) - _FIRST_DAY  # over 24 hours
    return "" if value is None else str(value)


def is_number(cell: str) -> bool:
    return NUMBER.fullmatch(cell) is not None


def is_text(cell: str) -> bool:
    """Something like "5 mn" or an error is not: it may be a time gone wrong."""
    if DATE.fullmatch(cell):
        return True
    return not re.match(r"[-+.]?\d", cell) and cell != UNCALCULATED and not ERROR.fullmatch(cell)


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(
        all(
            cell and cell.removesuffix(".0").lstrip("0") == str(k or "")
            for k, cell in enumerate(cells, first)
        )
        for first in (0, 1)
    )


def is_a_permutation(cells: Iterable[str]) -> bool:
    """Whether they count up in some order."""
    return counts_up(sorted(cells, key=lambda cell: (len(cell), cell)))


def spelling_key(name: str) -> str:
    """The same for names that differ only in case, spaces or Unicode form."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())
