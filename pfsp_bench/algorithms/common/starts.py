"""First orders."""

import numpy as np

from pfsp_bench.algorithms.common.johnson import rapid_access_order
from pfsp_bench.algorithms.common.watch import Watch
from pfsp_bench.kernels import vector
from pfsp_bench.problem.evaluation import makespan_ticks
from pfsp_bench.problem.shop import Shop


def offer(shop: Shop, watch: Watch, order: list[int]) -> None:
    watch.keep(order, makespan_ticks(shop, order))


def begin_with_neh(shop: Shop, watch: Watch, start: list[int] | None = None) -> None:
    """Give the watch its first order: the start or, without one, NEH's."""
    if start is not None:
        offer(shop, watch, start)
    else:
        longest_first = np.argsort(-shop.ticks.sum(axis=1), kind="stable")
        vector.insert_each(shop.ticks, watch, longest_first.tolist())


def begin_at_once(shop: Shop, watch: Watch, start: list[int] | None) -> None:
    """Give the watch a first order and a first lower bound, in next to no time."""
    offer(shop, watch, rapid_access_order(shop.ticks).tolist() if start is None else start)
    watch.lower_bound = shop.simple_bound
    watch.check()
