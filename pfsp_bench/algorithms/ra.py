"""Dannenbring's rule."""

from dataclasses import dataclass

from pfsp_bench.algorithms.base.algorithm import Algorithm
from pfsp_bench.algorithms.base.first_orders import evaluate
from pfsp_bench.algorithms.base.johnson import rapid_access_order
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.problem.shop import Shop


@dataclass(frozen=True)
class RapidAccess(Algorithm):
    """Dannenbring's rapid access (1977): Johnson's rule on two weighted sums."""

    takes_start = False
    counts_evaluations = True

    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        evaluate(shop, monitor, rapid_access_order(shop.ticks).tolist())
        monitor.count(0, 1)
