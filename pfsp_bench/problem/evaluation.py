"""What an order gives, in ticks: its value, its makespan, its schedule and its critical path."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pfsp_bench.errors import InputError
from pfsp_bench.kernels import scalar
from pfsp_bench.problem import units
from pfsp_bench.problem.orders import checked_order, job_array, refuse_orders
from pfsp_bench.problem.rules import NO_DUE_DATE
from pfsp_bench.problem.shop import Ints, Shop


class Timetable(NamedTuple):
    """Each array has a row for each position of the order, and a column for each machine."""

    start: Ints
    end: Ints
    leave: Ints  # later than the end where a job is blocked
    setup: Ints  # its length. It can begin when the job before has left


def value_ticks(shop: Shop, order: ArrayLike) -> int:
    return _priced(shop.evaluator.value, order, shop)


def makespan_ticks(shop: Shop, order: ArrayLike) -> int:
    return _priced(shop.evaluator.makespan, order, shop)


def values_ticks(shop: Shop, orders: ArrayLike) -> Ints:
    return _all_priced(shop.pricer.values, orders, shop)


def makespans_ticks(shop: Shop, orders: ArrayLike) -> Ints:
    return _all_priced(shop.pricer.makespans, orders, shop)


def best_insertion_ticks(shop: Shop, partial: Any, job: Any) -> tuple[int, int]:
    """The first best position for a job in a partial order, and the value with it there."""
    if (found := shop.pricer.best_insertion(partial, job)) is None:
        partial = checked_order(partial, shop.n_jobs, whole=False)
        [job] = checked_order([job], shop.n_jobs, whole=False)
        if (found := shop.pricer.best_insertion(partial, job)) is None:
            raise InputError(f"job {job} is already in the order")
    if offset := shop.model.offset:  # which counts the jobs that are left out too
        return found[0], found[1] - offset + shop.model.offset_of([*partial, job])
    return found


# The kernels read and check the usual forms of an order themselves, and give None for any other.
def _priced(kernel: Callable[[object], int | None], order: ArrayLike, shop: Shop) -> int:
    if (ticks := kernel(order)) is None and (ticks := kernel(job_array(order, 1))) is None:
        refuse_orders([order], shop.n_jobs)
    return ticks


def _all_priced(kernel: Callable[[object], Ints | None], orders: ArrayLike, shop: Shop) -> Ints:
    if (ticks := kernel(orders)) is None and (ticks := kernel(job_array(orders, 2))) is None:
        refuse_orders(job_array(orders, 2), shop.n_jobs)
    return ticks


def timetable(shop: Shop, order: list[int]) -> Timetable:
    """The earliest times under an order that has been checked."""
    jobs, model = np.array(order, np.int64), shop.model
    times, setups = shop.ticks[jobs], model.setups_along(jobs)
    start, waits = np.empty_like(times), setups.copy()
    waits[0] += model.ready.astype(np.int64)
    scalar.schedule(times, waits, np.array(model.release, np.int64)[jobs], shop.rules.flow, start)
    end = leave = start + times
    if shop.rules.flow == "blocking":
        leave = np.hstack([start[:, 1:], end[:, -1:]])
    return Timetable(start, end, leave, setups)


def lateness(shop: Shop, order: list[int]) -> dict[int, Decimal]:
    """Exactly and in the shop's units: by how much each job that has a due date ends after it."""
    due = shop.rules.due.exact() if shop.rules.due else [NO_DUE_DATE] * shop.n_jobs
    ends = zip(order, timetable(shop, order).end[:, -1].tolist(), strict=True)
    return {
        job: units.plain(shop.exact(end) - due[job]) for job, end in ends if due[job] != NO_DUE_DATE
    }


def critical_path(shop: Shop, order: list[int]) -> list[tuple[int, int]]:
    """In a plain shop, the (position, machine) operations of one chain without any wait."""
    end = timetable(shop, order).end
    k, machine = shop.n_jobs - 1, shop.n_machines - 1
    path = [(k, machine)]
    while k or machine:
        if machine == 0 or (k and end[k - 1, machine] >= end[k, machine - 1]):
            k -= 1
        else:
            machine -= 1
        path.append((k, machine))
    return path[::-1]
