"""First orders."""

import numpy as np

from pfsp_bench.algorithms.base.johnson import rapid_access_order
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.kernels import vector
from pfsp_bench.problem.evaluation import value_ticks
from pfsp_bench.problem.shop import Shop
from pfsp_bench.problem.shop_model import smith_orders


def offer(shop: Shop, monitor: SearchMonitor, order: list[int]) -> None:
    monitor.keep(order, value_ticks(shop, order))


def evaluate(shop: Shop, monitor: SearchMonitor, order: list[int]) -> None:
    """As `offer`, for an algorithm that counts its evaluations."""
    monitor.count(0, 0, 1)
    offer(shop, monitor, order)


def begin_with_counted_neh(shop: Shop, monitor: SearchMonitor, start: list[int] | None) -> None:
    """As `begin_with_neh`, at one evaluation for each position that it tries.

    Most of those are in partial orders. Left uncounted, they would be a head start on any
    algorithm without NEH. If the budget is too small, the last jobs are appended.
    """
    if start is not None:
        evaluate(shop, monitor, start)
        return
    tried = np.arange(1, shop.n_jobs + 1).cumsum() - 1  # by the number of jobs that are inserted
    count = int((tried < monitor.evaluations_left).sum())
    monitor.count(0, 0, int(tried[count - 1]))
    if count == shop.n_jobs:
        begin_with_neh(shop, monitor)
        return
    jobs, head = priority_order(shop), SearchMonitor()
    vector.insert_each(shop.ticks[jobs[:count]], head, range(count))
    evaluate(shop, monitor, [jobs[k] for k in head.order] + jobs[count:])


def begin_with_neh(shop: Shop, monitor: SearchMonitor, start: list[int] | None = None) -> None:
    """Give the monitor its first order: the start or, without one, NEH's."""
    if start is not None:
        offer(shop, monitor, start)
    elif shop.is_plain:
        vector.insert_each(shop.ticks, monitor, priority_order(shop))
    else:
        vector.ruled_insert_each(shop.model, monitor, priority_order(shop))


def priority_order(shop: Shop) -> list[int]:
    """For the makespan the longest job first, for flow time the shortest for its weight, and for
    tardiness the earliest due. Ties keep the jobs' order."""
    lengths = shop.ticks.sum(axis=1, keepdims=True)
    if shop.rules.objective == "flowtime":
        order = smith_orders(lengths, shop.model.weights)[:, 0]
    elif shop.rules.due and shop.rules.objective == "tardiness":
        order = shop.rules.due.ticks.argsort(kind="stable")
    else:
        order = np.argsort(-lengths[:, 0], kind="stable")
    return list(order.tolist())


def begin_at_once(shop: Shop, monitor: SearchMonitor, start: list[int] | None) -> None:
    """Give the monitor a first order and a first lower bound, in next to no time."""
    offer(shop, monitor, _quick_order(shop) if start is None else start)
    monitor.lower_bound = shop.simple_bound
    monitor.check()


def _quick_order(shop: Shop) -> list[int]:
    if shop.rules.objective == "makespan":
        order = rapid_access_order(shop.ticks).tolist()
    else:
        order = priority_order(shop)
    return sorted(order, key=lambda job: shop.model.release[job])
