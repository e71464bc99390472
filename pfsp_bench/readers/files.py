"""Reads the instances in a file, whatever its format. The content decides, not the extension."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path

from pfsp_bench.errors import InputError
from pfsp_bench.readers import limits
from pfsp_bench.readers.formats import delimited, sized
from pfsp_bench.readers.formats.structured import read_json
from pfsp_bench.readers.reading import Options, Reading
from pfsp_bench.readers.tables.wide_form import read_table
from pfsp_bench.suites import catalogue
from pfsp_bench.textfiles.decoding import decode


def read_file(path: Path, options: Options) -> list[Reading]:
    """Every instance in the file, each with a name."""
    try:
        readings = list(_read(_contents(path), options))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    for number, reading in enumerate(readings, 1):
        shop = reading.shop
        if benchmark := catalogue.identify(shop):
            reading.notes.append(f"the times of {benchmark}")
        in_file = benchmark or f"{path.stem}_{number}" if len(readings) > 1 else path.stem
        name = " ".join((shop.name or in_file).encode(errors="replace").decode().split())
        shop.name = catalogue.bundled_name(name) or name
    return readings


def _contents(path: Path) -> bytes:
    if path.stat().st_size <= limits.MAX_BYTES:
        with path.open("rb") as file:
            data = file.read(limits.MAX_BYTES + 1)  # a pipe has no size
        if len(data) <= limits.MAX_BYTES:
            return data
    raise limits.too_large("the file")


def _read(data: bytes, options: Options) -> Iterator[Reading]:
    if data.startswith(b"PK\x03\x04"):
        from pfsp_bench.readers.formats.workbook import read_sheet

        sheet, rows = read_sheet(data, options.sheet)
        reading = read_table(rows, options)
        yield replace(reading, notes=[f"sheet {sheet}", *reading.notes])
        return
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or encrypted Office file: save it as xlsx or CSV")
    if options.sheet is not None:
        raise InputError("--sheet is for workbooks, but this file is text")
    text, code_page = decode(data)
    if "\0" in text:
        raise InputError("this is neither text nor an xlsx workbook")
    for reading in _read_text(text.rstrip("\x1a"), options):
        if code_page:
            reading.notes.append(f"text taken to be {code_page}")
        yield reading


def _read_text(text: str, options: Options) -> Iterator[Reading]:
    if re.match(r"""\s*(\{|\[\s*[\[\]{"\d])""", text):
        yield from read_json(text, options)
        return
    delimiter = delimited.find_delimiter(text)
    options = replace(options, decimal_mark="," if delimiter == ";" else ".")
    rows = delimited.split(text, delimiter)
    top = list(islice(rows, sized.LOOK_AHEAD))
    if sized.has_size_line(top, is_spaced=delimiter in " \t"):
        yield from sized.read_sized(chain(top, rows), options)
    else:
        yield read_table(chain(top, rows), options)
