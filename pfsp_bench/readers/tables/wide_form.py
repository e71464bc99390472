"""A table with a row for each job, or for each machine."""

from pfsp_bench.errors import InputError
from pfsp_bench.problem.arrays import Amounts
from pfsp_bench.readers import limits
from pfsp_bench.readers.cells import Row, counts_up
from pfsp_bench.readers.matrices import bundled_rows, oriented, rows_in_doubt
from pfsp_bench.readers.options import NONE, Axis, Options, other
from pfsp_bench.readers.reading import Reading
from pfsp_bench.readers.remarks import Remarks
from pfsp_bench.readers.tables import headings, roles, totals
from pfsp_bench.readers.tables.extent import first_table, refuse_uneven_rows
from pfsp_bench.readers.tables.grid import Grid, is_total
from pfsp_bench.readers.tables.job_data import JobData
from pfsp_bench.readers.tables.labels import best_names, label_columns, names_of
from pfsp_bench.readers.tables.line_units import LineUnits
from pfsp_bench.readers.tables.lines import SAMPLE, Line, Role, chosen, columns_of
from pfsp_bench.readers.tables.machines import doubt_machines
from pfsp_bench.readers.tables.orientation import rows_from_names
from pfsp_bench.readers.time_scale import TimeScale, read_matrix
from pfsp_bench.textfiles.cell_text import unprotect


def read_wide_form(grid: Grid, options: Options) -> Reading:
    """In turn: the table's extent, its labels, its orientation, the roles, and then the numbers."""
    table = _Table(grid, options)
    axis = options.rows or table.rows_from_names() or options.usual_rows or table.rows_from_times()
    lines, jobs = table.lines_and_jobs(axis)
    machines = _give_roles(table, lines, axis)

    def place(line: Line, job: int) -> str:
        row, column = (jobs[job], line) if axis == "jobs" else (line, jobs[job])
        return f"row {row.number}, {column.place}"

    data = JobData(machines, table.units(lines, jobs, axis), place, options, table.remarks)
    times = table.without_sums(data.times(), machines, jobs, lines, axis)
    if not data.scale.has_converted:
        table.check_totals(times, machines, jobs, axis)
    where = f", {table.names.place}" if table.names and axis == "jobs" else ""
    job_names = names_of(jobs, are_jobs=True, where=where)
    reading = oriented(times, "machines", names_of(machines, are_jobs=False), job_names)
    reading.remarks.notes[0] = f"rows are {axis}"
    if not options.rows and bundled_rows(times) == "jobs":
        raise InputError(
            f"the names say that rows are {axis}, but the other way round these are the times of a "
            "bundled instance: give --rows jobs or --rows machines"
        )
    data.add_to(reading, lines)
    roles.report_roles(lines, options, table.remarks)
    reading.remarks.add(table.remarks)
    return reading


def _give_roles(table: "_Table", lines: list[Line], axis: Axis) -> list[Line]:
    """Returns the machines, in their order."""
    options = table.options
    given = chosen(lines, options.machines, "--machines")
    if axis == "jobs" and options.columns:
        given = chosen(lines, options.columns, "--columns")
    roles.force_roles(lines, options, given)
    roles.guess_roles(lines, options, has_machines=bool(given))
    machines = given or [line for line in lines if line.role == Role.MACHINE]
    if not machines:
        raise InputError(
            f"no processing times among {', '.join(line.place for line in lines[:12])}"
        )
    for line in machines if table.grid.header and axis == "jobs" and not given else ():
        if not line.name:
            row = next(row for row, cell in zip(table.body, line.cells, strict=True) if cell)
            raise InputError(
                f"row {row.number}, {line.place}: this cell has no heading. Give one, or "
                f"--ignore {line.number}"
            )
    if not given:
        option, may_stop = (
            ("--columns", True) if axis == "jobs" else ("--machines", not options.rows)
        )
        doubt_machines(lines, option, table.remarks, may_stop=may_stop)
    return machines


