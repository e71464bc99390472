"""Iterated greedy."""

from dataclasses import dataclass

from pfsp_bench._ext import kernel
from pfsp_bench.algorithms.base import LARGEST, Algorithm, parameter
from pfsp_bench.algorithms.neh import begin
from pfsp_bench.algorithms.watch import Watch
from pfsp_bench.problem import Instance, Ints


@dataclass(frozen=True)
class IteratedGreedy(Algorithm):
    """Iterated greedy with pair moves, from NEH's order. An iteration is one rebuild."""

    destroy: int = parameter(1, "jobs removed in an iteration", within=(1, LARGEST))
    temperature: float = parameter(0.9, "factor on a tenth of the mean time", within=(0, 1000))

    ends_by_itself = False

    def search(self, instance: Instance, watch: Watch, seed: int, start: list[int] | None) -> None:
        watch.lower_bound = instance._simple_bound
        begin(instance, watch, start)
        self.improve(instance._ticks, watch, seed)

    def improve(self, times: Ints, watch: Watch, seed: int) -> None:
        """Go on from the watch's order."""
        watch.check()
        kernel(
            "iterated_greedy",
            times,
            watch,
            watch.order,
            seed,
            destroy=self.destroy,
            temperature=self.temperature,
        )
