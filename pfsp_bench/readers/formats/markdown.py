"""Finds a table of numbers among the prose of a Markdown page."""

import re
from itertools import groupby

from pfsp_bench.errors import InputError
from pfsp_bench.readers.tables.grid import column_letters

_RULE = re.compile(r"[ |:]*-[-|: ]*")
_MOST_LISTED = 8


def is_markdown(text: str) -> bool:
    return "|" in text and bool(_tables(text.splitlines()))


def without_prose(text: str) -> str:
    """With empty lines in its place, so that the rows keep their numbers."""
    return "\n".join(line if "|" in line else "" for line in text.splitlines())


def range_of_table(text: str) -> tuple[str, bool]:
    """As --range takes it, and whether anything else on the page has a number."""
    lines = text.splitlines()
    tables = _tables(lines)
    ranges = [
        f"A{table.start + 1}:{column_letters(lines[table.start].count('|') + 1)}{table.stop}"
        for table in tables
    ]
    if len(tables) > 1:
        raise InputError(
            f"this page has {len(tables)} tables of numbers. Choose one with --range: "
            + ", ".join(ranges[:_MOST_LISTED])
        )
    rest = lines[: tables[0].start] + lines[tables[0].stop :]
    return ranges[0], any(re.search(r"\d", line) for line in rest)


def _tables(lines: list[str]) -> list[range]:
    """Each has a header, a rule of dashes, and rows with numbers."""
    tables = []
    for has_bar, group in groupby(range(len(lines)), lambda at: "|" in lines[at]):
        rows = list(group)
        if has_bar and len(rows) > 2 and _RULE.fullmatch(lines[rows[1]].strip()):
            tables.append(range(rows[0], rows[-1] + 1))
    return [table for table in tables if re.search(r"(^|\|)\W*\d", lines[table.start + 2])]
