"""What an order gives, in ticks: its value, its makespan, its schedule and its critical path."""

from decimal import Decimal
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pfsp_bench.errors import InputError
from pfsp_bench.kernels import scalar
from pfsp_bench.problem import units
from pfsp_bench.problem.orders import checked_order, job_array
from pfsp_bench.problem.rules import NO_DUE_DATE
from pfsp_bench.problem.shop import Ints, Shop


class Timetable(NamedTuple):
    """Each array has a row for each position of the order, and a column for each machine."""

    start: Ints
    end: Ints
    leave: Ints  # later than the end where a job is blocked
    setup: Ints  # its length. It can begin when the job before has left


def value_ticks(shop: Shop, order: ArrayLike) -> int:
    if shop.rules.objective == "makespan":
        return makespan_ticks(shop, order)
    jobs, line = checked_order(order, shop.n_jobs), shop.line
    ends = timetable(shop, jobs).end[:, -1].tolist()
    costs = (line.weights[j] * max(0, end - line.due[j]) for j, end in zip(jobs, ends, strict=True))
    return line.offset + sum(costs)


def makespan_ticks(shop: Shop, order: ArrayLike) -> int:
    return int(makespans_ticks(shop, job_array(order, 1)[np.newaxis])[0])


def makespans_ticks(shop: Shop, orders: Ints) -> Ints:
    if not shop.is_plain:
        checked = (checked_order(order, shop.n_jobs) for order in orders)
        return np.array([timetable(shop, order).end[-1, -1] for order in checked], np.int64)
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


def timetable(shop: Shop, order: list[int]) -> Timetable:
    """The earliest times under an order that has been checked."""
    jobs, line = np.array(order, np.int64), shop.line
    times, setups = shop.ticks[jobs], np.ascontiguousarray(line.setups_along(jobs))
    start = np.empty_like(times)
    scalar.schedule(times, setups, np.array(line.release, np.int64)[jobs], shop.rules.flow, start)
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
