"""The plots of an experiment. All are to be called, and saved, within `style()`."""

import math
from itertools import cycle
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, NullLocator

from pfsp_bench.analysis import progress
from pfsp_bench.analysis.study import Study
from pfsp_bench.report.style import COLOURS, short

_WIDTH = 9.0
_MOST_GROUPS = 40
MOST_PANELS = 12


def distributions(study: Study) -> Figure:
    """Boxes of the runs' errors, by instance or, for many instances, by size class."""
    key = "instance" if len(study.instances) <= _MOST_GROUPS else "size_class"
    groups = list(study.instances.index) if key == "instance" else _classes(study, _MOST_GROUPS)
    place = {name: at for at, name in enumerate(groups)}
    figure = Figure((_WIDTH, 4.2), layout="constrained")
    axes = figure.add_subplot(ylabel="Error over the reference (%)", xlim=(-0.6, len(groups) - 0.4))
    axes.use_sticky_edges = False
    looks, step = _looks(study), 0.8 / len(study.labels)
    done = study.runs[study.runs.re.notna() & study.runs[key].isin(groups)]
    for number, label in enumerate(study.labels):
        errors = done[done.algorithm == label].groupby(key).re
        if not errors.ngroups:
            continue
        low, first, median, third, high = (errors.quantile(q) for q in (0, 0.25, 0.5, 0.75, 1))
        x, colour = low.index.map(place) - 0.4 + step * (number + 0.5), looks[label]["color"]
        axes.vlines(x, low, high, color=colour, linewidth=0.9)
        axes.bar(x, third - first, step * 0.8, first, color=colour, alpha=0.4)
        axes.hlines(median, x - step * 0.4, x + step * 0.4, color=colour, linewidth=1.6)
    legend = {
        f"{short(label)} (measured)": Line2D([], [], color=looks[label]["color"]) for label in looks
    }

    published = study.published.join(study.instances.size_class, on="instance")
    marks = zip(published.groupby("algorithm", sort=False), cycle("Dx+^vs1o"))
    for (label, figures), marker in marks:
        means = figures[figures[key].isin(groups)].groupby(key).are.mean()
        look = {
            "color": "black" if label == "HH" else "#888888",
            "marker": marker,
            "fillstyle": "none",
        }
        [line] = axes.plot(means.index.map(place), means, linestyle="", markersize=4, **look)  # type: ignore[arg-type]
        legend[f"{short(label)} (published ARE)"] = line
    axes.set_xticks(range(len(groups)), [short(name, 20) for name in groups], rotation=90)
    axes.grid(axis="y")
    figure.legend(legend.values(), legend, loc="outside upper center", ncols=4)
    return figure


def convergence(study: Study) -> Figure:
    classes, looks = _classes(study, MOST_PANELS), _looks(study)
    columns = min(4, len(classes))
    rows = math.ceil(len(classes) / columns)
    figure = Figure((_WIDTH, 1.4 + 1.7 * rows), layout="constrained")
    for number, size in enumerate(classes, 1):
        axes = figure.add_subplot(rows, columns, number, title=size)
        axes.update_datalim([(1, 0), (1, 0.1)], updatex=False)
        for label, runs in study.runs[study.runs.size_class == size].groupby("algorithm"):
            _draw_steps(axes, progress.convergence(runs), looks[label])
    figure.supxlabel("CPU seconds", size="medium")
    figure.supylabel("Mean error (%)", size="medium")
    return _with_legend(figure, looks)


def time_to_target(study: Study) -> Figure:
    figure, looks = Figure((_WIDTH, 3.2), layout="constrained"), _looks(study)
    for number, (tolerance, title) in enumerate(
        [(0, "At the reference"), (1, "Within 1% of it")], 1
    ):
        axes = figure.add_subplot(
            1, 2, number, title=title, ylim=(-2, 102), xlabel="CPU seconds", ylabel="Runs (%)"
        )
        for label, runs in study.runs.groupby("algorithm"):
            _draw_steps(axes, progress.time_to_target(runs, tolerance), looks[label])
    return _with_legend(figure, looks)


def _classes(study: Study, most: int) -> list[str]:
    """The size classes or, of too many, the largest."""
    return list(study.instances.sort_values(["jobs", "machines"]).size_class.unique())[-most:]


def _looks(study: Study) -> dict[str, dict[str, Any]]:
    dashes = ["-", "--", ":", "-."]
    return {
        label: {
            "color": COLOURS[k % len(COLOURS)],
            "linestyle": dashes[k // len(COLOURS) % len(dashes)],
        }
        for k, label in enumerate(study.labels)
    }


def _draw_steps(axes: Axes, curve: Any, look: dict[str, Any]) -> None:
    if not curve.empty:
        axes.plot(curve.index, curve, drawstyle="steps-post", marker=".", markevery=[-1], **look)
        axes.set_xscale("log")
        low, high = axes.dataLim.intervalx
        powers = range(math.floor(math.log10(low * 0.9)), math.ceil(math.log10(high * 1.1)) + 1)
        axes.set_xticks([10.0**power for power in powers[:: 1 + len(powers) // 5]])
        axes.set_xlim(10.0 ** powers[0], 10.0 ** powers[-1])
        axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axes.xaxis.set_minor_locator(NullLocator())
        axes.grid(visible=True)


def _with_legend(figure: Figure, looks: dict[str, dict[str, Any]]) -> Figure:
    lines = [Line2D([], [], **look) for look in looks.values()]
    figure.legend(lines, list(map(short, looks)), loc="outside upper center", ncols=4)
    return figure
