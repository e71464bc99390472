"""Searching for an order."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pfsp_bench.algorithms.base.solution import Interrupted
from pfsp_bench.api.evaluation import shop_to_price
from pfsp_bench.api.result import Result, result_of
from pfsp_bench.api.search_setup import solver
from pfsp_bench.errors import InputError
from pfsp_bench.instance import Instance
from pfsp_bench.problem.shop import Ints


class SolveInterrupted(KeyboardInterrupt):
    """Ctrl-C during `solve`. `result` has the best order until then."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result


def solve(
    instance: Instance,
    algorithm: str | Callable[..., Any] = "auto",
    *,
    seed: int = 0,
    start: ArrayLike | None = None,
    first: ArrayLike | None = None,
    time_limit: float | None = None,
    wall_time: float | None = None,
    target: float | None = None,
    max_iterations: int | None = None,
    max_evaluations: int | str | None = None,
    on_improvement: Callable[[Ints, float], object] | None = None,
    **params: Any,
) -> Result:
    """Search for a good order. `params` are those that `pfsp-bench list algorithms` shows.

    `algorithm` is a name, or a function, which gets the arguments that a config would give it.
    The order must begin with the jobs of `first`. The bound and `optimal` are then of such orders.

    The search stops after `time_limit` CPU seconds, `wall_time` seconds on the clock,
    `max_iterations` or `max_evaluations` (a number, or a formula such as "1000 n^2"), or at a value
    of `target` or less. Given no limit, one with no end of its own takes 4.5 ms per operation, from
    1 s to 30 s. With `wall_time`, auto and exact use all cores, unless `workers` is given. Ctrl-C
    raises a KeyboardInterrupt whose `result` has the best order.

    `on_improvement(order, value)` is called with each better order, on the search's time. With
    several workers, the calls come from their threads, one at a time.
    """
    shop = shop_to_price(instance, "solve")
    if on_improvement is not None and not callable(on_improvement):
        raise InputError("on_improvement must be a function of an order and its value")

    def report(order: list[int], ticks: int) -> None:
        assert on_improvement is not None
        on_improvement(np.array(order, np.int64), shop.value_in_units(ticks))

    try:
        solution = solver(algorithm, params, wall_time, max_evaluations, first)(
            shop,
            seed=seed,
            start=start,
            time_limit=time_limit,
            target=target,
            max_iterations=max_iterations,
            on_improvement=None if on_improvement is None else report,
        )
    except Interrupted as interrupted:
        raise SolveInterrupted(result_of(shop, interrupted.solution)) from None
    return result_of(shop, solution)


def descend(
    instance: Instance,
    order: ArrayLike,
    *,
    k1: int = 4,
    pivot: str = "first",
    scan: str = "restart",
) -> Result:
    """One descent of `ls` to a local optimum. With k1=1 it makes insertions only."""
    shop_to_price(instance, "descend")
    return solve(instance, "ls", start=order, k1=k1, max_descents=1, pivot=pivot, scan=scan)
