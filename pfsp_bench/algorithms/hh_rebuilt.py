"""The paper's comparator, as far as its abstract allows."""

from dataclasses import dataclass

from pfsp_bench.algorithms.base.algorithm import LARGEST, Algorithm, parameter
from pfsp_bench.algorithms.base.first_orders import begin_with_counted_neh
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.kernels.scalar import hybrid
from pfsp_bench.problem.shop import Shop


@dataclass(frozen=True)
class RebuiltHybrid(Algorithm):
    """Our reconstruction of HH (Wang and Zheng 2003), not their program.
    An iteration is a generation."""

    population: int = parameter(40, "orders in the population", within=(1, 10_000))
    cooling: float = parameter(0.9, "factor on the temperature per generation", within=(0, 0.9999))
    patience: int = parameter(
        30, "cool generations without gain before it stops", within=(1, LARGEST)
    )

    counts_evaluations = True

    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        begin_with_counted_neh(shop, monitor, start)
        monitor.check()
        hybrid(
            shop.ticks,
            monitor,
            monitor.order,
            seed,
            size=self.population,
            cooling=self.cooling,
            patience=self.patience,
        )
