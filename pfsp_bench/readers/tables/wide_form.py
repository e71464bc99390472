"""A table with a row for each job, or for each machine. Tells times from everything else."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsp_bench.errors import InputError
from pfsp_bench.readers import limits
from pfsp_bench.readers.cells import Matrix, Row, counts_up, is_number, parse_times
from pfsp_bench.readers.reading import Options, Reading, benchmark_rows, oriented
from pfsp_bench.readers.tables import headings
from pfsp_bench.readers.tables.grid import Grid, chosen_columns, find_grid, is_total
from pfsp_bench.readers.tables.long_form import long_columns, read_long_form
from pfsp_bench.readers.tables.orientation import rows_from_names
from pfsp_bench.textfiles.cells import parse_number, unprotect

_DATE = re.compile(r"\d{1,4}([-./])\d{1,2}\1\d{1,4}\b.*")


class Line(NamedTuple):
    """A row or a column."""

    at: int  # its index in the body
    name: str
    place: str
    cells: Sequence[str]


def read_table(rows: Iterable[Row], options: Options, header: Row | None = None) -> Reading:
    grid = find_grid(rows, header)
    if roles := long_columns(grid, options):
        return read_long_form(grid, roles, options)
    return _WideTable(grid, options).read()


class _WideTable:
    def __init__(self, grid: Grid, options: Options) -> None:
        self.grid, self.options, self.notes = grid, options, grid.notes
        body = grid.take_body(limits.MAX_JOBS + limits.MARGIN)
        if not grid.header and options.rows == "machines" and _numbers_jobs(body):
            grid.header = body.pop(0)
            self.notes.append(f"row {grid.header.number} holds job numbers")
        self.totals = [row for row in body[1:] if is_total(row)]
        self.body = [body[0], *(row for row in body[1:] if not is_total(row))]
        columns = zip(*(row.cells for row in self.body), strict=True)
        self.columns = [
            Line(at, unprotect(grid.heading(at)), grid.column_name(at), cells)
            for at, cells in enumerate(columns)
            if any(cells) or grid.heading(at)
        ]
        self.left_out: list[str] = []

    def read(self) -> Reading:
        labels, columns = self.split_off_labels()
        names = max(labels, key=_merit_as_names, default=None)
        self.left_out += [label.place for label in labels if label is not names]
        if names:
            self.notes.append(f"names from {names.place}")
        rows = [
            Line(at, unprotect(names.cells[at]) if names else "", f"row {row.number}", row.cells)
            for at, row in enumerate(self.body)
        ]
        axis = self.options.rows or rows_from_names(
            [label.name for label in labels], [c.name for c in columns], [r.name for r in rows]
        )
        if not self.options.columns:
            columns = self.without_text(columns)
            columns = (
                self.jobs_among(columns) if axis == "machines" else self.machines_among(columns)
            )
        if axis == "machines":
            rows = self.machines_among(rows, is_settled=bool(self.options.rows))
        if not columns or not rows:
            raise InputError(f"no processing times among {', '.join(self.left_out) or 'the names'}")

        rows, columns, matrix = self.without_sums(rows, columns, self.times(rows, columns))
        self.check_totals(columns, matrix)
        axis = (
            axis or self.options.usual_rows or benchmark_rows(matrix, "no heading or label tells")
        )
        where = f", {names.place}" if names else ""
        named_rows = [row._replace(place=row.place + where) for row in rows]
        reading = oriented(
            matrix, axis, _names(named_rows, axis == "jobs"), _names(columns, axis == "machines")
        )
        if not self.grid.header and len(columns) > 2 and counts_up([c.cells[0] for c in columns]):
            self.notes.append(f"{rows[0].place} counts up, but is read as times")
        reading.notes += self.notes
        if self.left_out:
            reading.notes.append(f"left out: {', '.join(self.left_out)}")
        return reading

    def split_off_labels(self) -> tuple[list[Line], list[Line]]:
        """The columns that name the rows, and the others."""
        if self.options.columns:
            by_index = {column.at: column for column in self.columns}
            chosen = chosen_columns(self.grid, self.options.columns)
            if empty := [at for at in chosen if at not in by_index]:
                raise InputError(f"--columns: column {empty[0] + 1} is empty")
            others = [column for column in self.columns if column.at not in chosen]
            labels = [column for column in others if self.is_label(column)]
            self.left_out += [column.place for column in others if column not in labels]
            return labels, [by_index[at] for at in chosen]
        labels, columns = [], list[Line]()
        for column in self.columns:
            is_label = self.is_label(column) and (
                not columns or headings.is_identifier(column.name)
            )
            # Beside "Job", a column of numbers under "Process" or "N" is a machine.
            axes = {headings.axis_named(each.name) for each in [*labels, column]} - {None}
            is_odd = len(axes) > 1 or (len(column.name) == 1 and column is not self.columns[0])
            is_times = is_odd and all(map(is_number, column.cells))
            (labels if is_label and not is_times else columns).append(column)
        return labels, columns

    def is_label(self, column: Line) -> bool:
        cells, name = [cell for cell in column.cells if cell], column.name
        if headings.member_of(name) or headings.is_process(name) or is_number(name):
            return False
        if headings.says_only(name, headings.NOT_A_MACHINE):
            return False
        if headings.is_identifier(name) or 2 * sum(map(is_number, cells)) < len(cells):
            return True
        if column is not self.columns[0] or len(self.columns) == 1:
            return False
        return bool(self.grid.header and not name) or (len(cells) > 2 and counts_up(cells))

    def without_text(self, columns: list[Line]) -> list[Line]:
        """Leave out remarks and dates. Something like "5 min" stays, to be refused as a time."""
        kept = []
        for column in columns:
            cells = [cell for cell in column.cells if cell]
            is_text = all(
                _DATE.fullmatch(cell) or not re.match(r"[-+.]?\d", cell) for cell in cells
            )
            may_be_times = headings.member_of(column.name) or headings.is_process(column.name)
            if cells and is_text and self.grid.header and len(self.body) > 1 and not may_be_times:
                self.left_out.append(column.place)
            elif self.grid.header and not column.name:
                row = next(row for row in self.body if row.cells[column.at])
                raise InputError(f"row {row.number}, {column.place}: this cell has no heading")
            else:
                kept.append(column)
        return kept

    def jobs_among(self, lines: list[Line]) -> list[Line]:
        sums = [line for line in lines if headings.is_total(line.name)]
        self.left_out += [line.place for line in sums]
        return [line for line in lines if line not in sums]

    def machines_among(self, lines: list[Line], *, is_settled: bool = False) -> list[Line]:
        numbered = sum(headings.member_of(line.name) == "machines" for line in lines)
        kept = []
        for line in lines:
            name, place = line.name, line.place
            is_job_number = (
                len(name) > 1
                and headings.is_identifier(name)
                and headings.axis_named(name) != "machines"
            )
            if is_job_number or headings.says_only(name, headings.NOT_A_MACHINE):
                self.left_out.append(place if name in place else f"{place} ({name})")
                continue
            is_stranger = 2 * numbered > len(lines) and name and not headings.is_process(name)
            is_odd = is_stranger or headings.mentions(name, headings.NOT_A_MACHINE)
            if is_odd and not headings.member_of(name) and not is_settled:
                raise InputError(
                    f"cannot tell whether {place} is a machine: name the machines with --columns "
                    "or, if they are rows and all of them machines, give --rows machines"
                )
            kept.append(line)
        return kept

    def times(self, rows: list[Line], columns: list[Line]) -> Matrix:
        indices = [column.at for column in columns]
        return parse_times(
            [[row.cells[at] for at in indices] for row in rows],
            lambda r, c: f"{rows[r].place}, {columns[c].place}",
            self.options.decimal_mark,
        )

    def without_sums(
        self, rows: list[Line], columns: list[Line], matrix: Matrix
    ) -> tuple[list[Line], list[Line], Matrix]:
        """Leave out a last row or column that, whatever its name, adds up the others."""
        ticks = matrix.ticks
        if not self.totals and len(rows) > 3 and _ends_in_sums(rows[-1], ticks):
            self.left_out.append(f"{rows[-1].place} (sums)")
            rows, ticks = rows[:-1], ticks[:-1]
        if not self.options.columns and len(rows) > 2 and _ends_in_sums(columns[-1], ticks.T):
            self.left_out.append(f"{columns[-1].place} (sums)")
            columns, ticks = columns[:-1], ticks[:, :-1]
        return rows, columns, Matrix(ticks, matrix.decimals)

    def check_totals(self, columns: list[Line], matrix: Matrix) -> None:
        """A total that does not add up means missing rows, or a job with an unlucky name."""
        self.left_out += [f"row {row.number} (totals)" for row in self.totals]
        if len(self.totals) != 1 or any(
            headings.says_only(cell, headings.AVERAGE) for cell in self.totals[0].cells[:3]
        ):
            return
        for column, ticks in zip(columns, matrix.ticks.sum(axis=0), strict=True):
            cell, total = self.totals[0].cells[column.at], ticks / 10**matrix.decimals
            if is_number(cell) and not np.isclose(float(parse_number(cell)), total, rtol=0.005):
                raise InputError(
                    f"row {self.totals[0].number}, {column.place}: the total is {cell}, but the "
                    f"times add up to {total:g}; correct or remove the row, "
                    "or rename it if it is a job"
                )


def _numbers_jobs(body: list[Row]) -> bool:
    return len(body) > 1 and len(body[0].cells) > 4 and counts_up(body[0].cells)


def _ends_in_sums(last: Line, ticks: NDArray[Any]) -> bool:
    if headings.member_of(last.name) or is_number(last.name) or headings.is_process(last.name):
        return False
    adds_up = np.array_equal(ticks[:-1].sum(axis=0), ticks[-1])
    return adds_up and int(np.count_nonzero(ticks[:-1])) >= 6 and len(set(ticks[-1].tolist())) > 1


def _merit_as_names(column: Line) -> tuple[bool, bool, bool]:
    """Of several label columns, prefer one headed "Job", then one without repeats, then text."""
    is_unique = len(set(column.cells)) == len(column.cells)
    is_counter = counts_up(column.cells)
    return bool(headings.axis_named(column.name)) and not is_counter, is_unique, not is_counter


def _names(lines: list[Line], are_jobs: bool) -> list[str] | None:
    names = [line.name for line in lines]
    if not any(names) or (names[0] == "0" and counts_up(names)):
        return None  # numbered from 1, as everywhere else
    seen: dict[str, Line] = {}
    for line in lines if are_jobs else ():
        if not line.name:
            raise InputError(f"{line.place}: the job has no name")
        if (first := seen.setdefault(line.name, line)) is not line:
            raise InputError(f"{line.place}: the job name {line.name!r} repeats {first.place}")
    return names
