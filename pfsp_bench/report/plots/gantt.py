"""A schedule as a Gantt chart."""

import math

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike, NDArray

from pfsp_bench.problem.evaluation import critical_path, end_ticks, makespan_ticks
from pfsp_bench.problem.shop import Shop
from pfsp_bench.report.plots.style import ShownFigure, short

_BAR = 0.36  # half a bar's height
_CRITICAL = "#B00020"
_CHARACTER = 0.068  # inches, at the labels' size
_MOST_SHAPES = 20_000  # more are drawn as an image, even in SVG and PDF


def draw_gantt(shop: Shop, order: ArrayLike, title: str) -> Figure:
    """To be called within `style()`."""
    jobs, (n, m) = np.asarray(order), shop.times.shape
    ends = end_ticks(shop, jobs)
    start, end = (shop.in_units(ticks).astype(float) for ticks in (ends - shop.ticks, ends))
    width, span = min(max(8, 0.16 * n), 20), end.max() or 1
    figure = ShownFigure((width, min(1.9 + 0.32 * m, 14)), layout="constrained")
    axes = figure.add_subplot(xlim=(0, span), ylim=(m - 0.4, -0.6), xlabel="Time")

    # Colours follow the position, so that neighbours differ, and a job keeps its colour.
    colours = np.array(colormaps["Set3"](np.arange(n) % 12)) * [0.94, 0.94, 0.94, 1]
    rows = np.tile(np.arange(m), n)
    bars = PolyCollection(
        _boxes(start[jobs].ravel(), end[jobs].ravel(), rows - _BAR, rows + _BAR),  # type: ignore[arg-type]
        facecolors=colours.repeat(m, axis=0),
        edgecolors="white",
        linewidths=0.5 if n <= 150 else 0,
        rasterized=n * m > _MOST_SHAPES,
    )
    axes.add_collection(bars, autolim=False)

    job, machine = np.array(critical_path(shop, jobs)).T
    path_x = np.column_stack([start[job, machine], end[job, machine]]).ravel()
    axes.plot(
        path_x, machine.repeat(2) + _BAR, color=_CRITICAL, linewidth=2, solid_joinstyle="miter"
    )
    marker = Line2D([], [], color=_CRITICAL, linewidth=2)
    figure.legend([marker], ["Critical path"], loc="outside lower right")

    inches = (width - 1.5) / span
    if not _label_bars(axes, shop, start, end, inches):
        _label_top(axes, shop, jobs, (start[jobs, 0] + end[jobs, 0]) / 2, inches)
    shown = range(0, m, math.ceil(m / 60))
    axes.set_yticks(shown, [short(shop.machine_names[k]) for k in shown])
    axes.set_ylabel("Machine")
    makespan = shop.exact(makespan_ticks(shop, jobs))
    axes.set_title(f"{short(title or 'Schedule', 70)}: makespan {makespan:f}", loc="left")
    return figure


def _boxes(*sides: NDArray[np.float64]) -> NDArray[np.float64]:
    left, right, top, bottom = sides
    return np.array([[left, top], [right, top], [right, bottom], [left, bottom]]).transpose(2, 0, 1)


def _label_bars(
    axes: Axes,
    shop: Shop,
    start: NDArray[np.float64],
    end: NDArray[np.float64],
    inches: float,
) -> bool:
    """Write names in the bars that hold them, if that names every job. Say whether it does."""
    names = [short(name) for name in shop.job_names]
    needed = _CHARACTER * (np.array([len(name) for name in names]) + 0.4)
    fits = (end - start) * inches >= needed[:, np.newaxis]
    if not fits.any(axis=1).all() or fits.sum() > 700:
        return False
    for job, machine in np.argwhere(fits):
        middle = (start[job, machine] + end[job, machine]) / 2
        axes.text(middle, machine, names[job], ha="center", va="center", size=7.5, in_layout=False)
    return True


def _label_top(
    axes: Axes,
    shop: Shop,
    jobs: NDArray[np.int64],
    middles: NDArray[np.float64],
    inches: float,
) -> None:
    """Name as many jobs as have room, above their first operation."""
    ticks: dict[float, str] = {}
    last = -np.inf
    for job, middle in zip(jobs, middles, strict=True):
        if (middle - last) * inches >= 0.1:
            ticks[middle], last = short(shop.job_names[job], 18), middle
    top = axes.secondary_xaxis("top")
    top.set_xticks(list(ticks), list(ticks.values()), rotation=90, size=6.5)
    top.set_xlabel("Job" if len(ticks) == len(jobs) else f"Job ({len(ticks)} of {len(jobs)} named)")
