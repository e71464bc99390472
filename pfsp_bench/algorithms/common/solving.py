"""From an Instance to a Result."""

import math
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from numpy.typing import ArrayLike

from pfsp_bench import units
from pfsp_bench._ext import vector_path as vector_path
from pfsp_bench.algorithms.base import LARGEST, Algorithm, checked_number
from pfsp_bench.algorithms.registry import create
from pfsp_bench.algorithms.result import Interrupted, Result
from pfsp_bench.algorithms.watch import Stop, Watch
from pfsp_bench.errors import InputError
from pfsp_bench.problem import Instance, as_instance, checked_order


def solve(
    instance: Instance,
    algorithm: str = "auto",
    *,
    seed: int = 0,
    start: ArrayLike | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    max_iterations: int | None = None,
    **params: Any,
) -> Result:
    """Search for a short order. `params` are those that `pfsp-bench list algorithms` shows.

    The search stops after `time_limit` CPU seconds, after `max_iterations`, or at a makespan of
    `target` or less. Given neither limit, auto, ig and beam take 4.5 ms per operation, from 1 s
    to 30 s. Ctrl-C raises a KeyboardInterrupt whose `result` has the best order until then.
    """
    return run(
        as_instance(instance),
        create(algorithm, params),
        seed=seed,
        start=start,
        time_limit=time_limit,
        target=target,
        max_iterations=max_iterations,
    )


def run(
    instance: Instance,
    algorithm: Algorithm,
    *,
    seed: int = 0,
    start: ArrayLike | None = None,
    time_limit: float | None = None,
    target: float | Decimal | None = None,
    max_iterations: int | None = None,
    on_improvement: Callable[[int], object] | None = None,
) -> Result:
    seed = checked_number("seed", seed, int, 0, LARGEST)
    if start is not None and not algorithm.takes_start:
        raise InputError("a constructive rule takes no start order")
    jobs = None if start is None else checked_order(start, instance.n_jobs)
    watch = Watch(target=_target_ticks(target, instance), on_improvement=on_improvement)
    if max_iterations is not None:
        watch.max_iterations = checked_number("max_iterations", max_iterations, int, 1, LARGEST)
    if time_limit is not None:
        watch.time_limit = checked_number("time_limit", time_limit, float, 0, math.inf)
    elif max_iterations is None and not algorithm.ends_by_itself:
        watch.time_limit = default_time_limit(instance) * algorithm.cores

    try:
        algorithm.search(instance, watch, seed, jobs)
    except Stop as stop:
        return Result._of(instance, watch, stop.args[0])
    except KeyboardInterrupt:
        if not watch.order:
            raise
        raise Interrupted(Result._of(instance, watch, "interrupted")) from None
    return Result._of(instance, watch, "target" if watch.makespan <= watch.target else "done")


def default_time_limit(instance: Instance) -> float:
    return min(max(1.0, 0.0045 * instance.n_jobs * instance.n_machines), 30.0)


def _target_ticks(target: float | Decimal | None, instance: Instance) -> int:
    if target is None:
        return -1
    if not isinstance(target, Decimal):
        checked_number("target", target, float, 0, math.inf)
    exact = units.denoise(Decimal(str(min(target, LARGEST))))
    return units.to_ticks(exact, instance._decimals)
