"""What `solve` gives back."""

from dataclasses import dataclass, field

import numpy as np

from pfsp_bench.algorithms.base.solution import Solution
from pfsp_bench.problem.arrays import frozen
from pfsp_bench.problem.evaluation import makespan_ticks
from pfsp_bench.problem.shop import Ints, Shop


@dataclass(frozen=True, eq=False)
class Result:
    """Numbers are in the instance's units, and ints where all that matters is whole."""

    order: Ints  # job indices from 0
    makespan: float
    lower_bound: float  # no order has a lower value
    optimal: bool  # proven: the value is the lower bound
    cpu_seconds: float
    iterations: int
    stop_reason: str  # done, iterations, evaluations, target, optimal, time, memory or interrupted
    repeatable: bool  # no clock had a say, so the same call gives the same order
    # The CPU seconds and the value of each gain.
    trace: tuple[tuple[float, float], ...] = field(repr=False)
    gap: float  # the most, in percent, by which the value can exceed the optimum
    value: float  # of the instance's objective
    evaluations: int | None = None  # the orders that were priced, if the algorithm counts them
    # The evaluations until each gain, and its value.
    evaluation_trace: tuple[tuple[int, float], ...] = field(default=(), repr=False)


def result_of(shop: Shop, solution: Solution) -> Result:
    return Result(
        order=frozen(np.array(solution.order, np.int64)),
        value=shop.value_in_units(solution.value),
        makespan=shop.in_units(makespan_ticks(shop, solution.order)),
        lower_bound=shop.value_in_units(solution.lower_bound),
        optimal=solution.optimal,
        cpu_seconds=solution.cpu_seconds,
        iterations=solution.iterations,
        stop_reason=solution.stop_reason,
        repeatable=solution.repeatable,
        trace=tuple((seconds, shop.value_in_units(value)) for seconds, value in solution.trace),
        gap=solution.gap,
        evaluations=solution.evaluations,
        evaluation_trace=tuple(
            (count, shop.value_in_units(value)) for count, value in solution.evaluation_trace
        ),
    )
