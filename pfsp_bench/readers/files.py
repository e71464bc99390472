"""Reads the instances in a file, whatever its format."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path

from pfsp_bench.errors import InputError
from pfsp_bench.readers import file_content
from pfsp_bench.readers.cells import Row, is_text
from pfsp_bench.readers.formats import delimited, markdown, size_lines, sized
from pfsp_bench.readers.formats.json_text import read_json
from pfsp_bench.readers.options import Options
from pfsp_bench.readers.reading import Reading
from pfsp_bench.readers.setups.sheets import is_from_to
from pfsp_bench.readers.tables import headings
from pfsp_bench.readers.tables.grid import within
from pfsp_bench.readers.tables.table import read_table
from pfsp_bench.suites import catalogue

_MODEL_DATA = {
    "GMPL or AMPL data": r"^\s*param\b[^;]*:=",
    "MiniZinc data": r"^\s*\w+\s*=\s*(?:\[\s*\||array\dd\s*\()",
    "OPL data": r"^\s*\w+\s*=\s*#?\[[^;]*\]#?\s*;",
    "scheptk data": r"^\[(?:JOBS|MACHINES)=",
}


def read_file(path: Path, options: Options) -> list[Reading]:
    """Every instance in the file, each with a name."""
    try:
        readings = list(_read(file_content.read_data(path), options))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    for number, reading in enumerate(readings, 1):
        shop, reading.path = reading.shop, path
        if benchmark := None if shop.given.decimals else catalogue.identify(shop.given.ticks):
            reading.remarks.notes.append(f"the times of {benchmark}")
        in_file = (
            (benchmark if benchmark and benchmark[0] != "V" else f"{path.stem}_{number}")
            if len(readings) > 1
            else path.stem
        )
        name = " ".join((shop.name or in_file).encode(errors="replace").decode().split())
        shop.name = catalogue.usual_name(name)
    return readings


def _read(data: bytes, options: Options) -> Iterator[Reading]:
    if file_content.is_workbook(data):
        yield _read_workbook(data, options)
        return
    if options.sheet is not None:
        raise InputError("--sheet is for workbooks, but this file is text")
    text, code_page = file_content.text_of(data, options.encoding)
    for reading in _read_text(text, options):
        if code_page:
            reading.remarks.notes.append(f"text taken to be {code_page}")
            reading.remarks.warnings.append(
                f"the text is not UTF-8, and is taken to be {code_page}. If names look wrong, give "
                "its encoding, as in --encoding gbk"
            )
        yield reading


def _read_workbook(data: bytes, options: Options) -> Reading:
    from pfsp_bench.readers.formats.workbook import Workbook

    book = Workbook(data)
    sheet, rows, remarks = book.one_sheet(options.sheet, _could_be_jobs)
    rows = book.unmerged(sheet, rows, remarks)
    reading = read_table(within(rows, options.range), options, sheet=sheet)
    reading.sheet = sheet
    reading.remarks.notes.insert(0, f"sheet {sheet}")
    reading.remarks.add(remarks)
    return reading


def _could_be_jobs(rows: list[Row]) -> bool:
    """This is generous: a sheet of jobs that has a fault must not lose to another sheet."""
    counts = [sum(not is_text(cell) for cell in row.cells if cell) for row in rows[:200]]
    heads = {
        headings.axis_named(cell)
        for row in rows[:20]
        for cell in row.cells
        if headings.is_identifier(cell)
    }
    is_a_table = sum(count > 1 for count in counts) > 1 or heads >= {"jobs", "machines"}
    return is_a_table and not is_from_to(rows)


def _read_text(text: str, options: Options) -> Iterator[Reading]:
    for kind, pattern in _MODEL_DATA.items():
        if re.search(pattern, text[:4000], re.M):
            raise InputError(f"this is {kind}, which is not read: save the times as CSV or JSON")
    if re.match(r"""\s*(\{|\[\s*[\[\]{"\d])""", text):
        yield from read_json(text, options)
        return
    if markdown.is_markdown(text):
        yield _read_markdown(text, options)
        return
    delimiter = delimited.find_delimiter(text)
    options = replace(options, decimal_mark=delimited.decimal_mark(delimiter))
    rows = within(delimited.split(text, delimiter), options.range)
    top = list(islice(rows, size_lines.LOOK_AHEAD))
    if not options.header and size_lines.has_size_line(top, is_spaced=delimiter in " \t"):
        yield from sized.read_sized(chain(top, rows), options)
    else:
        yield read_table(chain(top, rows), options)


def _read_markdown(text: str, options: Options) -> Reading:
    cells, has_more = (options.range, False) if options.range else markdown.range_of_table(text)
    reading = read_table(within(delimited.split(markdown.without_prose(text), "|"), cells), options)
    if has_more:
        reading.remarks.warnings.append(
            f"only the table at {cells} is read, not the text around it"
        )
    return reading
