"""A file's bytes, and the text or the sheets in them. The content decides, not the extension."""

import re
from pathlib import Path

from pfsp_bench.errors import InputError
from pfsp_bench.readers import limits
from pfsp_bench.readers.cells import Row
from pfsp_bench.readers.formats import delimited
from pfsp_bench.readers.remarks import Remarks
from pfsp_bench.textfiles.decoding import decode

_FENCE = re.compile(r"^```\w*(?=\r?$)", re.M)  # around text that was copied from a page


def read_data(path: Path) -> bytes:
    try:
        if path.stat().st_size <= limits.MAX_BYTES:
            with path.open("rb") as file:
                data = file.read(limits.MAX_BYTES + 1)  # a pipe has no size
            if len(data) <= limits.MAX_BYTES:
                return data
    except OSError as error:
        raise InputError(str(error.strerror)) from None
    raise limits.too_large("the file")


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def text_of(data: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, and the name of its code page if that had to be guessed."""
    try:
        text, guess = (data.decode(encoding), "") if encoding else decode(data)
    except UnicodeError as error:
        raise InputError(f"this is not {encoding} text: {error}") from None
    if "\0" in text:
        raise InputError("this is neither text nor a workbook")
    return _FENCE.sub("", text.removeprefix("\ufeff").rstrip("\x1a")), guess


def tables_in(
    path: Path, encoding: str | None
) -> tuple[dict[str, list[Row]], str, dict[str, Remarks]]:
    """The rows of each visible sheet (of a text, under ""), their decimal mark, and remarks."""
    data = read_data(path)
    if is_workbook(data):
        from pfsp_bench.readers.formats.workbook import Workbook

        book = Workbook(data)
        sheets = book.sheets_with_numbers()
        remarks = {name: Remarks() for name in sheets}
        tables = {name: book.unmerged(name, rows, remarks[name]) for name, rows in sheets.items()}
        return tables, ".", remarks
    text = text_of(data, encoding)[0]
    delimiter = delimited.find_delimiter(text)
    return {"": list(delimited.split(text, delimiter))}, delimited.decimal_mark(delimiter), {}
