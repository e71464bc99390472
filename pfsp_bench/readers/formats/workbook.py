"""One sheet of an xlsx workbook, as rows of cells."""

import io
import re
import zipfile
import zlib

from python_calamine import CalamineError, CalamineWorkbook

from pfsp_bench.errors import InputError, unknown
from pfsp_bench.readers import limits
from pfsp_bench.readers.cells import Row, cell_text, is_number, make_row

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d{1,12})["'][^>]*(?<!/)>""")


def read_sheet(data: bytes, wanted: str | None) -> tuple[str, list[Row]]:
    """The name and rows of the wanted sheet or, by default, of the only one with numbers."""
    try:
        _check_size(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = book.sheet_names if wanted is None else [_find(wanted, book.sheet_names)]
        sheets = {name: _rows(book, name) for name in names}
    except InputError:
        raise
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        RuntimeError,
        ValueError,
    ) as error:
        raise InputError(f"not a readable xlsx workbook: {error}") from None
    filled = [
        name for name, rows in sheets.items() if any(any(map(is_number, row.cells)) for row in rows)
    ]
    if len(filled) > 1:
        raise InputError(f"several sheets hold numbers: choose {' or '.join(filled)} with --sheet")
    if not filled:
        raise InputError(f"no processing times found in sheet {', '.join(names)}")
    return filled[0], sheets[filled[0]]


def _find(wanted: str, names: list[str]) -> str:
    known = {str(number): name for number, name in enumerate(names, 1)}
    known |= {name.casefold(): name for name in names}
    if wanted.casefold() not in known:
        raise unknown("sheet", wanted, names)
    return known[wanted.casefold()]


def _rows(book: CalamineWorkbook, name: str) -> list[Row]:
    values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
    return [make_row(number, map(cell_text, row)) for number, row in enumerate(values, 1)]


def _check_size(data: bytes) -> None:
    """A sheet is loaded as a full rectangle, so one far-off cell can ask for gigabytes."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.MAX_BYTES:
            raise limits.too_large("the unpacked workbook")
        if not any(name.startswith("xl/") for name in archive.namelist()):
            raise InputError("not an xlsx workbook: save it as xlsx or CSV")
        for member in archive.infolist():
            columns, height = set(), 0
            for cell in _FILLED_CELL.finditer(archive.read(member)):
                columns.add(cell[1])
                height = max(height, int(cell[2]))
            if height * max(map(_column_number, columns), default=0) > limits.MAX_CELLS:
                raise limits.too_large(f"a sheet with cells as far as row {height:,}")


def _column_number(letters: bytes) -> int:
    return sum((letter & 31) * 26**place for place, letter in enumerate(reversed(letters[:9])))
