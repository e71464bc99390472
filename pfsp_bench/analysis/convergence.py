"""What the runs had reached, as a function of CPU time."""

import numpy as np
import pandas as pd

_POINTS = 120
_SHORTEST = 1e-5  # seconds


def improvements(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each improvement: `run` (the index in `runs`), `seconds` and `re`."""
    done = runs[runs.value.notna() & (runs.reference > 0)]
    traces = [
        trace or f"{value}@{seconds}"
        for trace, value, seconds in zip(done.trace, done.value, done.cpu_seconds, strict=True)
    ]
    counts = np.array([trace.count("@") for trace in traces], int)
    values, seconds = np.fromstring(" ".join(traces).replace("@", " "), sep=" ").reshape(-1, 2).T
    errors = 100 * (values / done.reference.to_numpy().repeat(counts) - 1)
    run = done.index.to_numpy().repeat(counts)
    return pd.DataFrame({"run": run, "seconds": seconds.clip(_SHORTEST), "re": errors}, copy=False)


def mean_error_by_time(runs: pd.DataFrame) -> pd.Series:
    """The runs' mean error by time, from when all have an order. An ended run keeps its last."""
    points = improvements(runs)
    if points.empty:
        return pd.Series(dtype=float)
    by_run = points.groupby("run")
    first = by_run.seconds.first().max()
    grid = np.geomspace(first, max(points.seconds.max(), runs.cpu_seconds.max()), _POINTS)
    steps = by_run.re.diff().fillna(points.re)
    slots = grid.searchsorted(points.seconds).clip(max=_POINTS - 1)
    return pd.Series(np.bincount(slots, steps, _POINTS).cumsum() / by_run.ngroups, grid)


def share_at_target(runs: pd.DataFrame, tolerance: float) -> pd.Series:
    """By time, the percentage of runs that had come within `tolerance` percent of the reference."""
    points = improvements(runs)
    hits = np.sort(points[points.re <= tolerance + 1e-9].groupby("run").seconds.first())
    last = max(runs.cpu_seconds.max(), _SHORTEST, *hits[-1:])
    grid = np.geomspace(hits[0] * 0.9 if len(hits) else last / 10, last, _POINTS)
    return pd.Series(100 * hits.searchsorted(grid * (1 + 1e-9), "right") / len(runs), grid)
