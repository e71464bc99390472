"""The branch and bound by itself."""

import math
from dataclasses import dataclass
from decimal import Decimal

from pfsp_bench import units
from pfsp_bench.algorithms.base import LARGEST, Algorithm, parameter
from pfsp_bench.algorithms.crew import Crew
from pfsp_bench.algorithms.ig import IteratedGreedy
from pfsp_bench.algorithms.neh import begin
from pfsp_bench.algorithms.proof import Proof
from pfsp_bench.algorithms.watch import Stop, Watch
from pfsp_bench.problem import Instance

_POLISH_PER_OPERATION = 20_000  # work of iterated greedy on NEH's order
_MOST_POLISH = 30_000_000


@dataclass(frozen=True)
class Exact(Algorithm):
    """Branch and bound, with a lower bound that rises until it proves an order optimal.
    An iteration is a round of work."""

    workers: int = parameter(1, "cores; the time limit is their CPU time together", within=(1, 256))
    bound: float = parameter(0.0, "if above 0, stop on proving this bound", within=(0, LARGEST))

    def search(self, instance: Instance, watch: Watch, seed: int, start: list[int] | None) -> None:
        if self.workers > 1:
            watch.count_all_threads()
        watch.lower_bound = instance._simple_bound
        begin(instance, watch, start)
        if start is None:
            _polish(instance, watch, seed)
        watch.check()
        with Crew(self.workers) as crew:
            proof = Proof(instance._ticks, crew, self._goal(instance))
            proof.advance(watch)
        if proof.is_too_large:
            raise Stop("memory")

    def _goal(self, instance: Instance) -> float:
        if not self.bound:
            return math.inf
        return math.ceil(units.denoise(Decimal(str(self.bound))).scaleb(instance._decimals))


def _polish(instance: Instance, watch: Watch, seed: int) -> None:
    part = watch.fork(min(_POLISH_PER_OPERATION * instance._ticks.size, _MOST_POLISH))
    try:
        Crew(1).run([lambda part: IteratedGreedy().improve(instance._ticks, part, seed)], [part])
    finally:
        watch.merge(part)
