"""Raises the lower bound, step by step, until it meets the best value."""

import math
from collections.abc import Iterator

import numpy as np

from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.base.thread_team import ThreadTeam
from pfsp_bench.algorithms.bounds.attempt import Attempt
from pfsp_bench.algorithms.bounds.exact_searches import fastest_search, fixed_search
from pfsp_bench.algorithms.bounds.pair_bounds import two_machine_bounds
from pfsp_bench.algorithms.bounds.tour_bounds import tour_bounds
from pfsp_bench.algorithms.bounds.tours import is_a_tour, tour_rows
from pfsp_bench.kernels import scalar
from pfsp_bench.kernels.interface import Search
from pfsp_bench.problem.shop import Ints, Shop

MOST_JOBS = 2000  # the exact search keeps n^2 / 2 choices
_MOST_NODE_WORK = 15e6  # under rules a node takes n^2 m, and cannot be stopped
_PATIENCE = 2  # an attempt may cost this many times all finished ones together
_SMALL_WORK = 300_000  # an attempt that costs less is as good as free
_FINEST_STEP = 1 / 100  # of the gap: a smaller gain is not worth an attempt of its own


class Proof:
    """Chooses the cutoffs of the exact search, so that the bound is good whenever the run ends.

    Steps grow while attempts stay cheap, so that all together cost little more than the last.
    But the cost has cliffs, where one more unit takes a hundred times as long. So an attempt that
    exceeds its budget is set aside, and the next one goes a third as far. Budgets grow with each
    success, and the attempts set aside then go on from where they were.
    """

    def __init__(
        self, shop: Shop, team: ThreadTeam, goal: float = math.inf, *, is_fixed: bool = False
    ) -> None:
        """`is_fixed` asks for the steps and searches that give the orders of `exact`."""
        self._shop, self._times, self._team, self._goal = shop, shop.ticks, team, goal
        self._is_fixed = is_fixed
        self._bound = -1  # that the steps start from. With `is_fixed`, tours do not raise it
        self._pair_bounds = two_machine_bounds(shop.ticks) if not shop.model.is_sum else iter(())
        self._tour_bounds = iter(()) if is_a_tour(shop) else tour_bounds(shop.model)
        self._attempts: list[Attempt] = []  # unfinished, by falling cutoff
        self._finished_work = self._last_work = self._step = 0
        self.is_too_large = self.has_first_bounds = False
        self._tour: list[Ints] = []
        self._tour_rows: Iterator[Ints] = iter(())
        if is_a_tour(shop):  # such a search nearly always ends at once, whatever its cutoff
            self._tour_rows = tour_rows(shop.model)
            self._step, self._finished_work = shop.model.horizon, 1000 * shop.n_jobs**2

    def advance(self, monitor: SearchMonitor) -> None:
        """Go on from where the last call was stopped, until the bound has reached the goal."""
        for bound in self._pair_bounds:
            monitor.lower_bound = max(monitor.lower_bound, bound)
            monitor.count(30_000 + 100 * len(self._times), 0)
            monitor.check()
        self._bound = monitor.lower_bound
        for bound, work in self._tour_bounds:
            monitor.lower_bound = max(monitor.lower_bound, bound)
            monitor.count(work, 0)
            monitor.check()
        self.has_first_bounds = True
        if not self._is_fixed:
            self._bound = monitor.lower_bound
        for row in self._tour_rows:
            self._tour.append(row)
            monitor.count(10_000 + self._times.size, 0)
            monitor.check()
        n, is_ruled = len(self._times), not (self._shop.is_plain or self._tour)
        self.is_too_large = n > MOST_JOBS or (is_ruled and n * self._times.size > _MOST_NODE_WORK)
        while not self.is_too_large and self._bound < self._goal:
            attempt = self._choose(monitor)
            attempt.run_round(monitor, self._team)
            if attempt.is_finished:
                self._conclude(attempt, monitor)
            monitor.count(0, 1)
            monitor.check()

    def _choose(self, monitor: SearchMonitor) -> Attempt:
        bound, ceiling = self._bound, int(min(monitor.value, self._goal))
        self._attempts = [each for each in self._attempts if each.cutoff > bound]
        if not self._attempts:
            gap = ceiling - bound
            self._step = self._step or 1 + gap // 32
            is_last_step = 2 * gap <= 3 * self._step
            return self._begin(ceiling if is_last_step else bound + self._step, monitor)

        nearest = self._attempts[-1]
        distance = min(nearest.cutoff, ceiling) - bound
        is_within_budget = nearest.work < _SMALL_WORK + _PATIENCE * self._finished_work
        if is_within_budget or distance <= max(1, _FINEST_STEP * (monitor.value - bound)):
            return nearest
        return self._begin(bound + math.ceil(distance / 3), monitor)

    def _begin(self, cutoff: int, monitor: SearchMonitor) -> Attempt:
        monitor.count(20_000 + 10 * self._times.size, 0)
        self._attempts.append(Attempt(self._search(cutoff), cutoff, self._finished_work))
        return self._attempts[-1]

    def _search(self, cutoff: int) -> Search:
        if self._tour:
            return scalar.TourSearch(np.array(self._tour), cutoff)
        return (fixed_search if self._is_fixed else fastest_search)(self._shop, cutoff)

    def _conclude(self, attempt: Attempt, monitor: SearchMonitor) -> None:
        """Take the bound, and size the next step so that it costs a few times this one."""
        proven = min(attempt.cutoff, int(monitor.value))
        step = max(1, proven - self._bound)
        if attempt.work < _SMALL_WORK + 2 * self._last_work:
            step += 1 + step // 2
        elif attempt.work > 6 * self._last_work:
            step = (step + 1) // 2
        self._step, self._last_work = step, attempt.work
        self._finished_work += attempt.work
        self._bound = max(self._bound, proven)
        monitor.lower_bound = max(monitor.lower_bound, proven)
