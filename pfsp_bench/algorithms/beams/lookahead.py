"""Passes of the beam search with our own guide, ext/beams/lookahead_guide.pxi."""

import math
from typing import NamedTuple

import numpy as np

from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.beams.lookahead_tuning import LookaheadTuning
from pfsp_bench.algorithms.beams.time_traits import TimeTraits
from pfsp_bench.algorithms.beams.widths import BeamWidths, node_work, widest
from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import GuideSettings


class Variation(NamedTuple):
    """Departures from the fitted settings. About 1 gives another order of much the same quality."""

    lag: float = 0
    focus: float = 0
    spread: float = 0
    long_jobs: float = 0
    uneven_jobs: float = 0


class Lookahead:
    def __init__(self, traits: TimeTraits, memory_mb: float, tuning: LookaheadTuning) -> None:
        self._traits, self._tuning, times = traits, tuning, traits.times
        self._times, self._widest = times, widest(times, memory_mb)
        self._longest_job = int(times.sum(axis=1).max())
        self._work = node_work(times)

    @property
    def focus(self) -> float:
        """The bound's weight at first. It is high where one machine will set the makespan."""
        n, m = self._times.shape
        tuning = self._tuning
        by_machines = math.pow(20 / m, tuning.focus_by_machines)
        by_jobs = math.pow(n / m / 4, tuning.focus_by_jobs)
        return min(max(tuning.focus * by_machines * by_jobs, tuning.least_focus), 1.0)

    @property
    def least_work(self) -> float:
        return float(self._work.sum())

    def run(
        self,
        monitor: SearchMonitor,
        upper_bound: int,
        work: float,
        variation: Variation,
        share: float = 0.98,
    ) -> None:
        """One pass of about this much work. It gives an order unless it is far above the bound."""
        if upper_bound >= 2**60:
            return  # its estimates could overflow
        early = self._tuning.early_width * self._tuning.early_width_decay ** np.arange(
            len(self._work)
        )
        shape = (1 + early) / np.sqrt(self._work)  # nodes are cheap near the end
        widths = (shape * work / (shape * self._work).sum()).clip(1, self._widest).astype(np.int64)
        width_at = BeamWidths(self._work, monitor, widths, share)
        vector.lookahead_beam(
            self._times,
            monitor,
            cutoff=upper_bound + self._longest_job // 2,
            width=width_at.widest,
            width_at=width_at,
            tuning=self._settings(variation),
            credits=self._credits(variation),
        )

    def _settings(self, variation: Variation) -> GuideSettings:
        tuning = self._tuning
        return GuideSettings(
            lag=self._traits.mean * (tuning.lag + tuning.lag_step * variation.lag),
            lag_growth=tuning.lag_growth,
            lag_fade=tuning.lag_fade,
            focus=self.focus * tuning.focus_step**variation.focus,
            last_focus=tuning.last_focus,
            credit=tuning.credit,
            credit_growth=tuning.credit_growth,
            spread=self._traits.scatter * tuning.spread * tuning.spread_step**variation.spread,
            spread_base=tuning.spread_base,
            carry=tuning.carry,
            early_weight=tuning.early_weight,
            weight_fade=tuning.weight_fade,
        )

    def _credits(self, variation: Variation) -> list[float]:
        tuning = self._tuning
        few = min(1.0, tuning.few_machines / self._times.shape[1])
        long_jobs = few * (tuning.long_jobs + tuning.credit_step * variation.long_jobs)
        uneven_jobs = tuning.uneven_jobs + few * (
            tuning.uneven_jobs_on_few + tuning.credit_step * variation.uneven_jobs
        )
        hardness = (
            long_jobs * self._traits.length
            + uneven_jobs * self._traits.unevenness
            + tuning.lopsided_jobs * self._traits.lopsidedness
        )
        return list(hardness * self._traits.scatter / 10)
