"""What `solve` gives back."""

from dataclasses import dataclass, field

import numpy as np

from pfsp_bench.algorithms.common.solution import Solution
from pfsp_bench.problem.arrays import frozen
from pfsp_bench.problem.shop import Ints, Shop


@dataclass(frozen=True, eq=False)
class Result:
    """Makespans and bounds are in the instance's units, and ints where its times are whole."""

    order: Ints  # job indices from 0
    makespan: float
    lower_bound: float  # no order is shorter
    optimal: bool  # proven: the makespan is the lower bound
    cpu_seconds: float
    iterations: int
    stop_reason: str  # done, iterations, target, optimal, time, memory or interrupted
    repeatable: bool  # no clock had a say, so the same call gives the same order
    # The CPU seconds and the makespan of each gain.
    trace: tuple[tuple[float, float], ...] = field(repr=False)
    gap: float  # the most, in percent, by which the makespan can exceed the optimum


def result_of(shop: Shop, solution: Solution) -> Result:
    return Result(
        order=frozen(np.array(solution.order, np.int64)),
        makespan=shop.in_units(solution.value),
        lower_bound=shop.in_units(solution.lower_bound),
        optimal=solution.optimal,
        cpu_seconds=solution.cpu_seconds,
        iterations=solution.iterations,
        stop_reason=solution.stop_reason,
        repeatable=solution.repeatable,
        trace=tuple((seconds, shop.in_units(value)) for seconds, value in solution.trace),
        gap=solution.gap,
    )
