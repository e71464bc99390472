"""A table with one row for each operation: job, machine, time."""

import re
from collections import Counter, defaultdict
from decimal import Decimal
from itertools import groupby

from pfsp_bench.errors import InputError
from pfsp_bench.readers import limits
from pfsp_bench.readers.cells import Row, is_number, spelling_key
from pfsp_bench.readers.matrices import oriented
from pfsp_bench.readers.options import Options
from pfsp_bench.readers.reading import Reading
from pfsp_bench.readers.tables import headings, roles
from pfsp_bench.readers.tables.grid import Grid, is_total
from pfsp_bench.readers.tables.job_data import JobData
from pfsp_bench.readers.tables.line_units import LineUnits
from pfsp_bench.readers.tables.lines import Line, Role, columns_of
from pfsp_bench.readers.tables.long_columns import STEP, Columns
from pfsp_bench.readers.tables.stated_units import unit_of
from pfsp_bench.readers.unsupported import NO_SKIPPING, hybrid_shop, job_shop
from pfsp_bench.textfiles.cell_text import parse_number, unprotect

Operations = dict[str, dict[str, Row]]  # by job and machine

_OF_A_JOB = Role.DUE, Role.RELEASE, Role.WEIGHT, Role.FAMILY, Role.QUANTITY


def read_long_form(grid: Grid, columns: Columns, options: Options) -> Reading:
    body = grid.take_body(limits.MAX_LONG_ROWS)
    if len(body) > 1 and not body[-1].cells[columns.machine] and is_total(body[-1]):
        grid.remarks.notes.append(f"left out: row {body.pop().number} (totals)")
    operations = _operations(grid, body, columns)
    route = _route(operations, body, columns, grid)
    lines = _with_roles(columns_of(grid, body), columns, options)
    _put_units_in_cells(lines, body, grid)

    # The same table in wide form: a line for each machine, and one for each thing said of a job.
    rows = {machine: [visits[machine] for visits in operations.values()] for machine in route}
    source: dict[Line, list[Row]] = {}

    def wide(line: Line, machine: str, name: str) -> Line:
        cells = [row.cells[line.number - 1] for row in rows[machine]]
        place = f"{line.place} for {machine}" if line.role == Role.MACHINE else line.place
        made = Line(line.number, name, place, cells, line.role, line.reason, line.unit_cell)
        source[made] = rows[machine]
        return made

    time = next(line for line in lines if line.number == columns.time + 1)
    machines = [wide(time, machine, time.name) for machine in route]
    for line, machine in zip(machines, route, strict=True):
        _add_unit_of_name(line, machine)
    others = [
        wide(line, machine, line.name)
        for line in lines
        if line.role == Role.SETUP
        for machine in route
    ]
    for line in lines:
        if line.role in _OF_A_JOB and _holds_for_each_job(line, operations, options):
            others.append(wide(line, route[0], line.name))
            others[-1].cells = [_first_filled(visits, line) for visits in operations.values()]

    data = JobData(
        machines,
        LineUnits([], grid.titles, [], grid.remarks),
        lambda line, job: f"row {source[line][job].number}, {grid.column_name(line.number - 1)}",
        options,
        grid.remarks,
    )
    reading = oriented(
        data.times(), "machines", list(map(unprotect, route)), list(map(unprotect, operations))
    )
    reading.remarks.notes[0] = "long form"
    data.add_to(reading, others)
    outcome = {line.number: line for line in others}
    roles.report_roles([outcome.get(line.number, line) for line in lines], options, grid.remarks)
    reading.remarks.add(grid.remarks)
    return reading


def _with_roles(lines: list[Line], columns: Columns, options: Options) -> list[Line]:
    fixed = {
        columns.job: (Role.NAME, "the job of each operation"),
        columns.machine: (Role.NAME, "the machine of each operation"),
        columns.step: (Role.NAME, "the step of each operation"),
        columns.time: (Role.MACHINE, "the time of each operation"),
    }
    for line in lines:
        if line.number - 1 in fixed:
            line.take(*fixed[line.number - 1])
    roles.force_roles([line for line in lines if not line.role], options, [])
    roles.guess_roles(lines, options, has_machines=True)
    return lines


def _put_units_in_cells(lines: list[Line], body: list[Row], grid: Grid) -> None:
    """A column of units has one for each operation, so it is used before the rows are regrouped."""
    units = LineUnits([line for line in lines if line.role == Role.UNIT], [], [], grid.remarks)
    for line in lines:
        if line.role in (Role.MACHINE, Role.SETUP, Role.DUE, Role.RELEASE):
            cells, _ = units.of(line, lambda at: f"row {body[at].number}")
            for row, cell in zip(body, cells, strict=True):
                row.cells[line.number - 1] = cell
    units.leave_out_unused()


def _add_unit_of_name(line: Line, machine: str) -> None:
    if unit := unit_of(machine):
        if line.unit not in (None, unit):
            raise InputError(
                f"{line.place} is in {line.unit} by its heading, but {unit} by its machine"
            )
        line.unit_cell = unit


def _first_filled(visits: dict[str, Row], line: Line) -> str:
    return next(filter(None, (row.cells[line.number - 1] for row in visits.values())), "")


def _holds_for_each_job(line: Line, operations: Operations, options: Options) -> bool:
    """If a job's rows disagree, the column is left out or, if it matters, refused."""
    for job, visits in operations.items():
        if len({row.cells[line.number - 1] for row in visits.values()} - {""}) > 1:
            fault = f"job {job!r} has several values in it"
            if line.reason == roles.FORCED or roles.matters(Role(str(line.role)), options):
                raise InputError(f"{line.place} is the {line.role}, but {fault}")
            line.take(Role.LEFT_OUT, fault)
            return False
    return True


