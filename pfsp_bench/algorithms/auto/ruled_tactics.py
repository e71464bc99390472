"""The tactics of `auto` under rules. RuledTuning explains their constants."""

import math
from random import Random

import numpy as np

from pfsp_bench.algorithms.auto.segment_annealing import anneal, can_anneal
from pfsp_bench.algorithms.auto.tactic import Setting, Tactic
from pfsp_bench.algorithms.auto.tuning import RuledTuning
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.base.thread_team import Slice
from pfsp_bench.algorithms.beams.forward_beam import ForwardBeam, has_a_mirror_image
from pfsp_bench.algorithms.beams.forward_guide import idle_around
from pfsp_bench.algorithms.beams.forward_tuning import FORWARD_TUNINGS, ForwardTuning
from pfsp_bench.algorithms.beams.window import Window
from pfsp_bench.algorithms.bounds.tours import is_a_tour
from pfsp_bench.algorithms.ig import unit_of_temperature
from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import GreedyParams
from pfsp_bench.problem.shop import Shop

_SCALED = (
    "lag",
    "focus",
    "evenness",
    "spread",
    "size",
    "cost",
    "softness",
    "forecast",
    "weight_fade",
)
_FRESH_PASSES = 3  # after the first, that keep no head
_SHIFTED = "long_jobs", "uneven_jobs", "rising_jobs"


def kind_of(shop: Shop) -> str:
    """The kind of problem, of those that a guide was fitted on, that is nearest."""
    model = shop.model
    if not model.is_sum:
        return "setups" if model.has_setups or shop.rules.flow == "buffered" else "blocking"
    is_mixed = model.has_setups or any(model.release) or shop.rules.flow != "buffered"
    return "mixed" if is_mixed else shop.rules.objective


def _greedy_params(shop: Shop, tuning: RuledTuning, random: Random) -> GreedyParams:
    return GreedyParams(
        destroy=max(2, round(tuning.destroy * random.uniform(0.6, 1.4))),
        adjacent=tuning.adjacent,
        temperature=tuning.temperature * unit_of_temperature(shop),
    )


class Annealing(Tactic):
    """Annealing from the best order. With few jobs, it begins hot enough to forget that order."""

    def share(self, monitor: SearchMonitor, settled: float) -> float:
        tuning = self.tuning.ruled
        smallness = tuning.annealing_jobs / self.shop.n_jobs
        return (1 - settled) * math.pow(smallness, tuning.annealing_steepness)

    def plan(self, work: float, random: Random) -> Slice:
        tuning, seed = self.tuning.ruled, random.getrandbits(63)
        warmth = tuning.annealing_jobs / max(self.shop.n_jobs, tuning.warmest_jobs)
        usual = tuning.annealing
        cooling = usual._replace(hot=warmth * usual.hot, cold=warmth * usual.cold)

        def run(part: SearchMonitor) -> None:
            part.max_work = work
            anneal(self.shop, part, seed, cooling)

        return run


class RuledGreedy(Tactic):
    """Iterated greedy from the best order or, with few jobs, from where it last stood."""

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._walk: list[int] = []

    def share(self, monitor: SearchMonitor, settled: float) -> float:
        tuning = self.tuning.ruled
        return tuning.greedy_share * max(1.0, (tuning.few_jobs / self.shop.n_jobs) ** 2)

    def plan(self, work: float, random: Random) -> Slice:
        tuning = self.tuning.ruled
        seed, params = random.getrandbits(63), _greedy_params(self.shop, tuning, random)
        walk = None
        if self.shop.n_jobs <= tuning.walk_jobs:
            walk = self._walk = list(self._walk)  # a copy, since slices run side by side
            params["temperature"] = tuning.walk_temperature * unit_of_temperature(self.shop)

        def run(part: SearchMonitor) -> None:
            part.max_work = work
            vector.ruled_greedy(self.shop.model, part, walk or part.order, seed, params, walk)

        return run


class ForwardPasses(Tactic):
    """A beam pass, then a polish. The guide varies from pass to pass.

    A pass builds a good beginning, and a poor end from the jobs that are left over. So for a
    makespan it keeps the end of the best order, and every other pass runs backwards if it can.
    """

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self.beam = ForwardBeam(self.shop, self.memory_mb)
        self._blame = np.zeros(self.shop.n_jobs)
        self._passes = self._planned = 0
        self._has_a_mirror_image = has_a_mirror_image(self.shop)

    def share(self, monitor: SearchMonitor, settled: float) -> float:
        return 1

    def wide_pass_work(self, monitor: SearchMonitor, affordable: float) -> float:
        """How much of the work that the time left affords is to go into one pass now."""
        tuning = self.tuning.ruled
        least = tuning.wide_pass_jobs if self.shop.model.is_sum else tuning.wide_pass_makespan_jobs
        is_wanted = self.shop.n_jobs >= least and not is_a_tour(self.shop)
        return tuning.wide_pass_part * affordable if is_wanted else 0

    def plan(self, work: float, random: Random, *, is_varied: bool = True) -> Slice:
        tuning, guide = self.tuning.ruled, FORWARD_TUNINGS[kind_of(self.shop)]
        if is_varied and self.spent:
            guide = _varied(guide, tuning.jitter, random)
        seed, params = random.getrandbits(63), _greedy_params(self.shop, tuning, random)
        params["temperature"] *= tuning.polish_temperature
        work = max(work, 4 * self.beam.least_work)
        blame = tuning.learning * self._blame * self._passes / (self._passes + 2)
        backwards = self._has_a_mirror_image and self._planned % 2 == 1
        head, tail = self._kept_ends(random, may_keep_head=is_varied)
        head, tail = (tail, head) if backwards else (head, tail)
        self._planned += 1

        def run(part: SearchMonitor) -> None:
            window = Window(part.order, head, self.shop.n_jobs - tail)
            part.forget()
            self.beam.run(part, window, work, guide, blame, backwards=backwards)
            if can_anneal(self.shop):
                part.max_work = part.work + tuning.annealing_polish * work
                anneal(self.shop, part, seed, tuning.polish_cooling)
            else:
                part.max_work = part.work + tuning.polish * work
                vector.ruled_greedy(self.shop.model, part, part.order, seed, params)

        return run

    def _kept_ends(self, random: Random, *, may_keep_head: bool) -> tuple[int, int]:
        """How many of the best order's first and last jobs stay, as the pass sees them."""
        tuning, n_jobs = self.tuning.ruled, self.shop.n_jobs
        if self.shop.model.is_sum or not self._planned:
            return 0, 0
        share = random.uniform(tuning.least_tail, tuning.most_tail)
        tail = min(n_jobs // 3, round(share * (self.shop.n_machines + 4)))
        if may_keep_head and self._planned > _FRESH_PASSES and random.random() < tuning.head_chance:
            return int((n_jobs - tail) * random.random() * min(tuning.most_head, 1)), tail
        return 0, tail

    def review(self, part: SearchMonitor, monitor: SearchMonitor) -> None:
        super().review(part, monitor)
        if part.order and not self.shop.model.is_sum:
            self._passes += 1
            news = idle_around(self.shop, part.order) - self._blame
            self._blame += news / min(self._passes, self.tuning.ruled.memory)


def _varied(guide: ForwardTuning, jitter: float, random: Random) -> ForwardTuning:
    scaled = {
        name: getattr(guide, name) * (1 + random.uniform(-jitter, jitter)) for name in _SCALED
    }
    shifted = {name: getattr(guide, name) + random.uniform(-jitter, jitter) for name in _SHIFTED}
    return guide._replace(**scaled, **shifted)
