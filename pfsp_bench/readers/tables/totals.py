"""Rows and columns that add up the others."""

import numpy as np

from pfsp_bench.errors import InputError
from pfsp_bench.problem.arrays import Amounts
from pfsp_bench.readers.cells import Row, is_number
from pfsp_bench.readers.tables import headings
from pfsp_bench.readers.tables.lines import Line
from pfsp_bench.textfiles.cell_text import parse_number

_LEAST_TERMS = 6  # fewer could add up by chance


def ends_in_sums(last: Line, matrix: Amounts) -> bool:
    """Whether the matrix's last row, whatever its name, adds up the others."""
    if headings.member_of(last.name) or is_number(last.name) or headings.is_process(last.name):
        return False
    *_, sums = ticks = matrix.ticks
    is_telling = np.count_nonzero(ticks[:-1]) >= _LEAST_TERMS and len(set(sums.tolist())) > 1
    return bool(is_telling and np.array_equal(ticks[:-1].sum(axis=0), sums))


def check_total(total: Row, columns: list[Line], by_column: Amounts) -> None:
    """A total that does not add up means missing rows, or a job with an unlucky name."""
    if any(headings.meaning(cell) == "average" for cell in total.cells[:3]):
        return
    for column, ticks in zip(columns, by_column.ticks.sum(axis=1), strict=True):
        cell, added = total.cells[column.number - 1], ticks / 10**by_column.decimals
        if is_number(cell) and not np.isclose(float(parse_number(cell)), added, rtol=0.005):
            raise InputError(
                f"row {total.number}, {column.place}: the total is {cell}, but the times add up to "
                f"{added:g}; correct or remove the row, or rename it if it is a job"
            )
