"""Osman and Potts's simulated annealing."""

from dataclasses import dataclass

from pfsp_bench.algorithms.base.algorithm import LARGEST, Algorithm, parameter
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.kernels import scalar
from pfsp_bench.problem.shop import Shop


@dataclass(frozen=True)
class Annealing(Algorithm):
    """Our reconstruction of simulated annealing (Osman and Potts 1989), not their program.
    An iteration is a move that is tried."""

    steps: int = parameter(
        10_000, "moves in the first cooling; each next one has twice as many", within=(2, LARGEST)
    )

    ends_by_itself = False
    counts_evaluations = True

    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        monitor.lower_bound = shop.simple_bound
        # They cool from a fifth of the mean time to 1, on times that average 50. Taking the last
        # as a fiftieth of the mean makes the search the same in any unit.
        mean = float(shop.ticks.mean()) or 1.0
        scalar.anneal(
            shop.ticks, monitor, start, seed, first=mean / 5, last=mean / 50, steps=self.steps
        )
