"""The paper's method."""

import math
from dataclasses import dataclass

from pfsp_bench.algorithms.base.algorithm import LARGEST, Algorithm, parameter
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.errors import InputError
from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import Descent
from pfsp_bench.problem.shop import Shop

LARGEST_BLOCK = 20


@dataclass(frozen=True)
class LocalSearch(Algorithm):
    """The local search of Huang and Wang (2006). An iteration is a descent."""

    k1: int = parameter(4, "length of a block in the neighbourhood", within=(1, LARGEST))
    k2: int = parameter(6, "length of the block that an escape shuffles", within=(1, LARGEST))
    c1: int = parameter(5, "random insertions in one escape", within=(0, LARGEST))
    max_descents: int = parameter(
        1000,
        "local optima visited at most: Tm; inf searches until the time is up",
        within=(1, math.inf),
    )
    pivot: str = parameter("first", "which better neighbour", within=("first", "best-position"))
    scan: str = parameter("restart", "where to go on after a move", within=("restart", "circular"))
    accept: str = parameter(
        "always", "which optimum an escape perturbs", within=("always", "better")
    )

    takes_rules = True

    @property
    def needs_a_limit(self) -> bool:
        return self.max_descents == math.inf

    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        if LARGEST_BLOCK < self.k1 <= shop.n_jobs:
            raise InputError(
                f"k1 is {self.k1}, but a block's k1! orders limit it to {LARGEST_BLOCK}"
            )
        monitor.max_iterations = min(monitor.max_iterations, self.max_descents)
        settings = Descent(
            self.k1,
            self.k2,
            self.c1,
            take_best=self.pivot == "best-position",
            circular=self.scan == "circular",
            keep_best=self.accept == "better",
        )
        if shop.is_plain:
            vector.local_search(shop.ticks, monitor, start, seed, settings)
        else:
            vector.ruled_local_search(shop.model, monitor, start, seed, settings)
