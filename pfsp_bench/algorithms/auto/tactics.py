"""The tactics of `auto` for the plain makespan. AutoTuning explains their constants."""

import math
from random import Random

from pfsp_bench.algorithms.auto.tactic import Setting, Tactic
from pfsp_bench.algorithms.common.crew import Crew, Slice
from pfsp_bench.algorithms.common.idle_beam import idle_pass
from pfsp_bench.algorithms.common.lookahead import Lookahead, Variation
from pfsp_bench.algorithms.common.pace import node_work, widest
from pfsp_bench.algorithms.common.proof import Proof
from pfsp_bench.algorithms.common.starts import begin_with_neh
from pfsp_bench.algorithms.common.tours import is_a_tour
from pfsp_bench.algorithms.common.watch import Watch
from pfsp_bench.algorithms.ig import IteratedGreedy
from pfsp_bench.problem.shop import Ints

_WIDEST_VARIATION = 5
_OVERBOOKING = 1.6  # a pass narrows if it runs late, but cannot widen, so it is planned too wide


def jobs_differ_in_size(times: Ints) -> bool:
    """Whether a job's times are correlated. Beam search then does badly, and insertion well."""
    centred = times - times.mean(axis=0)
    return bool(times.shape[1] * centred.mean(axis=1).var() > 4 * centred.var())  # 1 if independent


class Greedy(Tactic):
    """Iterated greedy from the best order."""

    def share(self, watch: Watch, settled: float) -> float:
        return self.tuning.greedy_share * max(1.0, (self.tuning.few_jobs / self.shop.n_jobs) ** 3)

    def plan(self, work: float, random: Random) -> Slice:
        seed, temperature = random.getrandbits(63), self.tuning.temperature
        searches = [IteratedGreedy(1, temperature)]
        if self.shop.n_jobs < self.tuning.kick_jobs:
            searches += [IteratedGreedy(1, 2 * temperature), IteratedGreedy(2, temperature)]

        def run(part: Watch) -> None:
            part.max_work = work
            searches[seed % len(searches)].improve(self.shop, part, seed)

        return run


class FreshBeams(Tactic):
    """A lookahead pass from scratch, then a short polish. Its settings vary around the best so far,
    since the first few jobs that a pass picks often decide its result."""

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self.lookahead = Lookahead(self.times, self.memory_mb, self.tuning.lookahead)
        self._tolerance = self.tuning.beam_tolerance
        if jobs_differ_in_size(self.times):
            self._tolerance = self.tuning.correlated_tolerance
        self._tried: list[tuple[float, Variation]] = []
        self._planned: list[Variation] = []

    def is_competitive(self, watch: Watch) -> bool:
        recent = [value for value, _ in self._tried[-6:]]
        return not recent or min(recent) <= (1 + self._tolerance) * watch.value

    def share(self, watch: Watch, settled: float) -> float:
        return 1 if self.is_competitive(watch) else self.tuning.lagging_beam_share

    def plan(self, work: float, random: Random, *, is_varied: bool = True) -> Slice:
        jitter = self.tuning.jitter if is_varied and self._tried else 0
        moved = (value + random.uniform(-jitter, jitter) for value in self._centre())
        variation = Variation(*(min(max(x, -_WIDEST_VARIATION), _WIDEST_VARIATION) for x in moved))
        seed = random.getrandbits(63)
        self._planned.append(variation)

        def run(part: Watch) -> None:
            upper_bound = int(part.value)
            part.forget()
            self.lookahead.run(part, upper_bound, work, variation, share=0.94)
            if part.order:
                part.max_work = part.work + self.tuning.polish * work
                polish = IteratedGreedy(temperature=self.tuning.polish_temperature)
                polish.improve(self.shop, part, seed)

        return run

    def wide_pass_work(self, watch: Watch, affordable: float) -> float:
        """How much of the work that the time left affords is to go into one pass now."""
        tuning, work = self.tuning, _OVERBOOKING * affordable
        is_wanted = (
            self.lookahead.focus < tuning.wide_pass_focus
            and self.shop.n_jobs >= tuning.wide_pass_jobs
        )
        is_due = watch.elapsed > tuning.wide_pass_after * watch.time_limit
        is_loose = not _is_within(watch, tuning.wide_pass_gap)
        fits_memory = work <= 2 * self.lookahead.most_work
        return (
            work
            if is_wanted and is_due and is_loose and fits_memory and self.is_competitive(watch)
            else 0
        )

    def _centre(self) -> Variation:
        """The mean of the best four of the last sixteen."""
        if len(self._tried) < 4:
            return Variation()
        best = [variation for _, variation in sorted(self._tried[-16:])[:4]]
        return Variation(*(math.fsum(values) / len(best) for values in zip(*best, strict=True)))

    def review(self, part: Watch, watch: Watch) -> None:
        super().review(part, watch)
        self.spent += self.lookahead.least_work  # so that a pass that cannot run is not free
        self._tried.append((part.value, self._planned.pop(0)))


