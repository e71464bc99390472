"""A schedule as a file: a row for each operation, or a chart."""

import io
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from pfsp_bench.errors import InputError
from pfsp_bench.problem import Instance, end_ticks
from pfsp_bench.textfiles import csv_text, write_atomically

TABLE_FORMATS = (".csv", ".xlsx")
CHART_FORMATS = (".png", ".svg", ".pdf")

_HEADER = ("job", "machine", "start", "end")
_SHEET_ROWS = 2**20


def check_fits(instance: Instance, path: Path) -> None:
    if path.suffix.lower() == ".xlsx" and instance.times.size >= _SHEET_ROWS:
        raise InputError(f"{path}: {instance.times.size:,} operations do not fit a sheet; use CSV")


def write_schedule(instance: Instance, order: list[int], path: Path) -> None:
    rows = _operations(instance, order)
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


def write_chart(instance: Instance, order: list[int], path: Path) -> None:
    from pfsp_bench.report.gantt import gantt
    from pfsp_bench.report.style import save, style

    with style():
        save(gantt(instance, order, instance.name), path)


def _operations(
    instance: Instance, order: list[int]
) -> Iterator[tuple[str, str, Decimal, Decimal]]:
    ends = end_ticks(instance, order)
    for job in order:
        times = zip(
            instance.machine_names, instance._ticks[job].tolist(), ends[job].tolist(), strict=True
        )
        for machine, time, end in times:
            yield (
                instance.job_names[job],
                machine,
                instance._exact(end - time),
                instance._exact(end),
            )
