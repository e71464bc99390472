"""The branch and bound by itself."""

import math
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from pfsp_bench.algorithms.base.algorithm import LARGEST, MOST_WORKERS, Algorithm, parameter
from pfsp_bench.algorithms.base.first_orders import begin_at_once, begin_with_neh
from pfsp_bench.algorithms.base.monitor import SearchMonitor, Stop
from pfsp_bench.algorithms.base.thread_team import ThreadTeam
from pfsp_bench.algorithms.bounds.proof import Proof
from pfsp_bench.algorithms.bounds.tours import is_a_tour
from pfsp_bench.algorithms.ig import IteratedGreedy
from pfsp_bench.problem import units
from pfsp_bench.problem.shop import Shop

_POLISH_PER_OPERATION = 20_000  # work of iterated greedy on NEH's order
_MOST_POLISH = 30_000_000


@dataclass(frozen=True)
class Exact(Algorithm):
    """Branch and bound, with a lower bound that rises until it proves an order optimal.
    An iteration is a round of work."""

    workers: int = parameter(
        1, "cores; the time limit is their CPU time together", within=(1, MOST_WORKERS)
    )
    bound: float = parameter(0.0, "if above 0, stop on proving this bound", within=(0, LARGEST))

    takes_rules = True

    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        monitor.lower_bound = shop.simple_bound
        if start is not None or is_a_tour(shop):  # a tour's search finds good orders by itself
            begin_at_once(shop, monitor, start)
        else:
            begin_with_neh(shop, monitor)
            _polish(shop, monitor, seed)
        monitor.check()
        with ThreadTeam(self.workers, monitor) as team:
            goal = self._goal(shop)
            if self.bound and shop.is_plain and monitor.max_iterations == math.inf:
                _try_without_orders(Proof(shop, team, goal), monitor)
            proof = Proof(shop, team, goal, is_fixed=True)
            proof.advance(monitor)
        if proof.is_too_large:
            raise Stop("memory")

    def _goal(self, shop: Shop) -> float:
        if not self.bound:
            return math.inf
        return math.ceil(units.denoise(Decimal(str(self.bound))).scaleb(shop.value_decimals))


def _try_without_orders(proof: Proof, monitor: SearchMonitor) -> None:
    """The faster search settles most bounds. If it meets a better order, its work is dropped,
    so that the fixed search finds the order that it always has."""
    trial = monitor.fork()
    trial.on_improvement, trial.target = None, int(monitor.value) - 1
    try:
        with suppress(Stop):
            proof.advance(trial)
    finally:
        if trial.value == monitor.value:
            monitor.merge(trial)
            monitor.count(0, trial.iterations)
    monitor.check()


def _polish(shop: Shop, monitor: SearchMonitor, seed: int) -> None:
    part = monitor.fork(min(_POLISH_PER_OPERATION * shop.ticks.size, _MOST_POLISH))
    try:
        ThreadTeam().run([lambda part: IteratedGreedy().improve(shop, part, seed)], [part])
    finally:
        monitor.merge(part)
