"""Finds the header and the body of a table, below any title."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

from pfsp_bench.errors import InputError, unknown
from pfsp_bench.readers import limits
from pfsp_bench.readers.cells import Row, counts_up, is_number
from pfsp_bench.readers.tables import headings


@dataclass
class Grid:
    header: Row | None
    body: Iterator[Row]
    width: int
    margin: int  # empty columns on the left
    notes: list[str]

    def heading(self, column: int) -> str:
        cells = self.header.cells if self.header else []
        return cells[column] if column < len(cells) else ""

    def column_name(self, column: int) -> str:
        heading = self.heading(column)
        return f"column {column + 1}" + (f" ({heading})" if heading else "")

    def peek(self, count: int) -> list[Row]:
        rows = list(islice(self.body, count))
        self.body = chain(rows, self.body)
        return rows

    def take_body(self, limit: int) -> list[Row]:
        """The rows, all as wide as the widest."""
        rows = []
        self.width = max(self.width, len(self.header.cells) if self.header else 0)
        for row in self.body:
            rows.append(row)
            self.width = max(self.width, len(row.cells))
            if len(rows) > limit or len(rows) * self.width > limits.MAX_CELLS:
                raise limits.too_large(f"row {row.number:,}")
        for row in rows:
            row.cells.extend([""] * (self.width - len(row.cells)))
        return rows


def find_grid(rows: Iterable[Row], header: Row | None = None) -> Grid:
    remaining = (row for row in rows if row.cells)
    top = list(islice(remaining, 40))
    numeric = [row for row in top if any(map(is_number, row.cells))]
    if not numeric:
        raise InputError(
            "no processing times found" + (f" from row {top[0].number} on" if top else "")
        )
    width = max(Counter(len(row.cells) for row in numeric).items(), key=lambda item: item[::-1])[0]
    margin = min(next(k for k, cell in enumerate(row.cells) if cell) for row in numeric)

    header, start = (header, 0) if header else _find_header(top, width, margin)
    skipped = [str(row.number) for row in top[:start] if row is not header]
    notes = [f"title left out: row {', '.join(skipped)}"] if skipped else []
    if start == len(top):
        raise InputError(f"no processing times found below row {top[-1].number}")
    if header and _lacks_corner(header, top[start:], width):
        header = Row(header.number, ["", *header.cells])
    return Grid(header, chain(top[start:], remaining), width, margin, notes)


def is_total(row: Row) -> bool:
    return headings.is_total(next(cell for cell in row.cells if cell))


def chosen_columns(grid: Grid, wanted: Sequence[str]) -> list[int]:
    """The columns meant by headings, numbers from 1, or ranges such as 2-6."""
    named = {grid.heading(at).casefold(): at for at in reversed(range(grid.width))}
    chosen: list[int] = []
    for item in wanted:
        if item and item.casefold() in named:
            chosen.append(named[item.casefold()])
        elif span := re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", item):
            first, last = int(span[1]), int(span[2] or span[1])
            if not 1 <= first <= last <= grid.width:
                raise InputError(f"--columns: {item} is not among the {grid.width} columns")
            chosen += range(first - 1, last)
        else:
            raise unknown("column", item, filter(None, map(grid.heading, range(grid.width))))
    if len(set(chosen)) < len(chosen):
        raise InputError("--columns names a column twice")
    return chosen


def _find_header(top: list[Row], width: int, margin: int) -> tuple[Row | None, int]:
    """The header, if any, and the index of the first row of the body."""
    header, start = None, 0
    for index, row in enumerate(top):
        filled = [cell for cell in row.cells if cell]
        numbers = sum(map(is_number, filled))
        if numbers and _is_numbered_header(row.cells[margin:], top[index + 1 :], margin):
            return row, index + 1
        if not numbers and len(row.cells) >= min(2, width) and 2 * len(filled) >= width - margin:
            if header and not _is_better_header(row, header, margin):
                break
            header, start = row, index + 1
        elif header or (len(row.cells) >= width and 2 * numbers >= len(filled)):
            break
    if header:
        return header, start
    return None, next((at for at, row in enumerate(top) if not _is_title(row, width)), len(top))


def _is_better_header(row: Row, above: Row, margin: int) -> bool:
    """Whether the row above was a title. Otherwise this one is a job without valid times."""

    def merit(cells: list[str]) -> tuple[int, bool]:
        corner, *rest = cells or [""]
        return sum(map(bool, rest)), headings.is_identifier(corner) or bool(headings.series(rest))

    is_a_job = headings.member_of(row.cells[0]) and not headings.series(row.cells)
    return not is_a_job and merit(row.cells[margin:]) > merit(above.cells[margin:])


def _is_title(row: Row, width: int) -> bool:
    filled = [cell for cell in row.cells if cell]
    is_a_name = headings.member_of(filled[0]) and len(headings.words(filled[0])) == 2
    is_text = not is_number(filled[0]) and 2 * sum(map(is_number, filled)) < len(filled)
    return is_text and len(row.cells) != width and not is_a_name


def _is_numbered_header(cells: list[str], below: list[Row], margin: int) -> bool:
    """As in "Job, 1, 2, 3", or ", 101, 205" above labelled rows."""
    corner, *rest = cells or [""]
    labels = [row.cells[margin] for row in below if len(row.cells) > margin]
    if not rest or not labels or corner in labels or len(cells) + margin < len(below[0].cells):
        return False
    if corner:
        return headings.is_identifier(corner) and (len(corner) > 1 or counts_up(rest))
    return (counts_up(rest) and counts_up(labels)) or not any(map(is_number, labels))


def _lacks_corner(header: Row, body: list[Row], width: int) -> bool:
    """Whether the header names only the columns after the labels, as R and plain text do."""
    labels = [row.cells[0] for row in body]
    if len(header.cells) != width - 1 or not header.cells[0]:
        return False
    is_labelled = counts_up(labels) or not any(map(is_number, labels))
    return is_labelled and headings.series(header.cells[:1]) is not None