def _operations(grid: Grid, body: list[Row], columns: Columns) -> Operations:
    for at in columns.job, columns.machine:
        if row := next((row for row in body if not row.cells[at]), None):
            raise InputError(f"row {row.number}, {grid.column_name(at)}: the name is empty")
    jobs, machines = ({row.cells[at] for row in body} for at in (columns.job, columns.machine))
    if len(jobs) * len(machines) != len(body):
        for at in columns.machine, columns.job:
            _unify_spellings(grid, body, at)

    operations: Operations = defaultdict(dict)
    for row in body:
        job, machine = row.cells[columns.job], row.cells[columns.machine]
        if (first := operations[job].setdefault(machine, row)) is not row:
            raise InputError(
                f"row {row.number}, {grid.column_name(columns.job)}: job {job!r} on machine "
                f"{machine!r} repeats row {first.number}"
            )
    route = list(dict.fromkeys(row.cells[columns.machine] for row in body))
    limits.check_size(len(operations), len(route))
    _refuse_parallel_machines(operations, route, columns)
    for job, visits in operations.items():
        if missing := [machine for machine in route if machine not in visits]:
            raise InputError(_lacking(job, missing[0], operations))
    return operations


def _unify_spellings(grid: Grid, body: list[Row], at: int) -> None:
    first: dict[str, str] = {}
    names = dict.fromkeys(row.cells[at] for row in body)
    usual = {name: first.setdefault(spelling_key(name), name) for name in names}
    for name, spelling in usual.items():
        if name != spelling:
            grid.remarks.warnings.append(
                f"{grid.column_name(at)}: {name!r} is taken to be {spelling!r}"
            )
    for row in body:
        row.cells[at] = usual[row.cells[at]]


def _refuse_parallel_machines(operations: Operations, route: list[str], columns: Columns) -> None:
    if columns.step is None:
        return
    steps = {
        (row.cells[columns.step], machine)
        for visits in operations.values()
        for machine, row in visits.items()
    }
    if len(steps) == len(route) > len({step for step, _ in steps}) > 1:
        raise hybrid_shop("one step has several machines")


def _lacking(job: str, machine: str, operations: Operations) -> str:
    """A machine that one job alone visits, in place of another, is probably misspelt."""
    visitors = Counter(name for visits in operations.values() for name in visits)
    for name, visits in operations.items():
        own = [each for each in visits if visitors[each] == 1]
        if own and len(visits) < len(visitors) and len(operations) > 2:
            return (
                f"row {visits[own[0]].number}: only job {name!r} has the machine {own[0]!r}; is "
                "it misspelt?"
            )
    return (
        f"row {next(iter(operations[job].values())).number}: job {job!r} has no time on machine "
        f"{machine!r}. {NO_SKIPPING}"
    )


def _route(operations: Operations, body: list[Row], columns: Columns, grid: Grid) -> list[str]:
    """The machines in the order of the steps or, without that column, of the rows."""
    routes = {job: list(visits) for job, visits in operations.items()}
    is_coded = headings.mentions(grid.heading(columns.machine), STEP)
    at = columns.machine if columns.step is None and is_coded else columns.step
    steps = {} if at is None else _step_numbers({row.cells[at] for row in body})
    has_steps = at is not None and bool(steps) and at == columns.step
    if has_steps and at is not None:
        for job, route in routes.items():
            ranks = {name: steps[row.cells[at]] for name, row in operations[job].items()}
            route.sort(key=ranks.__getitem__)
    elif at is not None:
        _doubt_route(next(iter(operations.values())), at, steps, at == columns.step, grid)
    (first_job, route), *others = routes.items()
    odd_job = next((job for job, other in others if other != route), None)

    # Rows that were shuffled, or sorted as text, say nothing. Numbered machines then go by number.
    is_by_job = len(list(groupby(row.cells[columns.job] for row in body))) == len(routes)
    numbers = {name: re.fullmatch(r"\D*([0-9]{1,9})", name) for name in route}
    rank = {name: int(match[1]) for name, match in numbers.items() if match}
    says_nothing = not is_by_job if odd_job else route == sorted(route)
    if says_nothing and not has_steps and len(set(rank.values())) == len(route):
        return sorted(route, key=rank.__getitem__)
    if odd_job:
        row = next(iter(operations[odd_job].values()))
        raise job_shop(f"row {row.number}: job {odd_job!r}", f"job {first_job!r}")
    return route


def _step_numbers(cells: set[str]) -> dict[str, Decimal]:
    """Of numbers, or of codes such as OP10 and OP20 that differ only in one. Otherwise none."""
    if all(map(is_number, cells)):
        return {cell: parse_number(cell) for cell in cells}
    found = [re.fullmatch(r"(\D*)([0-9]{1,9})(\D*)", cell) for cell in cells]
    codes = [match for match in found if match]
    is_one_kind = len({spelling_key(match[1]) for match in codes}) == 1
    are_whole = len(codes) == len(cells) and is_one_kind
    return {match[0]: Decimal(match[2]) for match in codes} if are_whole else {}


def _doubt_route(
    visits: dict[str, Row], at: int, steps: dict[str, Decimal], is_step: bool, grid: Grid
) -> None:
    """The rows give the route, but a column of steps seems to say otherwise."""
    cells = [row.cells[at] for row in visits.values()]
    is_by_text = cells == sorted(cells)
    by_steps = sorted(cells, key=steps.__getitem__) if steps else sorted(cells)
    if cells != by_steps and not is_by_text and (steps or is_step):
        grid.remarks.warnings.append(
            f"the machines are in the order of the rows, which is not that of "
            f"{grid.column_name(at)}. If that is wrong, number them in a column Step"
        )
