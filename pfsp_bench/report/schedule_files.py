"""A schedule as a file: a row for each operation, or a chart."""

from decimal import Decimal
from pathlib import Path
from typing import Any

from pfsp_bench.errors import InputError
from pfsp_bench.problem.evaluation import lateness, timetable
from pfsp_bench.problem.shop import Ints, Shop
from pfsp_bench.textfiles.writing import csv_text, write_atomically

_TABLE_FORMATS = (".csv", ".xlsx")
_CHART_FORMATS = (".png", ".svg", ".pdf")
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
    columns = _columns(shop, order)
    if path.suffix.lower() == ".csv":
        text = csv_text([columns, *zip(*columns.values(), strict=True)])
        write_atomically(path, text if text.isascii() else f"\ufeff{text}")  # Excel needs the mark
    else:
        from pfsp_bench.report.schedule_workbook import workbook

        write_atomically(path, workbook(shop, order, columns))


def write_chart(shop: Shop, order: list[int], path: Path) -> None:
    from pfsp_bench.report.plots.gantt import draw_gantt
    from pfsp_bench.report.plots.style import save, style

    with style():
        save(draw_gantt(shop, order, shop.name), path)


def _columns(shop: Shop, order: list[int]) -> dict[str, list[Any]]:
    """By name, with a cell for each operation. A rule's columns come only with that rule."""
    times, n, m = timetable(shop, order), shop.n_jobs, shop.n_machines

    def exact(ticks: Ints) -> list[Decimal]:
        return list(map(shop.exact, ticks.ravel().tolist()))

    columns: dict[str, list[Any]] = {
        "job": [shop.job_names[job] for job in order for _ in range(m)],
        "machine": list(shop.machine_names) * n,
        "start": exact(times.start),
        "end": exact(times.end),
    }
    if shop.model.has_setups or times.setup.any():
        columns |= {"setup_start": exact(times.start - times.setup), "setup": exact(times.setup)}
    if shop.rules.flow == "blocking":
        columns |= {"leaves": exact(times.leave), "blocked": exact(times.leave - times.end)}
    if shop.rules.release:
        release = shop.rules.release.exact()
        columns["release"] = [release[job] if k == 0 else None for job in order for k in range(m)]
    if shop.rules.due:
        due, late = shop.rules.due.exact(), lateness(shop, order)
        jobs = [job if k == m - 1 and job in late else None for job in order for k in range(m)]
        columns["due"] = [None if job is None else due[job] for job in jobs]
        columns["late_by"] = [None if job is None else max(late[job], Decimal(0)) for job in jobs]
    if (calendar := shop.calendar) and calendar.start:
        spans = list(map(calendar.span, columns["start"], columns["end"]))
        columns["start_at"], columns["end_at"] = map(list, zip(*spans, strict=True))
    return columns
