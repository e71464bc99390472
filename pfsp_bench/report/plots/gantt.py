"""A schedule as a Gantt chart."""

import math
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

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
from pfsp_bench.report.plots.style import Floats, ShownFigure, short
from pfsp_bench.report.plots.time_axis import CLOSED, TimeAxis

_BAR = 0.36  # half a bar's height
_CRITICAL = "#B00020"
_SETUP = "#555555"
_BLOCKED = {"facecolors": "white", "edgecolors": _SETUP, "hatch": "////"}
_BUSY = _BLOCKED | {"hatch": "...."}
_NAME_PITCH = 0.1  # inches, between names above the chart
_MOST_NAMED = 800
_CHARACTER = 0.068  # inches, at the labels' size
_MOST_SHAPES = 20_000  # more are drawn as an image, even in SVG and PDF


def draw_gantt(shop: Shop, order: list[int], title: str) -> Figure:
    """To be called within `style()`."""
    (n, m), names = shop.ticks.shape, [shop.job_names[job] for job in order]
    times, axis = timetable(shop, order), TimeAxis(shop, makespan_ticks(shop, order))
    start, end = axis.spans(times.start, times.end)
    width, span = min(max(8, 0.16 * n), 20), end.max() or 1
    if n <= _MOST_NAMED:
        width = max(width, 1.5 + _NAME_PITCH * n)
    late_row = 1 if shop.rules.due else 0
    figure = ShownFigure((width, min(1.9 + 0.32 * (m + late_row), 14)), layout="constrained")
    axes = figure.add_subplot(xlim=(0, span), ylim=(m + late_row - 0.4, -0.6))
    axis.mark(axes, span)

    # Colours follow the position, so that neighbours differ, and a job keeps its colour.
    colours = np.array(colormaps["Set3"](np.arange(n) % 12)) * [0.94, 0.94, 0.94, 1]
    _draw_bars(axes, (start, end), _BAR, facecolors=colours.repeat(m, axis=0), edgecolors="white")
    legend: dict[str, Artist] = {}
    if shop.model.ready.any():
        ready = shop.model.ready.astype(np.int64)[np.newaxis]
        _draw_bars(axes, axis.spans(0 * ready, ready), _BAR, **_BUSY)
        legend["Still busy"] = Patch(facecolor="white", edgecolor=_SETUP, hatch="....")
    if times.setup.any():
        setups = axis.spans(times.start - times.setup, times.start)
        _draw_bars(axes, setups, _BAR / 2, facecolors=_SETUP, edgecolors="white")
        legend["Set-up"] = Patch(facecolor=_SETUP)
    if (times.leave > times.end).any():
        _draw_bars(axes, axis.spans(times.end, times.leave), _BAR, **_BLOCKED)
        legend["Blocked"] = Patch(facecolor="white", edgecolor=_SETUP, hatch="////")
    if shop.is_plain:
        position, machine = np.array(critical_path(shop, order)).T
        path_x = np.column_stack([start[position, machine], end[position, machine]]).ravel()
        [legend["Critical path"]] = axes.plot(
            path_x, machine.repeat(2) + _BAR, color=_CRITICAL, linewidth=2, solid_joinstyle="miter"
        )
    if late_row:
        legend["Late, from the due date to the end"] = _draw_lateness(
            axes, shop, order, axis, end[:, -1]
        )
    if axis.shade_closed_time(axes):
        legend["Closed"] = Patch(facecolor=CLOSED)
    if legend:
        figure.legend(legend.values(), legend, loc="outside lower right", ncols=5)

    inches = (width - 1.5) / span
    left, right = axis.longest_open_parts(start, end)
    if not _label_bars(axes, names, left, right, inches):
        figure.set_figheight(
            figure.get_figheight() + _label_top(axes, names, (left[:, 0] + right[:, 0]) / 2, span)
        )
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
    outcome += " of working time" if shop.calendar and shop.calendar.hours else ""
    axes.set_title(f"{short(title or 'Schedule', 70)}: {outcome}", loc="left")
    return figure


