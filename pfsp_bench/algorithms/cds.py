"""The rule of Campbell, Dudek and Smith."""

from dataclasses import dataclass

from pfsp_bench.algorithms.base.algorithm import Algorithm
from pfsp_bench.algorithms.base.first_orders import evaluate
from pfsp_bench.algorithms.base.johnson import johnson_order
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.problem.shop import Shop


@dataclass(frozen=True)
class Cds(Algorithm):
    """Campbell, Dudek and Smith (1970): the best of m - 1 two-machine orders."""

    takes_start = False
    counts_evaluations = True

    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        firsts, lasts = shop.ticks.cumsum(axis=1), shop.ticks[:, ::-1].cumsum(axis=1)
        for k in range(max(1, shop.n_machines - 1)):
            if k:
                monitor.check()
            evaluate(shop, monitor, johnson_order(firsts[:, k], lasts[:, k]).tolist())
            monitor.count(0, 1)
