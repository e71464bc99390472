"""The usual first order."""

from dataclasses import dataclass

from pfsp_bench.algorithms.base.algorithm import Algorithm
from pfsp_bench.algorithms.base.first_orders import begin_with_neh
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.problem.shop import Shop


@dataclass(frozen=True)
class Neh(Algorithm):
    """Nawaz, Enscore and Ham (1983): each job in turn at its first best position."""

    takes_start = False
    takes_rules = True

    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        begin_with_neh(shop, monitor)
        monitor.count(0, 1)
