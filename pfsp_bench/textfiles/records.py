"""CSV files with named columns, such as runs.csv, as people and spreadsheets save them."""

import csv
import io
import re
from collections.abc import Callable, Collection, Iterator
from decimal import Decimal
from pathlib import Path
from typing import TypeVar

from pfsp_bench.errors import InputError
from pfsp_bench.textfiles.cell_text import parse_number, unprotect
from pfsp_bench.textfiles.decoding import decode, read_bytes

T = TypeVar("T")

csv.field_size_limit(2**30)


class Record:
    """One line of a CSV file, whose cells are read by column name."""

    def __init__(self, place: str, cells: dict[str, str], delimiter: str) -> None:
        self.place, self.cells, self.delimiter = place, cells, delimiter

    def text(self, column: str) -> str:
        return unprotect(self.cells.get(column, ""))

    def need(self, column: str, parse: Callable[[str], T], expected: str) -> T:
        text = self.text(column)
        try:
            if text:
                return parse(text)
        except ValueError:
            pass
        shown = repr(text[:40]) if text else "empty"
        raise InputError(f"{self.place}: {column} is {shown}, not {expected}")

    def get(self, column: str, parse: Callable[[str], T], expected: str) -> T | None:
        return self.need(column, parse, expected) if self.text(column) else None

    def number(self, column: str) -> Decimal | None:
        return self.get(column, parse_number, "a number")


def records(text: str, path: Path, required: Collection[str]) -> Iterator[Record]:
    """The lines below the header, which is the first line that names the required columns."""
    skipped, delimiter, header = _find_header(text, path, required)
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if reader.line_num <= skipped or not any(cells):
                continue
            place = f"{path}, line {reader.line_num}"
            if len(cells) < len(header) or any(cells[len(header) :]):
                raise InputError(
                    f"{place}: {len(cells)} cells under a header of {len(header)}; "
                    "the line is truncated or malformed"
                )
            yield Record(place, dict(zip(header, cells, strict=False)), delimiter)
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: malformed CSV: {error}") from None


def has_header(text: str, required: Collection[str]) -> bool:
    try:
        return bool(_find_header(text, Path(), required))
    except InputError as error:
        return "two columns" in str(error)


def _find_header(text: str, path: Path, required: Collection[str]) -> tuple[int, str, list[str]]:
    missing = list(required)
    for number, line in enumerate(re.split(r"\r\n|\n|\r", text[: 1 << 16])[:20], 1):
        for delimiter in ",;\t|":
            row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
            header = [re.sub(r"[\s-]+", "_", cell.strip().lower()) for cell in row]
            missing = min(missing, [name for name in required if name not in header], key=len)
            if missing:
                continue
            if twice := [name for name in header if name and header.count(name) > 1]:
                raise InputError(f"{path}, line {number}: two columns are named {twice[0]!r}")
            while not header[-1]:
                header.pop()
            return number, delimiter, header
    raise InputError(f"{path}, line 1: no header with the column {', '.join(missing)}")


def read_records(path: Path, required: Collection[str]) -> Iterator[Record]:
    return records(decode(read_bytes(path))[0], path, required)