class GapBeams(Tactic):
    """Passes with the gap guide, which do well where the lower bound is nearly tight."""

    runs_alone = True

    def share(self, watch: Watch, settled: float) -> float:
        if not _is_within(watch, self.tuning.gap_beam_gap):
            return 0
        if self.is_gaining(watch):
            return self.tuning.gaining_gap_beam_share
        return self.tuning.gap_beam_share

    def plan(self, work: float, random: Random) -> Slice:
        width = min(1 + int(work / node_work(self.times).sum()), widest(self.times, self.memory_mb))

        def run(part: Watch) -> None:
            part.count(int(work / 4), 0)  # a pass can die at once, and must still cost something
            idle_pass(self.times, part, width, "gap")

        return run


class Proving(Tactic):
    """The exact search. It gets most of the work once a small instance has stopped improving."""

    runs_alone = True

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._proof = Proof(self.shop, Crew())

    def share(self, watch: Watch, settled: float) -> float:
        tuning, n_jobs = self.tuning, self.shop.n_jobs
        if self._proof.is_too_large:
            return 0
        if not self.shop.is_plain:
            return self._share_under_rules(settled)
        is_in_reach = n_jobs <= tuning.reach_jobs or _is_within(watch, tuning.reach_gap)
        if n_jobs <= tuning.small_jobs and settled > tuning.small_settled:
            return tuning.small_share if is_in_reach or watch.work > tuning.small_patience else 1
        if is_in_reach and settled > tuning.reach_settled:
            return tuning.settled_reach_share
        is_early = self.spent < tuning.early_work and _is_within(watch, tuning.early_gap)
        if is_early and n_jobs <= tuning.early_jobs:
            return tuning.early_share
        return tuning.reach_share if is_in_reach else tuning.proof_share

    def _share_under_rules(self, settled: float) -> float:
        """Its bounds are weak there, except for a tour."""
        tuning = self.tuning.ruled
        if is_a_tour(self.shop):
            return tuning.tour_share if self.spent < tuning.tour_work * self.shop.n_jobs**2 else 1
        if self.shop.n_jobs <= tuning.provable_jobs:
            return tuning.settled_proof_share if settled > tuning.settled else 1
        return tuning.proof_share

    def plan(self, work: float, random: Random) -> Slice:
        def run(part: Watch) -> None:
            part.max_work = work
            self._proof.advance(part)

        return run


class Insertion(Tactic):
    """NEH, once: first if jobs differ in size, else when it has become cheap."""

    runs_alone = True

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._due = 0 if jobs_differ_in_size(self.times) else 4 * len(self.times) * self.times.size

    def share(self, watch: Watch, settled: float) -> float:
        return math.inf if not self.spent and watch.work >= self._due else 0

    def plan(self, work: float, random: Random) -> Slice:
        return lambda part: begin_with_neh(self.shop, part)


def _is_within(watch: Watch, gap: float) -> bool:
    return watch.value < (1 + gap) * watch.lower_bound
