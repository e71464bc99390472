"""What an order gives, in ticks: its makespan, its schedule and its critical path."""

import numpy as np
from numpy.typing import ArrayLike

from pfsp_bench.errors import InputError
from pfsp_bench.problem.orders import checked_order, job_array
from pfsp_bench.problem.shop import Ints, Shop


def makespan_ticks(shop: Shop, order: ArrayLike) -> int:
    return int(makespans_ticks(shop, job_array(order, 1)[np.newaxis])[0])


def makespans_ticks(shop: Shop, orders: Ints) -> Ints:
    out = np.empty(len(orders), np.int64)
    try:
        if orders.shape[1] != shop.n_jobs:
            raise InputError(f"an order must have {shop.n_jobs} jobs")
        shop.evaluator.makespans(orders, out)
    except ValueError:
        for order in orders:  # the slow check, for its message
            checked_order(order, shop.n_jobs)
        raise
    return out


def end_ticks(shop: Shop, order: ArrayLike) -> Ints:
    jobs = checked_order(order, shop.n_jobs)
    end = np.empty_like(shop.ticks)
    ready = np.zeros(shop.n_jobs, np.int64)
    for machine, times in enumerate(shop.ticks[jobs].T):
        # A job ends after the work up to it and the longest wait that any of that work has had.
        work = times.cumsum()
        ready = end[jobs, machine] = work + np.maximum.accumulate(ready - (work - times))
    return end


def critical_path(shop: Shop, order: ArrayLike) -> list[tuple[int, int]]:
    """The (job, machine) operations of one chain without waits from the start to the makespan."""
    jobs = checked_order(order, shop.n_jobs)
    end = end_ticks(shop, jobs)[jobs]
    k, machine = shop.n_jobs - 1, shop.n_machines - 1
    path = [(jobs[k], machine)]
    while k or machine:
        if machine == 0 or (k and end[k - 1, machine] >= end[k, machine - 1]):
            k -= 1
        else:
            machine -= 1
        path.append((jobs[k], machine))
    return path[::-1]
