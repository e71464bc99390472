"""Passes of the beam search that sums over paths, ext/beams/path_beam.pxi."""

from collections.abc import Sequence
from random import Random
from typing import Any

import numpy as np

from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.beams.path_tuning import STEPS, PathTuning, trend_terms
from pfsp_bench.algorithms.beams.time_traits import TimeTraits
from pfsp_bench.algorithms.beams.widths import BeamWidths
from pfsp_bench.algorithms.beams.window import Window
from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import Floats

_LANES = 16
_PLANNING_WORK = 200_000
_BACK_SHARE_STEP = 0.45


def varied(tuning: PathTuning, jitter: float, random: Random) -> PathTuning:
    """With a jitter of about 1, it gives another order of much the same quality."""
    changes: dict[str, Any] = {
        "run": random.choice((1, 2, 3, 5, 8)),
        "back_share": tuning.back_share + _BACK_SHARE_STEP * random.uniform(-jitter, jitter),
    }
    for name, step in STEPS.items():
        trend = getattr(tuning, name)
        changes[name] = trend._replace(base=trend.base + step * random.uniform(-jitter, jitter))
    return tuning._replace(**changes)


class PathBeam:
    def __init__(self, traits: TimeTraits, memory_mb: float) -> None:
        self._times = traits.times
        n, m = self._times.shape
        node_bytes = 2 * (12 * m + n // 8 + 2) + 28 + 8 * n
        self._widest = max(1, min(int(memory_mb * 2**20 // node_bytes), 2**28))
        self._mean, self._scatter = traits.mean, traits.scatter
        self._traits = _packed([traits.unevenness, traits.lopsidedness])

    @property
    def least_work(self) -> float:
        return 2 * _LANES * float(self._node_work(len(self._times)).sum())

    @property
    def most_work(self) -> float:
        return self._widest * float(self._node_work(len(self._times)).sum())

    def run(
        self,
        monitor: SearchMonitor,
        work: float,
        tuning: PathTuning,
        *,
        window: Window | None = None,
        cutoff: int = 2**62,
        first_side: int = 0,
        share: float = 0.98,
    ) -> None:
        """One pass of about this much work. It gives no order if all its bounds reach `cutoff`."""
        n, m = self._times.shape
        order, start, stop = window or Window.whole(range(n))
        node_work = self._node_work(stop - start)
        left = np.arange(stop - start - 1.0, -1, -1)  # after each level
        terms = trend_terms(left, n, m, work / node_work.sum())
        shape = np.exp(tuning.width.along(terms))
        groups = shape * work / (shape * node_work).sum() / _LANES
        widths = (groups.round().clip(1) * _LANES).clip(1, self._widest).astype(np.int64)
        width_at = BeamWidths(node_work, monitor, widths, share)
        scatter, trust = self._scatter, 1 / (1 + np.exp(-tuning.trust.along(terms)))
        levels = [  # the fields of PathLevel
            _sides(stop - start, tuning, first_side),
            scatter * np.exp(tuning.softness.along(terms)),
            trust,
            np.exp(tuning.focus.along(terms)).clip(max=tuning.most_focus),
            self._mean + scatter * tuning.lag.along(terms),
            tuning.lag_by_load.along(terms),
            scatter * tuning.outer_lag.along(terms),
            1 - trust,
            tuning.crossing_price.along(terms) / (left + tuning.crossing_base),
            scatter * tuning.uneven_jobs.along(terms),
            scatter * tuning.lopsided_jobs.along(terms),
        ]
        monitor.count(_PLANNING_WORK + 100 * n + 5 * self._times.size, 0)
        vector.path_beam(
            self._times,
            monitor,
            order,
            start,
            stop,
            cutoff=cutoff,
            width=width_at.widest,
            width_at=width_at,
            levels=_packed(levels),
            traits=self._traits,
        )

    def _node_work(self, n_jobs: int) -> Floats:
        cells = (np.arange(n_jobs, 0, -1) + 40) * (self._times.shape[1] + 4)
        return np.asarray(cells * 3 / _LANES)


def _sides(levels: int, tuning: PathTuning, first_side: int) -> Floats:
    """By level: 0 if it adds a job at the front, and 1 if at the back."""
    turns = np.arange(levels) // tuning.run
    at_the_back = tuning.back_share * turns + first_side / 2  # the turns so far
    return np.asarray(np.floor(at_the_back + tuning.back_share) - np.floor(at_the_back)).clip(0, 1)


def _packed(columns: Sequence[Floats]) -> bytes:
    """Rounding to 32 bits also hides how CPUs differ in the last bit of an exponential."""
    return np.stack(columns, axis=1).astype(np.float32).tobytes()
