"""A table with one row for each operation: job, machine, time."""

import re
from collections import defaultdict
from itertools import groupby
from typing import NamedTuple

from pfsp_bench.errors import InputError
from pfsp_bench.readers import limits
from pfsp_bench.readers.cells import Row, is_number, parse_times
from pfsp_bench.readers.reading import Options, Reading, job_shop, oriented
from pfsp_bench.readers.tables import headings
from pfsp_bench.readers.tables.grid import Grid, chosen_columns, is_total
from pfsp_bench.textfiles.cells import parse_number, unprotect

_STEP = frozenset({"step", "op", "operation", "seq", "sequence", "position", "stage"})


class Roles(NamedTuple):
    job: int
    machine: int
    time: int
    step: int | None = None  # the place of the operation in its job's route


def long_columns(grid: Grid, options: Options) -> Roles | None:
    """The columns of the long form, if that is the table's form."""
    names = {at: grid.heading(at) for at in range(grid.width)}
    named = {
        at: headings.axis_named(name) for at, name in names.items() if headings.is_identifier(name)
    }
    jobs = [at for at in named if named[at] == "jobs"]
    machines = [at for at in named if named[at] == "machines"]
    if not jobs or not machines:
        return _unnamed_columns(grid, options)
    machine = min(machines, key=lambda at: headings.mentions(names[at], _STEP))
    pairs = [
        (row.cells[jobs[0]], row.cells[machine])
        for row in grid.peek(limits.MAX_JOBS)
        if len(row.cells) > max(jobs[0], machine)
    ]
    if len(dict(pairs)) == len(pairs) and len(set(dict(pairs).values())) > 1:
        return None  # no job comes twice: a machine is named "Process" or the like
    step = next((at for at in named if at != machine and headings.mentions(names[at], _STEP)), None)
    others = [at for at in names if at not in named and names[at]]
    times = [at for at in others if _heads_times(names[at])] or others
    if options.columns:
        times = [at for at in chosen_columns(grid, options.columns) if at not in named]
    if len(times) != 1:
        raise InputError("this table is in long form: name its one column of times with --columns")
    return Roles(jobs[0], machine, times[0], step)


def _heads_times(name: str) -> bool:
    return set(headings.words(name)) - {"in", "process", "operation"} <= headings.TIME


def _unnamed_columns(grid: Grid, options: Options) -> Roles | None:
    """Three columns, of which the first two hold every pair of their values once."""
    first = grid.margin
    if grid.width - first != 3 or options.columns or headings.member_of(grid.heading(first + 1)):
        return None
    pairs = [tuple(row.cells[first : first + 2]) for row in grid.peek(limits.MAX_JOBS)]
    if any(len(pair) < 2 for pair in pairs):
        return None
    left, right = (sorted(set(names)) for names in zip(*pairs, strict=True))
    is_whole = len(pairs) in (len(left) * len(right), limits.MAX_JOBS)
    is_dense = len(set(pairs)) == len(pairs) > len(left) * len(right) / 2
    if min(len(left), len(right)) < 2 or not is_whole or not is_dense:
        return None
    if all(map(is_number, left + right)) and len(pairs) < 6:
        return None  # too small to be more than chance
    axis = options.rows or headings.axis_named(grid.heading(first)) or headings.series(left)
    if axis is None and headings.series(right) == "machines":
        axis = "jobs"
    if axis is None:
        raise InputError(
            "this looks like the long form (job, machine, time): add that header, or say what "
            "its first column holds with --rows jobs or --rows machines"
        )
    return Roles(first + (axis != "jobs"), first + (axis == "jobs"), first + 2)


def read_long_form(grid: Grid, roles: Roles, options: Options) -> Reading:
    operations: dict[str, dict[str, Row]] = defaultdict(dict)
    body = grid.take_body(limits.MAX_LONG_ROWS)
    if len(body) > 1 and not body[-1].cells[roles.machine] and is_total(body[-1]):
        grid.notes.append(f"left out: row {body.pop().number} (totals)")
    for row in body:
        for at in roles.job, roles.machine:
            if not row.cells[at]:
                raise InputError(f"row {row.number}, {grid.column_name(at)}: the name is empty")
        job, machine = row.cells[roles.job], row.cells[roles.machine]
        if (first := operations[job].setdefault(machine, row)) is not row:
            raise InputError(
                f"row {row.number}, {grid.column_name(roles.job)}: job {job!r} on machine "
                f"{machine!r} repeats row {first.number}"
            )
    machines = list(dict.fromkeys(row.cells[roles.machine] for row in body))
    limits.check_size(len(operations), len(machines))
    for job, visits in operations.items():
        if missing := [machine for machine in machines if machine not in visits]:
            raise InputError(
                f"row {next(iter(visits.values())).number}: job {job!r} has no time on machine "
                f"{missing[0]!r}; add a row, with 0 if the job skips it"
            )

    route = _route(operations, body, roles)
    cells = [[visits[machine] for machine in route] for visits in operations.values()]
    matrix = parse_times(
        [[row.cells[roles.time] for row in job] for job in cells],
        lambda r, c: f"row {cells[r][c].number}, {grid.column_name(roles.time)}",
        options.decimal_mark,
    )
    names = [list(map(unprotect, names)) for names in (operations, route)]
    reading = oriented(matrix, "jobs", *names)
    notes = ["long form", *reading.notes[1:]]
    if unused := [grid.column_name(at) for at in range(grid.margin, grid.width) if at not in roles]:
        notes.append(f"left out: {', '.join(unused)}")
    return Reading(reading.shop, notes + grid.notes)


def _route(operations: dict[str, dict[str, Row]], body: list[Row], roles: Roles) -> list[str]:
    """The machines in the order of the steps or, without that column, of the rows."""
    routes = {job: list(visits) for job, visits in operations.items()}
    has_steps = roles.step is not None and all(is_number(row.cells[roles.step]) for row in body)
    if has_steps and roles.step is not None:
        for job, route in routes.items():
            steps = {
                name: parse_number(row.cells[roles.step]) for name, row in operations[job].items()
            }
            route.sort(key=steps.__getitem__)
    (first_job, route), *others = routes.items()
    odd_job = next((job for job, other in others if other != route), None)

    # Rows that were shuffled, or sorted as text, say nothing. Numbered machines then go by number.
    is_by_job = len(list(groupby(row.cells[roles.job] for row in body))) == len(routes)
    numbers = {name: re.fullmatch(r"\D*([0-9]{1,9})", name) for name in route}
    rank = {name: int(match[1]) for name, match in numbers.items() if match}
    says_nothing = not is_by_job if odd_job else route == sorted(route)
    if says_nothing and not has_steps and len(set(rank.values())) == len(route):
        return sorted(route, key=rank.__getitem__)
    if odd_job:
        row = next(iter(operations[odd_job].values()))
        raise job_shop(f"row {row.number}: job {odd_job!r}", f"job {first_job!r}")
    return route
