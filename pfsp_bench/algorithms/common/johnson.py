"""Johnson's rule (1954) for two machines, and the two heuristics that reduce a shop to them."""

from dataclasses import dataclass

import numpy as np

from pfsp_bench.algorithms.base import Algorithm
from pfsp_bench.algorithms.watch import Watch
from pfsp_bench.problem import Instance, Ints, makespan_ticks


def johnson_order(first: Ints, second: Ints) -> Ints:
    """Jobs that are shorter on the first machine by rising time there, then the rest by falling
    time on the second. Ties keep the jobs' order."""
    is_late = first >= second
    return np.lexsort((np.where(is_late, -second, first), is_late))


def rapid_access_order(times: Ints) -> Ints:
    weights = np.arange(1, times.shape[1] + 1)
    if int(times.sum()) * len(weights) >= 2**63:
        times, weights = times.astype(object), weights.astype(object)
    return johnson_order(times @ weights[::-1], times @ weights)


@dataclass(frozen=True)
class Cds(Algorithm):
    """Campbell, Dudek and Smith (1970): the best of m - 1 two-machine orders."""

    takes_start = False

    def search(self, instance: Instance, watch: Watch, seed: int, start: list[int] | None) -> None:
        firsts, lasts = instance._ticks.cumsum(axis=1), instance._ticks[:, ::-1].cumsum(axis=1)
        for k in range(max(1, instance.n_machines - 1)):
            if k:
                watch.check()
            order = johnson_order(firsts[:, k], lasts[:, k])
            watch.keep(order.tolist(), makespan_ticks(instance, order))
            watch.count(0, 1)


@dataclass(frozen=True)
class RapidAccess(Algorithm):
    """Dannenbring's rapid access (1977): Johnson's rule on two weighted sums."""

    takes_start = False

    def search(self, instance: Instance, watch: Watch, seed: int, start: list[int] | None) -> None:
        order = rapid_access_order(instance._ticks)
        watch.keep(order.tolist(), makespan_ticks(instance, order))
        watch.count(0, 1)


def begin_at_once(instance: Instance, watch: Watch, start: list[int] | None) -> None:
    """Give the watch a first order and a first lower bound, in next to no time."""
    order = rapid_access_order(instance._ticks).tolist() if start is None else start
    watch.keep(order, makespan_ticks(instance, order))
    watch.lower_bound = instance._simple_bound
    watch.check()
