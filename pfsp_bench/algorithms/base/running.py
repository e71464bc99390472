"""Runs one algorithm on one shop, under the stop rules that all share."""

import math
import threading
from decimal import Decimal

from numpy.typing import ArrayLike

from pfsp_bench.algorithms.base.algorithm import LARGEST, Algorithm, checked_number
from pfsp_bench.algorithms.base.evaluation_budget import evaluations_for
from pfsp_bench.algorithms.base.fixed_head import Remainder
from pfsp_bench.algorithms.base.monitor import Improvement, SearchMonitor, Stop
from pfsp_bench.algorithms.base.solution import Interrupted, Solution, checked_solution
from pfsp_bench.errors import InputError
from pfsp_bench.problem import units
from pfsp_bench.problem.orders import checked_order
from pfsp_bench.problem.shop import Shop


def search(
    shop: Shop,
    algorithm: Algorithm,
    *,
    seed: int = 0,
    start: ArrayLike | None = None,
    first: ArrayLike | None = None,
    time_limit: float | None = None,
    wall_time: float | None = None,
    target: float | Decimal | None = None,
    max_iterations: int | None = None,
    max_evaluations: int | str | None = None,
    on_improvement: Improvement | None = None,
) -> Solution:
    algorithm.check_fits(shop)
    seed = checked_number("seed", seed, int, 0, LARGEST)
    if start is not None and not algorithm.takes_start:
        raise InputError("a constructive rule takes no start order")
    jobs = None if start is None else checked_order(start, shop.n_jobs)
    head = [] if first is None else checked_order(first, shop.n_jobs, whole=False)
    if head and not algorithm.takes_rules:
        raise InputError("this algorithm cannot keep a fixed head: use auto, ig, neh, ls or exact")
    if jobs and jobs[: len(head)] != head:
        raise InputError("the start order must begin with the jobs of first")
    monitor = SearchMonitor(
        target=_target_ticks(target, shop), counts_evaluations=algorithm.counts_evaluations
    )
    if on_improvement:
        monitor.on_improvement = _only_gains(on_improvement)
    if max_iterations is not None:
        monitor.max_iterations = checked_number("max_iterations", max_iterations, int, 1, LARGEST)
    if max_evaluations is not None:
        algorithm.check_counts_evaluations()
        monitor.max_evaluations = evaluations_for(max_evaluations, shop.n_jobs, shop.n_machines)
    if wall_time is not None:
        monitor.wall_time = checked_number("wall_time", wall_time, float, 0, math.inf)
    if time_limit is not None:
        monitor.time_limit = checked_number("time_limit", time_limit, float, 0, math.inf)
    elif algorithm.needs_a_limit and (max_iterations, max_evaluations, wall_time) == (None,) * 3:
        monitor.time_limit = default_time_limit(shop) * algorithm.cores
    if not head:
        return _run(shop, algorithm, monitor, seed, jobs)

    rest = Remainder(shop, head)
    rest.adapt(monitor)
    try:
        return rest.whole(_run(rest.shop, algorithm, monitor, seed, jobs and rest.own_order(jobs)))
    except Interrupted as interrupted:
        raise Interrupted(rest.whole(interrupted.solution)) from None


def _run(
    shop: Shop, algorithm: Algorithm, monitor: SearchMonitor, seed: int, start: list[int] | None
) -> Solution:
    try:
        algorithm.search(shop, monitor, seed, start)
    except Stop as stop:
        return checked_solution(shop, monitor, stop.args[0])
    except KeyboardInterrupt:
        if not monitor.order:
            raise
        raise Interrupted(checked_solution(shop, monitor, "interrupted")) from None
    return checked_solution(shop, monitor, "target" if monitor.value <= monitor.target else "done")


def default_time_limit(shop: Shop) -> float:
    return min(max(1.0, 0.0045 * shop.n_jobs * shop.n_machines), 30.0)


def _target_ticks(target: float | Decimal | None, shop: Shop) -> int:
    if target is None:
        return -1
    if not isinstance(target, Decimal):
        checked_number("target", target, float, 0, math.inf)
    exact = units.denoise(Decimal(str(min(target, LARGEST))))
    return units.to_ticks(exact, shop.value_decimals)


def _only_gains(callback: Improvement) -> Improvement:
    """Parts of a search report their own best orders, from any thread. Pass on the overall best."""
    lock, best = threading.Lock(), math.inf

    def report(order: list[int], value: int) -> None:
        nonlocal best
        with lock:
            if value < best:
                best = value
                callback(order, value)

    return report
