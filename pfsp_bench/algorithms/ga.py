"""Reeves's genetic algorithm."""

from dataclasses import dataclass

from pfsp_bench.algorithms.base.algorithm import Algorithm, parameter
from pfsp_bench.algorithms.base.first_orders import begin_with_counted_neh
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.kernels import scalar
from pfsp_bench.problem.shop import Shop


@dataclass(frozen=True)
class Genetic(Algorithm):
    """Our reconstruction of the genetic algorithm of Reeves (1995), not his program.
    An iteration is a child."""

    population: int = parameter(30, "orders in the population", within=(2, 10_000))
    mutation: float = parameter(0.8, "the first chance of a mutation", within=(0, 1))
    decay: float = parameter(0.99, "factor on that chance per child", within=(0, 1))

    ends_by_itself = False
    counts_evaluations = True

    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        monitor.lower_bound = shop.simple_bound
        begin_with_counted_neh(shop, monitor, start)
        monitor.check()
        scalar.genetic(
            shop.ticks,
            monitor,
            monitor.order,
            seed,
            size=self.population,
            mutation=self.mutation,
            decay=self.decay,
        )
