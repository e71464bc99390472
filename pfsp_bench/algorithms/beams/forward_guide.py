"""Works out the guide of ext/beams/forward_beam.pxi, for any objective and rules.

A good order so far serves as a forecast: it says when each position ends, and what a unit of delay
there costs. Idle time is charged at that price. A job that is not yet placed is expected to cost
what it would at its best later position, where its length is charged at the price there.

Only sums, products, quotients and roots are used, since those are the same on every CPU.
"""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pfsp_bench.algorithms.beams.forward_tuning import ForwardTuning
from pfsp_bench.algorithms.beams.time_traits import TimeTraits
from pfsp_bench.algorithms.beams.window import Window
from pfsp_bench.kernels.interface import Floats
from pfsp_bench.problem.evaluation import timetable
from pfsp_bench.problem.shop import Shop

_MOST_SETUPS = 6_000_000  # with more, only some machines are looked at
_MOST_STAGES = 100  # levels that are close share their expected costs


class Traits(TimeTraits):
    """With what this guide also needs to know of a shop."""

    def __init__(self, shop: Shop) -> None:
        super().__init__(shop.ticks)
        self.shop = shop

    @cached_property
    def setups(self) -> tuple[Floats, Floats]:
        """In ticks: the likely set-up before and after each job, in a good order."""
        model, n = self.shop.model, self.shop.n_jobs
        if not model.setups_depend or n < 3:
            before = model.least_setups.mean(axis=1)
            return before - before.mean(), np.zeros(n)
        means = model.setups[:: 1 + model.setups.size // _MOST_SETUPS].mean(axis=0)
        np.fill_diagonal(means, np.inf)
        few = 1 + n // 5
        before = np.sort(means, axis=0)[:few].mean(axis=0)
        after = np.sort(means, axis=1)[:, :few].mean(axis=1)
        return before - before.mean(), after - after.mean()


def idle_around(shop: Shop, order: list[int]) -> Floats:
    """By job: the mean idle time just before and after it, less that of the average job."""
    steps = np.diff(timetable(shop, order).leave.mean(axis=1))
    idle = steps - shop.ticks[order[1:]].mean(axis=1)
    idle = np.pad(idle - idle.sum() / max(1, len(idle)), 1)
    around = np.zeros(shop.n_jobs)
    around[order] = (idle[:-1] + idle[1:]) / 2
    return around


class ForwardGuide:
    """The window's order is the forecast, and for a sum the window must hold all jobs. `blame` is
    idle time that each job is expected to cause, as earlier passes have shown."""

    def __init__(
        self, traits: Traits, tuning: ForwardTuning, window: Window, blame: Floats | float
    ) -> None:
        self._traits, self._tuning, shop = traits, tuning, traits.shop
        self._n, self._m = shop.n_jobs, shop.n_machines
        self._is_open_ended = window.stop == self._n
        loads = shop.ticks[window.jobs].sum(axis=0)
        lags = int(min(tuning.lag, 1) * traits.mean) * np.arange(self._m - 1, -1, -1)
        self.loads: list[int] = (loads + lags * self._is_open_ended).tolist()

        positions = np.arange(window.start, window.stop)
        levels = len(positions)
        placed = np.arange(levels) / levels
        self._stage_of = np.arange(levels) * min(levels, _MOST_STAGES) // levels
        stages = np.flatnonzero(np.diff(self._stage_of, prepend=-1))
        prices, expected = np.ones(levels), 0.0 * stages[:, np.newaxis]
        self._cost_weight = tuning.cost if shop.model.is_sum else 0.0
        if shop.model.is_sum:
            ends = timetable(shop, list(window.order)).end[:, -1].astype(float)
            prices = self._prices(list(window.order), ends)
            delays = prices[stages, np.newaxis] * self._paces(ends)
            expected = tuning.forecast * (self._later_costs(ends, prices, stages) - delays)
        idle = prices[stages, np.newaxis] * (self._hardness(placed[stages, np.newaxis]) + blame)
        self._expected = (expected + idle).astype(np.float32)
        weights = prices[:, np.newaxis] * self._machine_weights(positions, loads)
        self._weights = weights.astype(np.float32)
        focus = tuning.focus + (tuning.last_focus - tuning.focus) * placed**2
        self._focus = (prices * focus).tolist()
        fading = np.minimum(1, (self._n - 1 - positions) / tuning.lag_fade)
        self._lags = (traits.mean * tuning.lag * (1 + tuning.lag_growth * placed) * fading).tolist()

    def level(self, depth: int) -> tuple[bytes, bytes, float, float, float]:
        weights, expected = self._weights[depth], self._expected[self._stage_of[depth]]
        focus, lag = self._focus[depth], max(0.0, self._lags[depth])
        return weights.tobytes(), expected.tobytes(), self._cost_weight, focus, lag

    def _prices(self, order: list[int], ends: Floats) -> Floats:
        """What a unit of delay costs at each position: the weight of the late jobs after it."""
        model, tuning = self._traits.shop.model, self._tuning
        weights = np.array(model.weights, float)[order]
        late: Any = 1.0
        if self._traits.shop.rules.objective == "tardiness":
            lateness = (ends - np.array(model.due)[order]) / (
                tuning.softness * self._traits.mean + 1e-9
            )
            late = np.maximum(0.5 + 0.5 * lateness / np.sqrt(lateness**2 + 1), tuning.least_price)
        charged = weights * late
        # A delay dies away in the waits for later jobs.
        waits = np.array(model.release)[order][1:] + self._traits.lengths[order][1:] >= ends[1:]
        prices = np.zeros(self._n)
        for k in range(self._n - 2, -1, -1):
            prices[k] = (prices[k + 1] + charged[k + 1]) * (tuning.survival if waits[k] else 1)
        return prices

    def _paces(self, ends: Floats) -> Floats:
        """By how much each job delays those after it."""
        traits, tuning = self._traits, self._tuning
        usual = (ends[-1] - ends[0]) / max(1, self._n - 1)
        longer = (traits.lengths - traits.lengths.mean()) / self._m
        return np.asarray(usual * tuning.pace + tuning.size * longer)

    def _later_costs(self, ends: Floats, prices: Floats, stages: NDArray[np.int64]) -> Floats:
        """By stage and job: what the job costs if it is left for a later position."""
        model, tuning, lengths = self._traits.shop.model, self._tuning, self._traits.lengths
        slots = np.linspace(0, self._n - 1, min(self._n, _MOST_STAGES)).round().astype(int)
        trend = _smoothed(ends, 1 + int(self._n * tuning.smoothing))[slots, np.newaxis]
        own_end = np.maximum(
            trend + tuning.own_length * (lengths - lengths.mean()), lengths + model.release
        )
        lateness = own_end - model.due
        if self._traits.shop.rules.objective == "tardiness":
            blur = tuning.blur * self._traits.mean
            lateness = (lateness + np.sqrt(lateness**2 + blur**2)) / 2
        delays = prices[slots, np.newaxis] * self._paces(ends)
        costs = lateness * np.array(model.weights, float) + delays
        least = np.minimum.accumulate(costs[::-1])[::-1]
        mean = costs[::-1].cumsum(axis=0)[::-1] / np.arange(len(slots), 0, -1)[:, np.newaxis]
        next_slot = np.minimum(slots.searchsorted(stages, "right"), len(slots) - 1)
        return np.asarray((least + tuning.chance * (mean - least))[next_slot])

    def _hardness(self, placed: Floats) -> Floats:
        """By stage and job: the idle time that a job is likely to cause if it is left till late."""
        traits, tuning = self._traits, self._tuning
        shape = (
            tuning.long_jobs * traits.length
            + tuning.uneven_jobs * traits.unevenness
            + tuning.lopsided_jobs * traits.lopsidedness
        )
        late = tuning.late_rising_jobs * (1 if self._is_open_ended else tuning.before_a_tail)
        lean = (tuning.rising_jobs + late * placed) * traits.slope
        before, after = traits.setups
        setups = tuning.setups_before * before + tuning.setups_after * after
        return np.asarray(
            traits.scatter / 10 * (shape * (1 + tuning.hardening * placed) + lean) + setups
        )

    def _machine_weights(self, positions: NDArray[np.int64], loads: NDArray[np.int64]) -> Floats:
        """By level and machine. Idle time passes downstream, and costs most on busy machines."""
        traits, tuning, shop = self._traits, self._tuning, self._traits.shop
        machines, depth = np.arange(self._m), positions[:, np.newaxis]
        early = (self._m - machines) / (machines + tuning.early_weight + tuning.weight_fade * depth)
        shares = early / early.sum(axis=1, keepdims=True) + tuning.evenness / self._m
        along = np.linspace(-1, 1, self._m)
        nearness = 1 / (1 + (depth[-1] - depth) / (1.5 * self._m)) ** 2  # of the window's end
        bend = (tuning.tilt + tuning.last_tilt * nearness - tuning.arch * along) * along
        shares *= bend + np.sqrt(bend**2 + 1)
        slack = (loads.max() - loads) / (tuning.spread * traits.scatter * (len(depth) ** 0.5 + 4))
        shares /= (1 + slack) ** 2
        if shop.rules.flow == "buffered" and not (shop.model.has_setups or any(shop.model.release)):
            shares[:, 0] = 0  # it is never idle
        return np.asarray(shares / (shares.sum(axis=1, keepdims=True) + 1e-30))


def _smoothed(values: Floats, reach: int) -> Floats:
    """Each value's mean with as many neighbours on both sides."""
    index, sums = np.arange(len(values)), np.concatenate([[0], values.cumsum()])
    near = np.minimum(np.minimum(index, index[::-1]), reach)
    return np.asarray((sums[index + near + 1] - sums[index - near]) / (2 * near + 1))
