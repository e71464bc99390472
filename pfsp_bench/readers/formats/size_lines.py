"""Recognises the sizes that stand before a matrix, on one line or on two."""

import re
from collections.abc import Iterable, Iterator, Sequence

from pfsp_bench.readers.cells import Row, is_number, make_row
from pfsp_bench.readers.options import Axis
from pfsp_bench.readers.tables import headings
from pfsp_bench.readers.tables.vocabulary import words

LOOK_AHEAD = 200

_LETTERS: dict[str, Axis] = {"n": "jobs", "m": "machines"}


class SplitSizes(list[str]):
    """The cells of a size line that stood on two lines, with nothing to say which is which."""


def tokens(rows: Iterable[Row]) -> Iterator[Row]:
    return (make_row(row.number, " ".join(row.cells).split()) for row in rows)


def joined_sizes(rows: list[Row]) -> list[Row]:
    """With each pair of lines such as "5" and "3", or "jobs: 5" and "machines: 3", as one."""
    joined: list[Row] = []
    at = 0
    while at < len(rows):
        sizes = _pair(rows[at : at + 2]) if len(rows[at].cells) < 6 else None
        below = next(filter(is_data, rows[at + 2 : at + 6]), None) if sizes else None
        if sizes and below and len(below.cells) > 1 and _fits(sizes, len(below.cells)):
            joined.append(Row(rows[at].number, sizes))
            at += 2
        else:
            joined.append(rows[at])
            at += 1
    return joined


def _pair(rows: list[Row]) -> list[str] | None:
    found = [
        re.fullmatch(r"(\D*?)[\s:=]*([0-9]{1,9})[\s;]*(\D*)", " ".join(row.cells)) for row in rows
    ]
    if len(found) < 2 or not (found[0] and found[1]):
        return None
    sizes = [found[0][2], found[1][2]]
    labels = [(match[1] + " " + match[3]).strip() for match in (found[0], found[1])]
    if not any(labels):
        return SplitSizes(sizes)
    axes = [_LETTERS.get(label.lower()) or headings.axis_named(label) for label in labels]
    is_plural = all(
        len(label) == 1 or words(label)[-1].endswith("s") for label in labels if words(label)
    )
    if set(axes) != {"jobs", "machines"} or not is_plural:
        return None
    return sizes if axes[0] == "jobs" else sizes[::-1]


def _fits(sizes: list[str], width: int) -> bool:
    n, m = map(int, sizes)
    return width in (n, m, 2 * m, n + 1, m + 1) or (
        isinstance(sizes, SplitSizes) and width == 2 * n
    )


def has_size_line(top: Sequence[Row], is_spaced: bool) -> bool:
    """Whether the first line of numbers gives sizes, rather than times."""
    top = joined_sizes(list(tokens(top)))
    at = next((at for at, row in enumerate(top) if is_data(row)), None)
    if at is not None and (
        isinstance(top[at].cells, SplitSizes) or _are_three_single_numbers(top[at:])
    ):
        return True
    if at is None or not could_be_sizes(top[at]):
        return False
    sizes, above = top[at].cells, top[at - 1].cells if at else []
    below = [row for row in top[at + 1 :] if is_data(row)]
    if size_label(above) and not headings.series(above):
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


def _are_three_single_numbers(rows: Sequence[Row]) -> bool:
    """Above wider rows. That is no table either, and is best refused as a file with sizes."""
    return [len(row.cells) for row in rows[:3]] == [1, 1, 1] and any(
        len(row.cells) > 2 for row in rows[3:6]
    )


def is_data(row: Row) -> bool:
    start = row.cells[:20]
    return 2 * sum(map(is_number, start)) > len(start)


def could_be_sizes(row: Row) -> bool:
    return 2 <= len(row.cells) <= 6 and all(
        re.fullmatch(r"[0-9]{1,30}", cell) for cell in row.cells
    )


def size_label(cells: list[str]) -> Axis | None:
    """For a line such as "number of jobs, number of machines", the one that comes first."""
    found = re.findall(r"jobs|machines", " ".join(cells).lower())
    is_label = len(found) == len(set(found)) == 2 and not any(map(is_number, cells))
    return ("jobs" if found[0] == "jobs" else "machines") if is_label else None
