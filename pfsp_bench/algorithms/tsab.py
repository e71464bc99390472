"""Nowicki and Smutnicki's tabu search."""

from dataclasses import dataclass

from pfsp_bench.algorithms.base.algorithm import LARGEST, Algorithm, parameter
from pfsp_bench.algorithms.base.first_orders import begin_with_neh
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.kernels import vector
from pfsp_bench.problem.shop import Shop


@dataclass(frozen=True)
class Tsab(Algorithm):
    """Our reconstruction of TSAB (Nowicki and Smutnicki 1996), not their program.
    An iteration is a move."""

    tabu_pairs: int = parameter(8, "pairs of jobs that may not change places", within=(1, 64))
    landmarks: int = parameter(5, "best orders that it can jump back to", within=(1, 1000))
    patience: int = parameter(2000, "moves without a record before a jump", within=(1, LARGEST))
    restarts: int = parameter(0, "new searches once no jump is left", within=(0, LARGEST))

    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        monitor.lower_bound = shop.simple_bound
        begin_with_neh(shop, monitor, start)
        monitor.check()
        vector.tsab(
            shop.ticks,
            monitor,
            monitor.order,
            seed,
            reach=_reach(shop),
            list_length=self.tabu_pairs,
            landmarks=self.landmarks,
            patience=self.patience,
            restarts=self.restarts,
        )


def _reach(shop: Shop) -> float:
    """The share of the next block that a job may enter. Long blocks need less."""
    if shop.n_jobs > 3 * shop.n_machines:
        return 0.0
    return 0.5 if shop.n_jobs > 2 * shop.n_machines else 1.0
