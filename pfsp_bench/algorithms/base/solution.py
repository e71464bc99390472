"""What a search gives back. The public `Result` is this in the instance's units."""

import math
from dataclasses import dataclass

from pfsp_bench.algorithms.base.monitor import Watch
from pfsp_bench.problem.evaluation import value_ticks
from pfsp_bench.problem.shop import Shop


@dataclass(frozen=True)
class Solution:
    """Values and bounds are in ticks."""

    order: list[int]
    value: int
    lower_bound: int
    cpu_seconds: float
    iterations: int
    stop_reason: str
    repeatable: bool
    trace: tuple[tuple[float, int], ...]
    evaluations: int | None
    evaluation_trace: tuple[tuple[int, int], ...]

    @property
    def optimal(self) -> bool:
        return self.value == self.lower_bound

    @property
    def gap(self) -> float:
        if self.optimal:
            return 0.0
        return (
            100 * (self.value - self.lower_bound) / self.lower_bound
            if self.lower_bound
            else math.inf
        )


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `solution` has the best order until then."""

    def __init__(self, solution: Solution) -> None:
        super().__init__()
        self.solution = solution


def checked_solution(shop: Shop, watch: Watch, stop_reason: str) -> Solution:
    """The watch's best order, evaluated again by code that no kernel's search uses."""
    cpu_seconds, value = watch.elapsed, value_ticks(shop, watch.order)
    bound = max(watch.lower_bound, shop.simple_bound)
    if value != watch.value or value < bound:
        raise RuntimeError(f"the search claims {watch.value} and {bound} for an order of {value}")
    return Solution(
        watch.order,
        value,
        bound,
        cpu_seconds,
        watch.iterations,
        stop_reason,
        repeatable=not watch.clocked and stop_reason != "interrupted",
        trace=tuple(watch.trace),
        evaluations=watch.evaluations if watch.counts_evaluations else None,
        evaluation_trace=tuple(watch.evaluation_trace),
    )
