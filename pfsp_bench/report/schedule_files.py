"""A schedule as a file: a row for each operation, or a chart."""

import io
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from pfsp_bench.errors import InputError
from pfsp_bench.problem.evaluation import end_ticks
from pfsp_bench.problem.shop import Shop
from pfsp_bench.textfiles.writing import csv_text, write_atomically

_TABLE_FORMATS = (".csv", ".xlsx")
_CHART_FORMATS = (".png", ".svg", ".pdf")
_HEADER = ("job", "machine", "start", "end")
_SHEET_ROWS = 2**20


def check_outputs(shop: Shop, table: Path | None, chart: Path | None, inputs: list[Path]) -> None:
    for path, formats in (table, _TABLE_FORMATS), (chart, _CHART_FORMATS):
        if path is None:
            continue
        if path.suffix.lower() not in formats:
            raise InputError(f"{path}: the name must end in {' or '.join(formats)}")
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(f"{path}: " + ("is a folder" if path.is_dir() else "no such folder"))
        if path.exists() and any(map(path.samefile, inputs)):
            raise InputError(f"{path} is the input file, and would be lost: choose another name")
        if path.suffix.lower() == ".xlsx" and shop.ticks.size >= _SHEET_ROWS:
            raise InputError(f"{path}: {shop.ticks.size:,} operations do not fit a sheet; use CSV")


def write_schedule(shop: Shop, order: list[int], path: Path) -> None:
    rows = _operations(shop, order)
    if path.suffix.lower() == ".csv":
        text = csv_text([_HEADER, *rows])
        write_atomically(path, text if text.isascii() else f"\ufeff{text}")  # Excel needs the mark
        return
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"constant_memory": True}) as book:
        sheet = book.add_worksheet("Schedule")
        sheet.write_row(0, 0, _HEADER, book.add_format({"bold": True}))
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, 1, 18)
        for number, (job, machine, start, end) in enumerate(rows, 1):
            sheet.write_string(number, 0, job)
            sheet.write_string(number, 1, machine)
            sheet.write_row(number, 2, (start, end))
    write_atomically(path, content.getvalue())


def write_chart(shop: Shop, order: list[int], path: Path) -> None:
    from pfsp_bench.report.plots.gantt import draw_gantt
    from pfsp_bench.report.plots.style import save, style

    with style():
        save(draw_gantt(shop, order, shop.name), path)


def _operations(shop: Shop, order: list[int]) -> Iterator[tuple[str, str, Decimal, Decimal]]:
    ends = end_ticks(shop, order)
    for job in order:
        times = zip(shop.machine_names, shop.ticks[job].tolist(), ends[job].tolist(), strict=True)
        for machine, time, end in times:
            yield (
                shop.job_names[job],
                machine,
                shop.exact(end - time),
                shop.exact(end),
            )
