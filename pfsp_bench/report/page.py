"""report.html, which needs no other file, and the plots as files of their own."""

import base64
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import jinja2
from matplotlib.figure import Figure

from pfsp_bench.analysis.study import Study
from pfsp_bench.problem import Instance
from pfsp_bench.report import plots
from pfsp_bench.report.gantt import gantt
from pfsp_bench.report.style import save, style
from pfsp_bench.report.table import Table
from pfsp_bench.report.tables import warnings
from pfsp_bench.textfiles import write_atomically


class BestSchedule(NamedTuple):
    instance: Instance
    order: list[int]
    title: str


def write_page(
    out: Path,
    title: str,
    study: Study,
    tables: list[Table],
    best: BestSchedule | None,
    provenance: list[Table],
) -> None:
    pictures = []
    with style():
        for name, heading, caption, figure in _figures(study, best):
            (out / "plots").mkdir(exist_ok=True)
            png = out / "plots" / f"{name}.png"
            save(figure, png, png.with_suffix(".pdf"))
            pictures.append((name, heading, caption, base64.b64encode(png.read_bytes()).decode()))
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = environment.get_template("report.html").render(
        title=title,
        study=study,
        warnings=warnings(study),
        tables=tables,
        pictures=pictures,
        provenance=provenance,
    )
    write_atomically(out / "report.html", page)


def _figures(study: Study, best: BestSchedule | None) -> Iterator[tuple[str, str, str, Figure]]:
    if study.runs.re.notna().any():
        caption = (
            "Lines span the best and worst run, boxes the middle half, and bars mark the median."
        )
        yield "errors", "Error distributions", caption, plots.distributions(study)
        caption = "The mean error so far, once every run has an order, for the "
        caption += f"{plots.MOST_PANELS} largest size classes at most."
        yield "convergence", "Convergence", caption, plots.convergence(study)
        caption = "The share of all runs that had reached the target. Failed runs never do."
        yield "time_to_target", "Time to target", caption, plots.time_to_target(study)
    if best:
        caption = "The best run on the largest instance."
        yield "gantt", "Best schedule", caption, gantt(*best)
