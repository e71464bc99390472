"""Palmer's rule."""

from dataclasses import dataclass

import numpy as np

from pfsp_bench.algorithms.base.algorithm import Algorithm
from pfsp_bench.algorithms.base.first_orders import evaluate
from pfsp_bench.algorithms.base.johnson import weighted_sums
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.problem.shop import Shop


@dataclass(frozen=True)
class Palmer(Algorithm):
    """Palmer's slope rule (1965): first the jobs whose times rise most from machine to machine."""

    takes_start = False
    counts_evaluations = True

    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        weights = np.arange(1 - shop.n_machines, shop.n_machines, 2)
        slopes = weighted_sums(shop.ticks, weights)
        evaluate(shop, monitor, np.argsort(-slopes, kind="stable").tolist())
        monitor.count(0, 1)