def _draw_bars(axes: Axes, spans: tuple[Floats, Floats], half: float, **look: Any) -> None:
    """By position and machine."""
    left, right = spans
    n, m = left.shape
    rows = np.tile(np.arange(m), n)
    bars = PolyCollection(
        _boxes(left.ravel(), right.ravel(), rows - half, rows + half),  # type: ignore[arg-type]
        linewidths=0.5 if n <= 150 and "hatch" not in look else 0,
        rasterized=n * m > _MOST_SHAPES,
        **look,
    )
    axes.add_collection(bars, autolim=False)


def _draw_lateness(
    axes: Axes, shop: Shop, order: list[int], axis: TimeAxis, ends: Floats
) -> Artist:
    """A line for each late job, in a row of its own, and a thin one up to the job's last bar."""
    late_by = lateness(shop, order)
    late = [
        (end, axis.due_date(job))
        for job, end in zip(order, ends, strict=True)
        if late_by.get(job, 0) > 0
    ]
    if late:
        end, due = np.array(late).T
        heights = shop.n_machines + np.linspace(-_BAR, _BAR, len(late) + 2)[1:-1]
        axes.hlines(
            heights, due, end, color=_CRITICAL, zorder=3, linewidth=min(2.5, 12 / len(late))
        )
        axes.vlines(end, shop.n_machines - 1 - _BAR, heights, color=_CRITICAL, linewidth=0.6)
    return Line2D([], [], color=_CRITICAL, linewidth=2.5, marker="|")


def _boxes(*sides: Floats) -> Floats:
    left, right, top, bottom = sides
    return np.array([[left, top], [right, top], [right, bottom], [left, bottom]]).transpose(2, 0, 1)


def _label_bars(
    axes: Axes,
    jobs: list[str],
    start: Floats,
    end: Floats,
    inches: float,
) -> bool:
    """Write names in the bars that hold them, if that names every job. Say whether it does."""
    names = [short(name) for name in jobs]
    if len(set(names)) < len(names):
        return False
    needed = _CHARACTER * (np.array([len(name) for name in names]) + 0.4)
    fits = (end - start) * inches >= needed[:, np.newaxis]
    if not fits.any(axis=1).all() or fits.sum() > 700:
        return False
    for job, machine in np.argwhere(fits):
        middle = (start[job, machine] + end[job, machine]) / 2
        axes.text(middle, machine, names[job], ha="center", va="center", size=7.5, in_layout=False)
    return True


def _label_top(axes: Axes, jobs: list[str], middles: Floats, span: float) -> float:
    """Names in a row above the chart, each with a line to its job. Gives their height in inches."""
    step = math.ceil(len(jobs) / _MOST_NAMED)
    names, targets = [short(job, 32) for job in jobs[::step]], middles[::step]
    pitch = span * _NAME_PITCH / (axes.figure.bbox.width / axes.figure.dpi - 1.5)
    # As near to their jobs as the names' width allows.
    places = np.maximum.accumulate(targets - pitch * np.arange(len(names)))
    places = np.minimum(places, span - pitch * len(names)).clip(0) + pitch * np.arange(len(names))
    bottom, top = axes.get_ylim()
    axes.set_ylim(bottom, top - 0.7)
    lines = [
        [(place, top - 0.7), (target, -_BAR)] for place, target in zip(places, targets, strict=True)
    ]
    axes.add_collection(
        LineCollection(lines, colors=_SETUP, linewidths=0.4, zorder=3), autolim=False
    )
    above = axes.secondary_xaxis("top")
    above.set_xticks(places, names, rotation=90, size=6.5)
    above.set_xlabel("Job" if step == 1 else f"Job ({len(names)} of {len(jobs)} named)")
    return 0.3 + 0.8 * _CHARACTER * max(map(len, names))
