"""From cells to exact amounts in one unit. time_scale.py decides which."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from pfsp_bench.errors import InputError
from pfsp_bench.problem import units
from pfsp_bench.problem.arrays import Amounts
from pfsp_bench.readers.cells import ERROR, NOTHING, UNCALCULATED, is_number
from pfsp_bench.readers.quantities import Quantity, quantity
from pfsp_bench.readers.remarks import Remarks
from pfsp_bench.readers.unsupported import NO_SKIPPING
from pfsp_bench.textfiles.cell_text import GROUPED

_PLACES = 4  # kept of a number that cannot be exact
_LEADING_NUMBER = re.compile(r"[\d.,]*")


@dataclass(eq=False)
class Series:
    """Cells that share a heading."""

    name: str
    cells: Sequence[str]
    place: Callable[[int], str]  # names a cell, given its index
    unit: str | None = None  # of its bare numbers
    decimal_mark: str = "."  # what its file takes 1.234 or 1,234 to use

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        """Of each distinct cell that is one."""
        found = ((cell, quantity(cell)) for cell in dict.fromkeys(self.cells))
        return {cell: each for cell, each in found if each}

    def where(self, cell: str) -> str:
        return self.place(self.cells.index(cell))


def check_amounts(series: Sequence[Series], noun: str) -> None:
    cells = chain.from_iterable(each.quantities for each in series)
    unclear = _unclear_marks(cells, series[0].decimal_mark)
    for each in series:
        for cell in dict.fromkeys(each.cells):
            if cause := _fault(cell, each.quantities.get(cell), unclear, noun):
                raise InputError(f"{each.where(cell)}: {cause}")


def read_counts(series: Series, noun: str, remarks: Remarks) -> Amounts:
    """Numbers that are no times, such as weights."""
    check_amounts([series], noun)
    for cell, each in series.quantities.items():
        if each.unit:
            raise InputError(f"{series.where(cell)}: {cell} is a duration, which is no {noun}")
    return in_unit([series], None, remarks)


def in_unit(series: Sequence[Series], unit: str | None, remarks: Remarks) -> Amounts:
    """Of checked series: their cells, one after the other."""
    keys = [(each, cell) for each in series for cell in each.quantities]
    numbers = [each.quantities[cell].converted(each.unit, unit) for each, cell in keys]
    size = sum(len(each.cells) for each in series)
    ticks, decimals = exact_ticks(numbers, size, lambda k: keys[k][0].where(keys[k][1]), remarks)
    in_turn = iter(ticks)
    tables = [{cell: next(in_turn) for cell in each.quantities} for each in series]
    flat = chain.from_iterable(
        map(table.__getitem__, each.cells) for table, each in zip(tables, series, strict=True)
    )
    dtype: Any = np.int64 if max(map(abs, ticks)) * size < 2**63 else object
    return Amounts(np.fromiter(flat, dtype), decimals)


def exact_ticks(
    numbers: Sequence[Decimal | Fraction], count: int, where: Callable[[int], str], remarks: Remarks
) -> tuple[list[int], int]:
    """Exact if `count` of them add up within 62 bits; else rounded, with a warning."""
    exact = [each if isinstance(each, Decimal) else _as_decimal(each) for each in numbers]
    ticks, decimals = units.common_ticks(exact)
    is_too_fine = sum(map(abs, ticks)) // len(ticks) * count > units.MAX_TOTAL_TICKS
    rounded = [
        k
        for k, number in enumerate(numbers)
        if (is_too_fine and units.decimal_places(exact[k]) > 2 * _PLACES)
        or (isinstance(number, Fraction) and number != exact[k])
    ]
    if not rounded:
        return ticks, decimals
    for k in rounded:
        exact[k] = _as_decimal(Fraction(numbers[k]), _PLACES)
    remarks.warnings.append(
        f"{where(rounded[0])}: this cannot be exact, and is rounded to {exact[rounded[0]]}"
        + (", as are others like it" if len(rounded) > 1 else "")
    )
    return units.common_ticks(exact)


def _as_decimal(number: Fraction, places: int = 2 * _PLACES) -> Decimal:
    return units.from_ticks(round(number * 10**places), places)


def _unclear_marks(cells: Iterable[str], decimal_mark: str) -> set[str]:
    """The marks that could be thousands separators, as in 1,234, given the other cells."""
    certain = {
        mark
        for number in map(_leading_number, cells)
        for mark in ".,"
        if mark in number and is_number(number) and not GROUPED.fullmatch(number)
    }
    return {".", ","} - (certain or {decimal_mark})


def _leading_number(cell: str) -> str:
    return cell if is_number(cell) else _LEADING_NUMBER.findall(cell)[0]


def _fault(cell: str, found: Quantity | None, unclear_marks: set[str], noun: str) -> str:
    if noun == "time" and cell in NOTHING:
        return f"{f'{cell!r} is not a number' if cell else 'the time is empty'}. {NO_SKIPPING}"
    if not cell:
        return f"the {noun} is empty"
    if cell == UNCALCULATED:
        return "its formula was never calculated: open the workbook in a spreadsheet, and save it"
    if ERROR.fullmatch(cell):
        return f"the cell holds the error {cell}"
    if not found:
        return f"{cell[:40]!r} is not a number"
    if found.number < 0 and noun != "due date":
        return f"the {noun} {cell} is negative"
    if (grouped := GROUPED.fullmatch(_leading_number(cell))) and grouped[1] in unclear_marks:
        return f"{cell!r} could be a decimal or thousands; save it without thousands separators"
    return ""
