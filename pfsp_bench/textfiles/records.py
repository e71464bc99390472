"""Text and CSV files, read as people save them, and written so that text stays text."""

import codecs
import csv
import io
import os
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from decimal import Decimal
from pathlib import Path
from typing import TypeVar

from pfsp_bench.errors import InputError

T = TypeVar("T")

NUMBER = re.compile(r"[+-]?(?:\d{1,40}(?:[.,]\d{0,40})?|[.,]\d{1,40})(?:[eE][+-]?\d{1,2})?", re.A)

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949"]
_FORMULA = re.compile(r"'*[=+\-@\t\r]")

csv.field_size_limit(2**30)


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def decode(data: bytes) -> tuple[str, str]:
    """The text, and the name of its code page if that had to be guessed."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:400].count(0) > len(data[:400]) // 4:
        encoding = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding), ""
    except UnicodeDecodeError:
        if encoding != "utf-8":
            return data.decode(encoding, "replace"), ""
    encoding = _guess_code_page(data)
    return data.decode(encoding, "replace"), encoding


def _guess_code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    # Digits say nothing about the language, and a few names are little to go on. So Western text
    # is assumed unless it would put symbols inside words, or make words of accented letters alone.
    words = b" ".join(re.findall(rb"[A-Za-z\x80-\xff]+", data[: 1 << 20])[:2000])
    as_utf8 = words.decode("utf-8", "replace")
    if len(re.findall(r"[^\0-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        return "utf-8"  # with a few stray bytes
    western = words.decode("cp1252", "replace")
    if not re.search(
        r"\ufffd|[^\0-\x7f]{3}|[^\W\d][¡-¬®¯±-´¶-¹»-¿œŸ]+[a-z]|\b[£¥¯³][a-zó]", western
    ):
        return "cp1252"
    guess = from_bytes(words, cp_isolation=_CODE_PAGES[1:]).best()
    return guess.encoding if guess else "cp1252"


def parse_number(text: str) -> Decimal:
    """A number with a decimal point or a decimal comma."""
    if not NUMBER.fullmatch(text):
        raise ValueError(text)
    return Decimal(text.replace(",", "."))


def protect(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unprotect(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Rows as CSV. Strings are protected; numbers are written in full."""
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(_csv_cell, row) for row in rows)
    return out.getvalue()


def _csv_cell(value: object) -> object:
    if isinstance(value, str):
        return protect(value)
    return f"{value:f}" if isinstance(value, Decimal) else value


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace a file in one step, so that a crash or a full disk leaves the old one whole."""

    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        with draft.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)


class Record:
    """One line of a CSV file, whose cells are read by column name."""

    def __init__(self, place: str, cells: dict[str, str]) -> None:
        self.place, self.cells = place, cells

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

    def number(self, column: str) -> Decimal | None:
        return self.need(column, parse_number, "a number") if self.text(column) else None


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
            yield Record(place, dict(zip(header, cells, strict=False)))
    except csv.Error as error:
        raise InputError(f"{path}, line {reader.line_num}: malformed CSV: {error}") from None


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
