"""Iterated greedy."""

from dataclasses import dataclass

from pfsp_bench.algorithms.common.algorithm import LARGEST, Algorithm, parameter
from pfsp_bench.algorithms.common.starts import begin_with_neh
from pfsp_bench.algorithms.common.watch import Watch
from pfsp_bench.kernels import vector
from pfsp_bench.problem.shop import Ints, Shop


@dataclass(frozen=True)
class IteratedGreedy(Algorithm):
    """Iterated greedy with pair moves, from NEH's order. An iteration is one rebuild."""

    destroy: int = parameter(1, "jobs removed in an iteration", within=(1, LARGEST))
    temperature: float = parameter(0.9, "factor on a tenth of the mean time", within=(0, 1000))

    ends_by_itself = False

    def search(self, shop: Shop, watch: Watch, seed: int, start: list[int] | None) -> None:
        watch.lower_bound = shop.simple_bound
        begin_with_neh(shop, watch, start)
        self.improve(shop.ticks, watch, seed)

    def improve(self, times: Ints, watch: Watch, seed: int) -> None:
        """Go on from the watch's order."""
        watch.check()
        vector.iterated_greedy(
            times,
            watch,
            watch.order,
            seed,
            destroy=self.destroy,
            temperature=self.temperature,
        )
