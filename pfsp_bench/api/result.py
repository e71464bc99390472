"""What a search gives back."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from pfsp_bench.algorithms.watch import Watch
from pfsp_bench.problem import Instance, Ints, frozen, makespan_ticks


@dataclass(frozen=True, eq=False)
class Result:
    """Makespans and bounds are in the instance's units, and ints where its times are whole."""

    order: Ints  # job indices from 0
    makespan: float
    lower_bound: float  # no order is shorter
    optimal: bool  # proven: the makespan is the lower bound
    cpu_seconds: float
    iterations: int
    stop_reason: str  # done, iterations, target, optimal, time or interrupted
    repeatable: bool  # no clock had a say, so the same call gives the same order
    trace: tuple[tuple[float, float], ...] = field(
        repr=False
    )  # (CPU seconds, makespan) of each gain
    _ticks: int = field(repr=False)
    _bound_ticks: int = field(repr=False)
    _trace_ticks: tuple[tuple[float, int], ...] = field(repr=False)

    @property
    def gap(self) -> float:
        """The most, in percent, by which the makespan can exceed the optimum."""
        return 0.0 if self.optimal else 100 * (self._ticks - self._bound_ticks) / self._bound_ticks

    @classmethod
    def _of(cls, instance: Instance, watch: Watch, stop_reason: str) -> Self:
        cpu_seconds, ticks = watch.elapsed, makespan_ticks(instance, watch.order)
        bound = max(watch.lower_bound, instance._simple_bound)
        if ticks != watch.makespan or ticks < bound:
            raise RuntimeError(
                f"the search claims {watch.makespan} and {bound} for an order of {ticks}"
            )
        return cls(
            order=frozen(np.array(watch.order, np.int64)),
            makespan=instance._in_units(ticks),
            lower_bound=instance._in_units(bound),
            optimal=ticks == bound,
            cpu_seconds=cpu_seconds,
            iterations=watch.iterations,
            stop_reason=stop_reason,
            repeatable=not watch.clocked and stop_reason != "interrupted",
            trace=tuple((seconds, instance._in_units(value)) for seconds, value in watch.trace),
            _ticks=ticks,
            _bound_ticks=bound,
            _trace_ticks=tuple(watch.trace),
        )


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a search. `result` has the best order until then."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result
