"""Fast building blocks for other people's algorithms."""

from numpy.typing import ArrayLike

from pfsp_bench._ext import kernel
from pfsp_bench.algorithms import run
from pfsp_bench.algorithms.ls import LocalSearch
from pfsp_bench.algorithms.result import Result
from pfsp_bench.algorithms.watch import Watch
from pfsp_bench.errors import InputError
from pfsp_bench.problem import Instance, as_instance, checked_order


def best_insertion(instance: Instance, order: ArrayLike, job: int) -> tuple[int, float]:
    """The first best position for `job` in a partial order, and the makespan with it there."""
    instance = as_instance(instance)
    jobs = checked_order(order, instance.n_jobs, whole=False)
    [job] = checked_order([job], instance.n_jobs, whole=False)
    if job in jobs:
        raise InputError(f"job {job} is already in the order")
    position, ticks = kernel("best_insertion", instance._ticks, Watch(), jobs, job)
    return position, instance._in_units(ticks)


def descend(
    instance: Instance,
    order: ArrayLike,
    *,
    k1: int = 4,
    pivot: str = "first",
    scan: str = "restart",
) -> Result:
    """One descent of `ls` to a local optimum. With k1=1 it makes insertions only."""
    descent = LocalSearch(k1=k1, max_descents=1, pivot=pivot, scan=scan)
    return run(as_instance(instance), descent, start=order)
