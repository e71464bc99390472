"""The settings of our beam guide, ext/lookahead_guide.pxi.

The constants were fitted by an evolution strategy on generated uniform instances from 50 x 20 to
500 x 40. They are in units of the instance's mean time and its scatter, so they carry over.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pfsp_bench._ext import kernel
from pfsp_bench.algorithms.pace import Pace, node_work, widest
from pfsp_bench.algorithms.watch import Watch
from pfsp_bench.problem import Ints


class Variation(NamedTuple):
    """Departures from the fitted settings. About 1 gives another order of much the same quality."""

    lag: float = 0
    focus: float = 0
    spread: float = 0
    long_jobs: float = 0
    uneven_jobs: float = 0


class Lookahead:
    def __init__(self, times: Ints, memory_mb: float) -> None:
        self._times, self._widest = times, widest(times, memory_mb)
        self._longest_job = int(times.sum(axis=1).max())
        # What is left of the times once each machine's and each job's mean is taken out.
        rest = times - times.mean(axis=0)
        rest -= rest.mean(axis=1, keepdims=True)
        self._mean, self._scatter = float(times.mean()), max(float(rest.std()), 1e-3)
        self._length = _standardised(times.sum(axis=1).astype(float))
        self._unevenness = _standardised(rest.std(axis=1))
        self._slope = _standardised(abs((rest * np.linspace(-1, 1, times.shape[1])).sum(axis=1)))
        self._work = node_work(times)

    @property
    def focus(self) -> float:
        """The bound's weight at first. It is high where one machine will set the makespan."""
        n, m = self._times.shape
        return min(max(0.4 * math.pow(20 / m, 4) * math.pow(n / m / 4, 0.8), 0.015), 1.0)

    @property
    def least_work(self) -> float:
        return float(self._work.sum())

    @property
    def most_work(self) -> float:
        return self.least_work * self._widest

    def run(
        self, watch: Watch, upper_bound: int, work: float, variation: Variation, share: float = 0.98
    ) -> None:
        """One pass of about this much work. It gives an order unless it is far above the bound."""
        if upper_bound >= 2**60:
            return  # its estimates could overflow
        # Nodes are cheap near the end, and the first few jobs on each side matter most.
        depth = np.arange(len(self._work))
        shape = (1 + 1.5 * 0.95**depth) / np.sqrt(self._work)
        widths = (shape * work / (shape * self._work).sum()).clip(1, self._widest).astype(np.int64)
        pace = Pace(self._times, watch, widths, share)
        cutoff = upper_bound + self._longest_job // 2
        tuning, credits = self._tuning(variation), self._credits(variation)
        kernel("lookahead_beam", self._times, watch, cutoff, pace.widest, pace, tuning, credits)

    def _tuning(self, variation: Variation) -> dict[str, float]:
        return {
            "lag": self._mean * (0.88 + 0.1 * variation.lag),
            "focus": self.focus * 2.2**variation.focus,
            "spread": self._scatter * 2.5 * 2**variation.spread,
        }

    def _credits(self, variation: Variation) -> list[float]:
        """Long, uneven and lopsided jobs are hard to fit, so they should not be left till last."""
        few = min(1.0, 18 / self._times.shape[1])
        hardness = (
            few * (0.9 + 0.3 * variation.long_jobs) * self._length
            + (0.3 + few * (0.3 + 0.3 * variation.uneven_jobs)) * self._unevenness
            + 0.27 * self._slope
        )
        return list(hardness * self._scatter / 10)


def _standardised(values: NDArray[np.float64]) -> NDArray[np.float64]:
    spread = values.std()
    return (values - values.mean()) / spread if spread > 1e-6 else 0 * values
