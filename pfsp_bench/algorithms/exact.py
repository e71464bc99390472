"""The branch and bound by itself."""

import math
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from pfsp_bench.algorithms.base.algorithm import LARGEST, MOST_WORKERS, Algorithm, parameter
from pfsp_bench.algorithms.base.first_orders import begin_at_once, begin_with_neh
from pfsp_bench.algorithms.base.monitor import Stop, Watch
from pfsp_bench.algorithms.base.thread_team import Crew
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

    def search(self, shop: Shop, watch: Watch, seed: int, start: list[int] | None) -> None:
        watch.lower_bound = shop.simple_bound
        if start is not None or is_a_tour(shop):  # a tour's search finds good orders by itself
            begin_at_once(shop, watch, start)
        else:
            begin_with_neh(shop, watch)
            _polish(shop, watch, seed)
        watch.check()
        with Crew(self.workers, watch) as crew:
            goal = self._goal(shop)
            if self.bound and shop.is_plain and watch.max_iterations == math.inf:
                _try_without_orders(Proof(shop, crew, goal), watch)
            proof = Proof(shop, crew, goal, is_fixed=True)
            proof.advance(watch)
        if proof.is_too_large:
            raise Stop("memory")

    def _goal(self, shop: Shop) -> float:
        if not self.bound:
            return math.inf
        return math.ceil(units.denoise(Decimal(str(self.bound))).scaleb(shop.value_decimals))


def _try_without_orders(proof: Proof, watch: Watch) -> None:
    """The faster search settles most bounds. If it meets a better order, its work is dropped,
    so that the fixed search finds the order that it always has."""
    trial = watch.fork()
    trial.on_improvement, trial.target = None, int(watch.value) - 1
    try:
        with suppress(Stop):
            proof.advance(trial)
    finally:
        if trial.value == watch.value:
            watch.merge(trial)
            watch.count(0, trial.iterations)
    watch.check()


def _polish(shop: Shop, watch: Watch, seed: int) -> None:
    part = watch.fork(min(_POLISH_PER_OPERATION * shop.ticks.size, _MOST_POLISH))
    try:
        Crew().run([lambda part: IteratedGreedy().improve(shop, part, seed)], [part])
    finally:
        watch.merge(part)