class _Table:
    def __init__(self, grid: Grid, options: Options) -> None:
        self.grid, self.options, self.remarks = grid, options, grid.remarks
        if not grid.header and not options.columns:
            refuse_uneven_rows(grid.peek(SAMPLE))
        body = grid.take_body(limits.MAX_JOBS + limits.MARGIN)
        if not options.range and not options.columns:
            body = first_table(grid, body)
        if not grid.header and options.header != NONE:
            body = self._without_numbering(body)
        self.totals = [row for row in body[1:] if is_total(row)]
        self.body = [body[0], *(row for row in body[1:] if not is_total(row))]
        self.columns = columns_of(grid, self.body)
        self.labels = self._labels()
        for label in self.labels:
            if label.is_numeric and not counts_up(label.cells) and roles.counts_machines(label):
                roles.refuse_other_shops(label)
        self.names = None if options.names == NONE else best_names(self.labels)
        if self.names:
            self.remarks.notes.append(f"names from {self.names.place}")
        if self.totals:
            rows = ", ".join(str(row.number) for row in self.totals)
            self.remarks.notes.append(f"left out: row {rows} (totals)")

    def rows_from_names(self) -> Axis | None:
        return rows_from_names(
            [label.name for label in self.labels],
            [column.name for column in self._others() if not column.is_text],
            list(map(unprotect, self.names.cells)) if self.names else [],
        )

    def rows_from_times(self) -> Axis:
        columns = [
            column for column in self._jobs_or_machines() if not headings.meaning(column.name)
        ]
        if not columns:
            return "jobs"  # there are no times, as the next step will say
        by_column = read_matrix(
            [column.cells for column in columns],
            lambda c, r: f"row {self.body[r].number}, {columns[c].place}",
            TimeScale(self.options, Remarks()),
            self.options.decimal_mark,
        )
        return rows_in_doubt(
            Amounts(by_column.ticks.T, by_column.decimals), "no heading or label tells"
        )

    def lines_and_jobs(self, axis: Axis) -> tuple[list[Line], list[Line]]:
        """The lines that get roles, and one for each job that gives its name and place."""
        if axis == "jobs":
            for label in self.labels:
                if label is self.names:
                    label.take(Role.NAME, "it labels the rows")
                elif (
                    label.is_numeric
                    and not headings.is_identifier(label.name)
                    and not counts_up(label.cells)
                ):
                    label.take(Role.LEFT_OUT, "it is taken for labels")
                elif counts_up(label.cells):
                    label.take(Role.LEFT_OUT, roles.ONLY_NUMBERS)
            self._warn_of_numeric_names()
            return self.columns, self._rows([])
        jobs = self._jobs_or_machines()
        self.remarks.notes += [
            f"left out: {each.place}" for each in self.labels if each is not self.names
        ]
        for column in self._others():
            if column not in jobs and not self.options.columns and not column.holds_units:
                self._leave_out(column)
        if not jobs:
            raise InputError("no processing times found beside the names")
        self._warn_of_numeric_names()
        return self._rows(jobs), jobs

    def without_sums(
        self, times: Amounts, machines: list[Line], jobs: list[Line], lines: list[Line], axis: Axis
    ) -> Amounts:
        """Drops a last job or machine that adds up the others."""
        by_job = Amounts(times.ticks.T, times.decimals)
        is_free = {
            "jobs": not self.totals,
            "machines": not self.options.columns,
        }  # if rows are such
        if (
            is_free[axis]
            and len(jobs) > 3 - (axis == "machines")
            and totals.ends_in_sums(jobs[-1], by_job)
        ):
            self.remarks.warnings.append(f"{jobs.pop().place} adds up the others, and is left out")
            times = Amounts(times.ticks[:, :-1], times.decimals)
            for line in lines:
                line.cells = line.cells[:-1]
        is_given = machines[-1].reason == roles.FORCED
        if (
            is_free[other(axis)]
            and not is_given
            and len(jobs) > 2
            and totals.ends_in_sums(machines[-1], times)
        ):
            machines.pop().take(Role.LEFT_OUT, "it adds up the others")
            times = Amounts(times.ticks[:-1], times.decimals)
        return times

    def check_totals(
        self, times: Amounts, machines: list[Line], jobs: list[Line], axis: Axis
    ) -> None:
        if len(self.totals) == 1 and axis == "jobs":
            totals.check_total(self.totals[0], machines, times)
        elif len(self.totals) == 1:
            totals.check_total(self.totals[0], jobs, Amounts(times.ticks.T, times.decimals))

    def units(self, lines: list[Line], jobs: list[Line], axis: Axis) -> LineUnits:
        """Where jobs are columns, their headings or a row below those may give each its unit."""
        unit_lines = [line for line in lines if line.role == Role.UNIT]
        if axis == "machines" and all(job.unit for job in jobs):
            unit_lines.append(Line(0, "", "the header", [str(job.unit) for job in jobs]))
        corners = [label.name for label in self.labels[:1]]
        return LineUnits(unit_lines, self.grid.titles, corners, self.remarks)

    def _without_numbering(self, body: list[Row]) -> list[Row]:
        """A first row of 1, 2, 3, ... numbers the jobs, if they are the columns."""
        first = body[0]
        cells = [cell for cell in first.cells[self.grid.margin :] if cell]
        numbers = cells if counts_up(cells) else cells[1:]
        if len(body) < 2 or len(numbers) < 3 or not counts_up(numbers):
            return body
        if self.options.rows == "machines" and len(cells) > 4 and counts_up(cells):
            self.grid.header = first
            self.remarks.notes.append(f"row {first.number} holds job numbers")
            return body[1:]
        self.remarks.warnings.append(
            f"row {first.number} counts up, but is read as times. If it only numbers the columns, "
            f"give --header {first.number}"
        )
        return body

    def _labels(self) -> list[Line]:
        options = self.options
        if options.names not in (None, NONE):
            return chosen(self.columns, [str(options.names)], "--names")
        given = chosen(self.columns, options.columns, "--columns")
        labels = label_columns(self.columns, self.grid.header is not None)
        if options.names == NONE and not self.grid.header:
            labels = [label for label in labels if not label.is_numeric]
        return [label for label in labels if label not in given]

    def _warn_of_numeric_names(self) -> None:
        names = self.names
        if not names or not names.is_numeric or self.options.names:
            return
        if headings.is_identifier(names.name):
            is_late = any(each.number < names.number for each in self._jobs_or_machines())
            is_sure = not is_late or counts_up(names.cells)
        else:
            is_sure = bool(self.grid.header and not names.name) or len(names.cells) > 4
        if not is_sure:
            self.remarks.warnings.append(
                f"{names.place} is taken for labels. If it holds times, name it in --columns"
            )

    def _others(self) -> list[Line]:
        return [column for column in self.columns if column not in self.labels]

    def _jobs_or_machines(self) -> list[Line]:
        """The columns of times, where the columns get no roles."""
        if self.options.columns:
            return chosen(self.columns, self.options.columns, "--columns")
        has_remarks = self.grid.header and len(self.body) > 1
        return [
            column
            for column in self._others()
            if not headings.is_total(column.name)
            and not column.holds_units
            and not (has_remarks and column.is_text and not headings.member_of(column.name))
            and not roles.counts_machines(column)
        ]

    def _leave_out(self, column: Line) -> None:
        roles.refuse_other_shops(column)
        self.remarks.notes.append(f"left out: {column.place}")
        if not headings.is_total(column.name):
            self.remarks.warnings.append(f"{column.place} is left out: it is no job's times")

    def _rows(self, columns: list[Line]) -> list[Line]:
        rows, units = [], next((each for each in self.columns if each.holds_units), None)
        for at, row in enumerate(self.body):
            name = unprotect(self.names.cells[at]) if self.names else ""
            place = f"row {row.number} ({name})" if name and columns else f"row {row.number}"
            cells = [row.cells[each.number - 1] for each in columns]
            rows.append(
                Line(row.number, name, place, cells, unit_cell=units.cells[at] if units else "")
            )
        return rows
