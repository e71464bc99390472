"""A schedule as a Gantt chart."""

import math
from decimal import Decimal
from typing import Any

import numpy as np
from matplotlib import colormaps, dates
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

from pfsp_bench.problem.evaluation import (
    critical_path,
    lateness,
    makespan_ticks,
    timetable,
    value_ticks,
)
from pfsp_bench.problem.rules import NOUNS
from pfsp_bench.problem.shop import Shop
from pfsp_bench.report.answers import time_text
from pfsp_bench.report.plots.style import ShownFigure, short

_BAR = 0.36  # half a bar's height
_CRITICAL = "#B00020"
_SETUP = "#555555"
_BLOCKED = {"facecolors": "white", "edgecolors": _SETUP, "hatch": "////"}
_CHARACTER = 0.068  # inches, at the labels' size
_MOST_SHAPES = 20_000  # more are drawn as an image, even in SVG and PDF


def draw_gantt(shop: Shop, order: list[int], title: str) -> Figure:
    """To be called within `style()`."""
    (n, m), names = shop.ticks.shape, [shop.job_names[job] for job in order]
    start, end, leave, setup = (
        shop.in_units(each).astype(float) for each in timetable(shop, order)
    )
    width, span = min(max(8, 0.16 * n), 20), end.max() or 1
    late_row = 1 if shop.rules.due else 0
    figure = ShownFigure((width, min(1.9 + 0.32 * (m + late_row), 14)), layout="constrained")
    axes = figure.add_subplot(
        xlim=(0, span), ylim=(m + late_row - 0.4, -0.6), xlabel=_time_label(shop)
    )

    _mark_clock_times(axes, shop, span)

    # Colours follow the position, so that neighbours differ, and a job keeps its colour.
    colours = np.array(colormaps["Set3"](np.arange(n) % 12)) * [0.94, 0.94, 0.94, 1]
    _draw_bars(axes, start, end, _BAR, facecolors=colours.repeat(m, axis=0), edgecolors="white")
    legend: dict[str, Artist] = {}
    if setup.any():
        _draw_bars(axes, start - setup, start, _BAR / 2, facecolors=_SETUP, edgecolors="white")
        legend["Set-up"] = Patch(facecolor=_SETUP)
    if (leave > end).any():
        _draw_bars(axes, end, leave, _BAR, **_BLOCKED)
        legend["Blocked"] = Patch(facecolor="white", edgecolor=_SETUP, hatch="////")
    if shop.is_plain:
        position, machine = np.array(critical_path(shop, order)).T
        path_x = np.column_stack([start[position, machine], end[position, machine]]).ravel()
        [legend["Critical path"]] = axes.plot(
            path_x, machine.repeat(2) + _BAR, color=_CRITICAL, linewidth=2, solid_joinstyle="miter"
        )
    if late_row:
        legend["Late, from the due date to the end"] = _draw_lateness(axes, shop, order, end[:, -1])
    if legend:
        figure.legend(legend.values(), legend, loc="outside lower right", ncols=4)

    inches = (width - 1.5) / span
    if not _label_bars(axes, names, start, end, inches):
        _label_top(axes, names, (start[:, 0] + end[:, 0]) / 2, inches)
    ticks = {k: short(shop.machine_names[k]) for k in range(0, m, math.ceil(m / 60))}
    if late_row:
        ticks[m] = "(lateness)"
    axes.set_yticks(list(ticks), list(ticks.values()))
    axes.set_ylabel("Machine")
    values = {"makespan": shop.exact(makespan_ticks(shop, order))}
    values[NOUNS[shop.rules.objective]] = shop.exact_value(value_ticks(shop, order))
    outcome = ", ".join(
        f"{noun} {time_text(shop, value)}" for noun, value in reversed(values.items())
    )
    axes.set_title(f"{short(title or 'Schedule', 70)}: {outcome}", loc="left")
    return figure


def _time_label(shop: Shop) -> str:
    if not (calendar := shop.calendar):
        return "Time"
    since = f" from {calendar.start:%Y-%m-%d %H:%M}" if calendar.start else ""
    return calendar.unit.capitalize() + since


def _mark_clock_times(axes: Axes, shop: Shop, span: float) -> None:
    """In place of numbers, where the schedule has a start date."""
    calendar = shop.calendar
    if not (calendar and calendar.start and (end := calendar.moment(Decimal(span)))):
        return
    first, last = dates.date2num([calendar.start, end])
    if not 60 <= (end - calendar.start).total_seconds() <= 10**9:
        return
    locator = dates.AutoDateLocator()
    days = [day for day in locator.tick_values(calendar.start, end) if first <= day <= last]
    labels = dates.ConciseDateFormatter(locator).format_ticks(days)
    axes.set_xlabel(f"Date and time, from {calendar.start:%Y-%m-%d %H:%M}")
    axes.set_xticks([span * (day - first) / (last - first) for day in days], labels)


def _draw_bars(
    axes: Axes, left: NDArray[np.float64], right: NDArray[np.float64], half: float, **look: Any
) -> None:
    """By position and machine."""
    n, m = left.shape
    rows = np.tile(np.arange(m), n)
    bars = PolyCollection(
        _boxes(left.ravel(), right.ravel(), rows - half, rows + half),  # type: ignore[arg-type]
        linewidths=0.5 if n <= 150 and "hatch" not in look else 0,
        rasterized=n * m > _MOST_SHAPES,
        **look,
    )
    axes.add_collection(bars, autolim=False)


def _draw_lateness(axes: Axes, shop: Shop, order: list[int], ends: NDArray[np.float64]) -> Artist:
    """A line for each late job, in a row of its own, and a thin one up to the job's last bar."""
    late_by = lateness(shop, order)
    late = [
        (end, float(late_by[job]))
        for job, end in zip(order, ends, strict=True)
        if late_by.get(job, 0) > 0
    ]
    if late:
        end, by = np.array(late).T
        heights = shop.n_machines + np.linspace(-_BAR, _BAR, len(late) + 2)[1:-1]
        axes.hlines(heights, end - by, end, color=_CRITICAL, linewidth=min(2.5, 12 / len(late)))
        axes.vlines(end, shop.n_machines - 1 - _BAR, heights, color=_CRITICAL, linewidth=0.6)
    return Line2D([], [], color=_CRITICAL, linewidth=2.5, marker="|")


def _boxes(*sides: NDArray[np.float64]) -> NDArray[np.float64]:
    left, right, top, bottom = sides
    return np.array([[left, top], [right, top], [right, bottom], [left, bottom]]).transpose(2, 0, 1)


def _label_bars(
    axes: Axes,
    jobs: list[str],
    start: NDArray[np.float64],
    end: NDArray[np.float64],
    inches: float,
) -> bool:
    """Write names in the bars that hold them, if that names every job. Say whether it does."""
    names = [short(name) for name in jobs]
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
    jobs: list[str],
    middles: NDArray[np.float64],
    inches: float,
) -> None:
    """Name as many jobs as have room, above their first operation."""
    ticks: dict[float, str] = {}
    last = -np.inf
    for job, middle in zip(jobs, middles, strict=True):
        if (middle - last) * inches >= 0.1:
            ticks[middle], last = short(job, 18), middle
    top = axes.secondary_xaxis("top")
    top.set_xticks(list(ticks), list(ticks.values()), rotation=90, size=6.5)
    top.set_xlabel("Job" if len(ticks) == len(jobs) else f"Job ({len(ticks)} of {len(jobs)} named)")
