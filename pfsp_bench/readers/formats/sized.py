"""Text with a line of sizes before each matrix: the OR-Library, Taillard and VRF layouts."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from pfsp_bench.errors import InputError
from pfsp_bench.readers import limits
from pfsp_bench.readers.cells import Matrix, Row, is_number, make_row, parse_times
from pfsp_bench.readers.reading import Axis, Options, Reading, benchmark_rows, job_shop, oriented
from pfsp_bench.readers.tables import headings
from pfsp_bench.readers.tables.wide_form import read_table

LOOK_AHEAD = 200


def has_size_line(top: Sequence[Row], is_spaced: bool) -> bool:
    """Whether the first line of numbers gives sizes, rather than times."""
    top = [_tokens(row) for row in top]
    at = next((at for at, row in enumerate(top) if _is_data(row)), None)
    if at is None or not _could_be_sizes(top[at]):
        return False
    sizes, above = top[at].cells, top[at - 1].cells if at else []
    below = [row for row in top[at + 1 :] if _is_data(row)]
    if _size_label(above) and not headings.series(above):
        return True
    if not below:
        return is_spaced and len(sizes) == 2 and not above
    width = len(below[0].cells)
    if len(above) >= width and (headings.series(above) or (not is_spaced and len(above) == width)):
        return False  # a table's header
    if width != len(sizes):
        return len(sizes) == 2 or (is_spaced and is_number(below[0].cells[0]))
    # The line is as wide as the rows, so only its values can tell.
    n, m = int(sizes[0]), int(sizes[1])
    heights = [rows for rows, columns in ((n, m), (m, n), (n, 2 * m)) if columns == width]
    if width == 2 and is_spaced:
        return bool(heights)
    fits = any(len(below) == height or LOOK_AHEAD == len(top) <= height + at for height in heights)
    return fits and (width == 2 or (is_spaced and width > 3 and int(sizes[3]) > 99))


def read_sized(rows: Iterable[Row], options: Options) -> Iterator[Reading]:
    """Each instance of the file. One has a name if a line such as "instance car1" precedes it."""
    if options.columns:
        raise InputError("--columns is for tables, but this file has a line of sizes")
    remaining = map(_tokens, rows)
    name, above, previous = "", [""], ""
    for row in remaining:
        if not _is_data(row):
            if len(row.cells) == 2 and row.cells[0].lower() == "instance":
                name = row.cells[1]
            if previous and [cell.lower() for cell in row.cells] == ["machines"]:
                raise InputError(f"row {row.number}: a matrix of routes makes this a job shop")
            if previous and row.cells == ["Reldue"]:  # due dates, which a makespan ignores
                return
            above = row.cells
            continue
        if not _could_be_sizes(row):
            raise InputError(f"row {row.number}: more times than the sizes {previous} announce")
        n, m = int(row.cells[0]), int(row.cells[1])
        if _size_label(above) == "machines":
            n, m = m, n
        limits.check_size(n, m, f"row {row.number}: ")
        previous = f"in row {row.number} ({n} jobs, {m} machines)"
        if not n or not m:
            raise InputError(f"the sizes {previous} leave nothing to schedule")
        reading = _read_block(remaining, n, m, f"the sizes {previous}", options)
        reading.shop.name, name, above = name, "", [""]
        yield reading


def _read_block(rows: Iterator[Row], n: int, m: int, sizes: str, options: Options) -> Reading:
    captions = []
    for first in rows:
        if _is_data(first) or is_number(first.cells[0]):
            break
        captions.append(first)
    else:
        raise InputError(f"no times follow {sizes}")
    if not is_number(first.cells[0]) and headings.member_of(first.cells[0]):
        reading = read_table(chain(captions, [first], rows), options)
        if reading.shop.times.shape != (n, m):
            raise InputError(f"the table has {reading}, against {sizes}")
        return reading

    width = len(first.cells)
    in_pairs = width == 2 * m and (width != n or _route(first) is not None)
    if not in_pairs and width not in (n, m):
        raise InputError(
            f"row {first.number}, column {min(width, m) + 1}: {width} numbers, but {sizes} call "
            f"for {m} (a job), {n} (a machine) or {2 * m} (machine and time pairs)"
        )
    axis: Axis = "jobs" if in_pairs or width == m else "machines"
    height = n if axis == "jobs" else m
    block = [first, *islice(rows, height - 1)]
    for row in block:
        if len(row.cells) != width:
            raise InputError(
                f"row {row.number}, column {min(len(row.cells), width) + 1}: "
                f"{len(row.cells)} values, but {sizes} call for {height} rows of {width}"
            )
    if len(block) < height:
        raise InputError(
            f"the file ends at row {block[-1].number}, after {len(block)} of the {height} rows "
            f"that {sizes} call for"
        )

    matrix = _paired_times(block, options) if in_pairs else _times(block, 1, options)
    if n == m > 1 and not in_pairs:
        is_taillard = any(row.cells[0].lower().startswith("processing") for row in captions)
        usual: Axis | None = "machines" if is_taillard else None
        axis = options.rows or usual or benchmark_rows(matrix, "the matrix is square")
    elif options.rows not in (None, axis) and n * m > 1:
        raise InputError(f"--rows {options.rows} contradicts {sizes}")
    reading = oriented(matrix, axis)
    if in_pairs:
        reading.notes.append("in machine and time pairs")
    return reading


def _times(block: list[Row], step: int, options: Options) -> Matrix:
    return parse_times(
        [row.cells[step - 1 :: step] for row in block],
        lambda r, c: f"row {block[r].number}, column {(c + 1) * step}",
        options.decimal_mark,
    )


def _paired_times(block: list[Row], options: Options) -> Matrix:
    first = _route(block[0])
    for row in block:
        route = _route(row)
        if route is None:
            raise InputError(
                f"row {row.number}: machine and time pairs must name each machine once, from 0 or 1"
            )
        if route != first:
            raise job_shop(f"row {row.number}: the job", f"that of row {block[0].number}")
    return _times(block, 2, options)


def _route(row: Row) -> list[str] | None:
    route = row.cells[::2]
    numbered = (set(map(str, range(first, first + len(route)))) for first in (0, 1))
    return route if set(route) in numbered else None


def _tokens(row: Row) -> Row:
    return make_row(row.number, " ".join(row.cells).split())


def _is_data(row: Row) -> bool:
    start = row.cells[:20]
    return 2 * sum(map(is_number, start)) > len(start)


def _could_be_sizes(row: Row) -> bool:
    return 2 <= len(row.cells) <= 6 and all(
        re.fullmatch(r"[0-9]{1,30}", cell) for cell in row.cells
    )


def _size_label(cells: list[str]) -> Axis | None:
    """For a line such as "number of jobs, number of machines", the one that comes first."""
    found = re.findall(r"jobs|machines", " ".join(cells).lower())
    is_label = len(found) == len(set(found)) == 2 and not any(map(is_number, cells))
    return ("jobs" if found[0] == "jobs" else "machines") if is_label else None
