"""A schedule as a Gantt chart."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike, NDArray

from pfsp_bench.problem import Instance, critical_path, makespan_ticks, schedule
from pfsp_bench.report.style import short

_BAR = 0.36  # half a bar's height
_CRITICAL = "#B00020"
_CHARACTER = 0.068  # inches, at the labels' size
_MOST_SHAPES = 20_000  # more are drawn as an image, even in SVG and PDF


def gantt(instance: Instance, order: ArrayLike, title: str) -> Figure:
    """To be called, and saved, within `style()`."""
    jobs, (n, m) = np.asarray(order), instance.times.shape
    start, end = (times.astype(float) for times in schedule(instance, jobs))
    width, span = min(max(8, 0.16 * n), 20), end.max() or 1
    figure = Figure((width, min(1.9 + 0.32 * m, 14)), layout="constrained")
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

    job, machine = np.array(critical_path(instance, jobs)).T
    path_x = np.column_stack([start[job, machine], end[job, machine]]).ravel()
    axes.plot(
        path_x, machine.repeat(2) + _BAR, color=_CRITICAL, linewidth=2, solid_joinstyle="miter"
    )
    marker = Line2D([], [], color=_CRITICAL, linewidth=2)
    figure.legend([marker], ["Critical path"], loc="outside lower right")

    inches = (width - 1.5) / span
    if not _label_bars(axes, instance, start, end, inches):
        _label_top(axes, instance, jobs, (start[jobs, 0] + end[jobs, 0]) / 2, inches)
    shown = range(0, m, -(-m // 60))
    axes.set_yticks(shown, [short(instance.machine_names[k]) for k in shown])
    axes.set_ylabel("Machine")
    makespan = instance._exact(makespan_ticks(instance, jobs))
    axes.set_title(f"{short(title, 70)}: makespan {makespan:f}", loc="left")
    return figure


def _boxes(*sides: NDArray[np.float64]) -> NDArray[np.float64]:
    left, right, top, bottom = sides
    return np.array([[left, top], [right, top], [right, bottom], [left, bottom]]).transpose(2, 0, 1)


def _label_bars(
    axes: Axes,
    instance: Instance,
    start: NDArray[np.float64],
    end: NDArray[np.float64],
    inches: float,
) -> bool:
    """Write names in the bars that hold them, if that names every job. Say whether it does."""
    names = [short(name) for name in instance.job_names]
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
    instance: Instance,
    jobs: NDArray[np.int64],
    middles: NDArray[np.float64],
    inches: float,
) -> None:
    """Name as many jobs as have room, above their first operation."""
    ticks: dict[float, str] = {}
    last = -np.inf
    for job, middle in zip(jobs, middles, strict=True):
        if (middle - last) * inches >= 0.1:
            ticks[middle], last = short(instance.job_names[job], 18), middle
    top = axes.secondary_xaxis("top")
    top.set_xticks(list(ticks), list(ticks.values()), rotation=90, size=6.5)
    top.set_xlabel("Job" if len(ticks) == len(jobs) else f"Job ({len(ticks)} of {len(jobs)} named)")
