"""Raises the lower bound, step by step, until it meets the best makespan."""

from typing import Any

from pfsp_bench._ext import kernel
from pfsp_bench.algorithms.bounds import two_machine_bounds
from pfsp_bench.algorithms.watch import Watch
from pfsp_bench.problem import Ints

_MOST_JOBS = 2000  # the exact search keeps n^2 / 2 choices


class Proof:
    """An exact search that finds no order below a cutoff makes that cutoff a lower bound.

    Each cutoff is chosen to cost a few times the one before. So a run that ends early still has a
    good bound, and all steps together cost little more than the last.
    """

    def __init__(self, times: Ints) -> None:
        self._times, self._pair_bounds = times, two_machine_bounds(times)
        self._search: Any = None
        self._step = self._work = self._last_work = 0
        self.is_exhausted = False

    def advance(self, watch: Watch) -> None:
        """Go on from where the last call was stopped."""
        for bound in self._pair_bounds:
            watch.lower_bound = max(watch.lower_bound, bound)
            watch.count(30_000 + 100 * len(self._times), 0)
            watch.check()
        self.is_exhausted = len(self._times) > _MOST_JOBS
        while not self.is_exhausted:
            self._search = self._search or self._next_search(watch)
            began = watch.work
            try:
                self._search.run(watch)
            finally:
                self._work += watch.work - began
            watch.lower_bound = max(
                watch.lower_bound, min(self._search.cutoff, int(watch.makespan))
            )
            self._search = None
            watch.count(20_000 + 10 * self._times.size, 0)
            watch.check()

    def _next_search(self, watch: Watch) -> Any:
        gap = int(watch.makespan) - watch.lower_bound
        if not self._step:
            self._step = 1 + gap // 32
        elif self._work < 3 * self._last_work + 100_000:
            self._step += 1 + self._step // 2
        elif self._work > 10 * self._last_work:
            self._step = (self._step + 1) // 2
        self._work, self._last_work = 0, self._work
        step = gap if 2 * gap <= 3 * self._step else self._step
        return kernel("ExactSearch", self._times, watch.lower_bound + step)
