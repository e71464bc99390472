"""Taillard's tabu search."""

from dataclasses import dataclass

from pfsp_bench.algorithms.base.algorithm import Algorithm, parameter
from pfsp_bench.algorithms.base.first_orders import begin_with_neh
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.errors import InputError
from pfsp_bench.kernels import vector
from pfsp_bench.problem.shop import Shop


@dataclass(frozen=True)
class Tabu(Algorithm):
    """Tabu search after Taillard (1990), from NEH's order. An iteration is a move."""

    pivot: str = parameter(
        "best", "the best move, or the first that improves", within=("best", "first")
    )
    shortest: int = parameter(7, "recent makespans that are tabu at first", within=(1, 10_000))
    longest: int = parameter(100, "and at last", within=(1, 10_000))
    growth: int = parameter(1000, "moves over which that list grows", within=(1, 10**9))

    ends_by_itself = False

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.shortest > self.longest:
            raise InputError(f"shortest is {self.shortest}, but longest is only {self.longest}")

    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        monitor.lower_bound = shop.simple_bound
        begin_with_neh(shop, monitor, start)
        monitor.check()
        vector.tabu_search(
            shop.ticks,
            monitor,
            monitor.order,
            seed,
            take_first=self.pivot == "first",
            shortest=self.shortest,
            longest=self.longest,
            growth=self.growth,
        )
