"""The columns or rows of a table that each say one thing of every job."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from pfsp_bench.errors import InputError, unknown
from pfsp_bench.readers.cells import Row, is_text, spelling_key
from pfsp_bench.readers.dates import is_date
from pfsp_bench.readers.quantities import is_amount
from pfsp_bench.readers.remarks import Part
from pfsp_bench.readers.tables.grid import Grid
from pfsp_bench.readers.tables.stated_units import are_units, cell_unit, unit_of
from pfsp_bench.textfiles.cell_text import unprotect

SAMPLE = 200  # cells that are enough to judge a line by


class Role(StrEnum):
    MACHINE = "machine"
    NAME = "name"
    DUE = "due date"
    RELEASE = "release"
    WEIGHT = "weight"
    SETUP = "set-up"
    FAMILY = "family"
    QUANTITY = "quantity"
    UNIT = "unit"
    LEFT_OUT = "left out"


@dataclass(eq=False)
class Line:
    number: int  # of the column or the row, from 1
    name: str
    place: str
    cells: Sequence[str]
    role: Role | None = None
    reason: str = ""
    unit_cell: str = ""  # in a row or a column of units

    def take(self, role: Role, reason: str) -> None:
        self.role, self.reason = role, reason

    @property
    def part(self) -> Part:
        return Part(self.place, str(self.role), self.reason)

    @property
    def unit(self) -> str | None:
        return cell_unit(self.unit_cell) or unit_of(self.name)

    @cached_property
    def holds_units(self) -> bool:
        return are_units(self.name, self.sample)

    @cached_property
    def sample(self) -> list[str]:
        return [cell for cell in self.cells[:SAMPLE] if cell]

    @property
    def is_numeric(self) -> bool:
        return 2 * sum(map(is_amount, self.sample)) >= len(self.sample)

    @property
    def is_text(self) -> bool:
        return bool(self.sample) and all(
            is_text(cell) or is_date(cell) for cell in self.cells if cell
        )


def columns_of(grid: Grid, body: list[Row]) -> list[Line]:
    """Those that have a heading or a cell."""
    columns = zip(*(row.cells for row in body), strict=True)
    units = dict(enumerate(grid.units))
    return [
        Line(
            at + 1,
            unprotect(grid.heading(at)),
            grid.column_name(at),
            cells,
            unit_cell=units.get(at, ""),
        )
        for at, cells in enumerate(columns)
        if any(cells) or grid.heading(at)
    ]


def chosen(lines: list[Line], wanted: Sequence[str], option: str) -> list[Line]:
    """The lines meant by headings, numbers from 1, or ranges such as 2-6."""
    named = {spelling_key(line.name): line for line in reversed(lines) if line.name}
    numbered = {line.number: line for line in lines}
    found: list[Line] = []
    for item in wanted:
        if spelling_key(item) in named:
            found.append(named[spelling_key(item)])
        elif span := re.fullmatch(r"([0-9]{1,6})(?:-([0-9]{1,6}))?", item):
            numbers = range(int(span[1]), int(span[2] or span[1]) + 1)
            if not numbers or not all(number in numbered for number in numbers):
                raise InputError(f"{option}: {item} is empty, or outside the table")
            found += [numbered[number] for number in numbers]
        else:
            raise unknown(f"heading for {option}", item, (line.name for line in lines if line.name))
    if len(set(found)) < len(found):
        raise InputError(f"{option} names a column or a row twice")
    return found


def as_option(lines: Sequence[Line]) -> str:
    """The lines as a user would give them to an option."""
    numbers = [line.number for line in lines]
    if len(numbers) > 2 and numbers == list(range(numbers[0], numbers[-1] + 1)):
        return f"{numbers[0]}-{numbers[-1]}"
    return ",".join(map(str, numbers))
