"""Iterated greedy."""

from dataclasses import dataclass

from pfsp_bench.algorithms.base.algorithm import LARGEST, Algorithm, parameter
from pfsp_bench.algorithms.base.first_orders import begin_with_neh
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import GreedyParams
from pfsp_bench.problem.shop import Shop

_IN_PLACE_OF_PAIRS = 4  # more jobs that are removed under rules, where there are no pair moves


@dataclass(frozen=True)
class IteratedGreedy(Algorithm):
    """Iterated greedy with pair moves, from NEH's order. An iteration is one rebuild."""

    destroy: int = parameter(1, "jobs removed in an iteration", within=(1, LARGEST))
    temperature: float = parameter(0.9, "factor on a tenth of the mean time", within=(0, 1000))

    ends_by_itself = False
    takes_rules = True

    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        monitor.lower_bound = shop.simple_bound
        begin_with_neh(shop, monitor, start)
        self.improve(shop, monitor, seed)

    def improve(self, shop: Shop, monitor: SearchMonitor, seed: int) -> None:
        """Go on from the monitor's order."""
        monitor.check()
        if shop.is_plain:
            vector.iterated_greedy(
                shop.ticks,
                monitor,
                monitor.order,
                seed,
                destroy=self.destroy,
                temperature=self.temperature,
            )
            return
        params = GreedyParams(
            destroy=min(self.destroy + _IN_PLACE_OF_PAIRS, shop.n_jobs),
            adjacent=0.5,
            temperature=self.temperature * unit_of_temperature(shop),
        )
        vector.ruled_greedy(shop.model, monitor, monitor.order, seed, params)


def unit_of_temperature(shop: Shop) -> float:
    """A tenth of the mean time or, for a sum, what that delay to a tenth of the jobs would cost."""
    weight = sum(shop.model.weights) / 10 if shop.model.is_sum else 1
    return weight * int(shop.ticks.sum()) / shop.ticks.size / 10
