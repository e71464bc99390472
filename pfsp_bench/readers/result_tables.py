"""Published tables of results, in any format, as rows of plain cells."""

import csv
import html
import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

from pfsp_bench.errors import InputError
from pfsp_bench.readers.cells import Row, cell_text, make_row
from pfsp_bench.readers.file_content import is_workbook, text_of
from pfsp_bench.readers.formats import delimited, latex, pasted

MAX_CELLS = 500_000

_BAR = re.compile(r"(?<!\\)[|\u2502\u2503\u2551]")
_RULE = re.compile(r"[-=:+|\s\u2500-\u257f]+")
_LINK = re.compile(r"\[([^\]\[]*)\]\([^()]*\)")
_FOOTNOTE = re.compile(r"<sup>.{0,20}?</sup>|\[\^\w+\]")
_TAG = re.compile(r"</?(?:b|i|u|em|strong|span|font|sub|code|ins|mark|center)\b[^<>]*>")
_EMPHASIS = re.compile(r"(?<!\w)(\*{1,3}|_{1,2}|`)(?=[^\s*])(.+?)\1(?!\w)")


class PrintedTable(NamedTuple):
    caption: str  # or the name of its sheet
    rows: list[Row]


def tables_of_file(data: bytes, sheet: str | None, encoding: str | None) -> list[PrintedTable]:
    """Those that have a number."""
    if data.lstrip().startswith(b"%PDF-"):
        raise InputError(
            "a PDF file cannot be read reliably. Copy the table's text from it, paste that into a "
            "text file, and audit that file"
        )
    if is_workbook(data):
        found = _sheets(data, sheet)
    elif sheet is not None:
        raise InputError("--sheet is for a workbook, and this is text")
    else:
        found = _text_tables(text_of(data, encoding)[0])
    tables = [PrintedTable(caption, [row for row in rows if row.cells]) for caption, rows in found]
    return [_within_limit(table) for table in tables if _has_number(table.rows)]


def table_of_frame(frame: Any) -> PrintedTable:
    """Rows count as in the frame's CSV file. Each level of its columns is a row of headings."""
    has_labels = any(frame.index.names) or frame.index.dtype.kind not in "iu"
    table = frame.reset_index(allow_duplicates=True) if has_labels else frame
    header = [table.columns.get_level_values(level) for level in range(table.columns.nlevels)]
    if list(table.columns) == list(range(table.shape[1])):
        header = []
    values = table.astype(str).astype(object).where(table.notna(), None).to_numpy().tolist()
    rows = (make_row(at, map(_frame_cell, row)) for at, row in enumerate([*header, *values], 1))
    return _within_limit(PrintedTable("", [row for row in rows if row.cells]))


def _frame_cell(value: object) -> str:
    """pandas names an empty heading, and gives whole numbers a decimal if one is missing."""
    return re.sub(r"^Unnamed: \d.*|(?<=\d)\.0$", "", cell_text(value))


def _has_number(rows: list[Row]) -> bool:
    return any(re.search(r"\d", cell) for row in rows for cell in row.cells)


def _within_limit(table: PrintedTable) -> PrintedTable:
    if len(table.rows) * max((len(row.cells) for row in table.rows), default=0) > MAX_CELLS:
        raise InputError(f"the table is over the limit of {MAX_CELLS:,} cells")
    return table


def _sheets(data: bytes, sheet: str | None) -> list[tuple[str, list[Row]]]:
    from pfsp_bench.readers.formats.workbook import Workbook

    if sheet is None:
        return list(Workbook(data).sheets_with_numbers().items())
    return [Workbook(data).one_sheet(sheet)[:2]]


def _text_tables(text: str) -> list[tuple[str, list[Row]]]:
    text = re.sub(r"\r\n?", "\n", text)
    if latex.is_latex(text):
        return list(latex.tables(text))
    with_bars = _tables_with_bars(text.splitlines())
    if tables := [each for each in with_bars if sum(len(row.cells) > 1 for row in each[1]) > 1]:
        return tables
    if re.search(r"<t[dh][ >]", text, re.I):
        raise InputError("HTML is not read. Copy the table from a browser into a text file")
    text = re.sub(r"\Asep=.(?=\n)", "", text)
    for delimiter in "\t;,":
        if _parts_cells(delimiter, text):
            return [("", list(delimited.all_rows(text, delimiter)))]
    return [("", pasted.split(text))]


def _parts_cells(delimiter: str, text: str) -> bool:
    """In pasted text a comma marks decimals, and then the headings have none."""
    lines = [line[:9999] for line in text.splitlines()[:60] if line.strip()]
    rows = [row for row in csv.reader(lines, delimiter=delimiter) if len(row) > 1]
    if 2 * len(rows) <= len(lines):
        return False
    [(width, _)] = Counter(map(len, rows)).most_common(1)
    spaced = sum(any(re.search(r"\d\s+\d", cell) for cell in row) for row in rows)
    has_header = any(len(row) >= width and not any(it[:1].isdigit() for it in row) for row in rows)
    return has_header or 2 * spaced < len(rows)


def _tables_with_bars(lines: list[str]) -> Iterator[tuple[str, list[Row]]]:
    """Markdown, and tables drawn with lines. The caption is the last heading and line above."""
    heading = above = ""
    numbered = enumerate(lines, 1)
    for is_table, group in groupby(numbered, lambda line: _is_of_a_table(line[1])):
        block = [(number, line.strip()) for number, line in group if line.strip()]
        if not is_table:
            heading = next((line for _, line in reversed(block) if line[0] == "#"), heading)
            above = block[-1][1] if block else above
        elif len(rows := [line for line in block if not _RULE.fullmatch(line[1])]) > 1:
            caption = " ".join(dict.fromkeys([heading, above])).strip("# ")
            yield _plain(caption), [make_row(at, map(_plain, _cells(line))) for at, line in rows]


def _is_of_a_table(line: str) -> bool:
    return bool(_BAR.search(line) or _RULE.fullmatch(line.strip()))


def _cells(line: str) -> list[str]:
    return _BAR.split(line)[bool(_BAR.match(line)) :]


def _plain(markdown: str) -> str:
    text = _FOOTNOTE.sub("", _LINK.sub(r"\1", re.sub(r"<br ?/?>", " ", markdown)))
    text = _EMPHASIS.sub(r"\2", _TAG.sub("", text))
    text = re.sub(r"\$(.+?)\$", _plain_formula, text)
    return " ".join(html.unescape(re.sub(r"\\([^\w\s])", r"\1", text)).split())


def _plain_formula(match: re.Match[str]) -> str:
    """Spaces mean nothing there, but after a command."""
    return latex.plain_text(re.sub(r"(?<=[\d.A-Z]) (?=[\d.A-Z])", "", match[0]))
