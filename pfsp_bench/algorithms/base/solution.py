"""What a search gives back. The public `Result` is this in the instance's units."""

import math
from dataclasses import dataclass

from pfsp_bench.algorithms.base.monitor import SearchMonitor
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


def checked_solution(shop: Shop, monitor: SearchMonitor, stop_reason: str) -> Solution:
    """The monitor's best order, evaluated again by code that no kernel's search uses."""
    cpu_seconds, value = monitor.elapsed, value_ticks(shop, monitor.order)
    bound = max(monitor.lower_bound, shop.simple_bound)
    if value != monitor.value or value < bound:
        raise RuntimeError(f"the search claims {monitor.value} and {bound} for an order of {value}")
    return Solution(
        monitor.order,
        value,
        bound,
        cpu_seconds,
        monitor.iterations,
        stop_reason,
        repeatable=not monitor.clocked and stop_reason != "interrupted",
        trace=tuple(monitor.trace),
        evaluations=monitor.evaluations if monitor.counts_evaluations else None,
        evaluation_trace=tuple(monitor.evaluation_trace),
    )
