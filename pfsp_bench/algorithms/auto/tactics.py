"""The ways in which `auto` can spend a slice of work, and how much of it each deserves."""

import math
from abc import ABC, abstractmethod
from random import Random

from pfsp_bench.algorithms.beam import idle_pass
from pfsp_bench.algorithms.crew import Crew, Slice
from pfsp_bench.algorithms.ig import IteratedGreedy
from pfsp_bench.algorithms.lookahead import Lookahead, Variation
from pfsp_bench.algorithms.neh import begin
from pfsp_bench.algorithms.pace import node_work, widest
from pfsp_bench.algorithms.proof import Proof
from pfsp_bench.algorithms.watch import Watch
from pfsp_bench.problem import Instance, Ints


def jobs_differ_in_size(times: Ints) -> bool:
    """Whether a job's times are correlated. Beam search then does badly, and insertion well."""
    centred = times - times.mean(axis=0)
    return bool(times.shape[1] * centred.mean(axis=1).var() > 4 * centred.var())  # 1 if independent


class Tactic(ABC):
    """Plans and reviews run one at a time, in a fixed order. Only the slices run in parallel."""

    runs_alone = False  # at most one of its slices at a time

    def __init__(self, instance: Instance, memory_mb: float) -> None:
        self.instance, self.times, self.memory_mb = instance, instance._ticks, memory_mb
        self.spent = 0.0
        self.last_gain = 0  # the work of the whole search when this tactic last improved the order

    @abstractmethod
    def share(self, watch: Watch, settled: float) -> float:
        """Its claim on the work. `settled` is the part of the search since the last improvement."""

    @abstractmethod
    def plan(self, work: float, random: Random) -> Slice: ...

    def review(self, part: Watch, watch: Watch) -> None:
        """See a finished slice, before it is merged into the whole."""
        self.spent += part.work
        if part.makespan < watch.makespan:
            self.last_gain = watch.work + part.work

    def is_gaining(self, watch: Watch) -> bool:
        return self.last_gain * 4 > watch.work


class Greedy(Tactic):
    """Iterated greedy from the best order."""

    def share(self, watch: Watch, settled: float) -> float:
        return 0.3 * max(1.0, (70 / self.instance.n_jobs) ** 3)

    def plan(self, work: float, random: Random) -> Slice:
        seed = random.getrandbits(63)
        # With few jobs, the search needs stronger kicks to leave a deep local optimum.
        kicks = [(1, 0.65), (1, 1.3), (2, 0.65)] if self.instance.n_jobs < 100 else [(1, 0.65)]
        search = IteratedGreedy(*kicks[seed % len(kicks)])

        def run(part: Watch) -> None:
            part.max_work = work
            search.improve(self.times, part, seed)

        return run


class FreshBeams(Tactic):
    """A lookahead pass from scratch, then a short polish. Its settings vary around the best so far,
    since the first few jobs that a pass picks often decide its result."""

    def __init__(self, instance: Instance, memory_mb: float) -> None:
        super().__init__(instance, memory_mb)
        self.lookahead = Lookahead(self.times, memory_mb)
        self._tolerance = 1.005 if jobs_differ_in_size(self.times) else 1.02
        self._tried: list[tuple[float, Variation]] = []
        self._planned: list[Variation] = []

    def is_competitive(self, watch: Watch) -> bool:
        recent = [makespan for makespan, _ in self._tried[-6:]]
        return not recent or min(recent) <= self._tolerance * watch.makespan

    def share(self, watch: Watch, settled: float) -> float:
        return 1 if self.is_competitive(watch) else 0.06

    def plan(self, work: float, random: Random, *, is_last: bool = False) -> Slice:
        best = [variation for _, variation in sorted(self._tried[-16:])[:4]] or [Variation()]
        jitter = 0 if is_last or not self._tried else 1.7
        means = (math.fsum(values) / len(best) for values in zip(*best, strict=True))
        centre = means if len(self._tried) > 3 else Variation()
        variation = Variation(
            *(min(max(x + random.uniform(-jitter, jitter), -5), 5) for x in centre)
        )
        seed = random.getrandbits(63)
        self._planned.append(variation)

        def run(part: Watch) -> None:
            upper_bound = int(part.makespan)
            part.forget()
            self.lookahead.run(part, upper_bound, work, variation, share=0.94)
            if part.order:
                part.max_work = part.work + 0.08 * work
                IteratedGreedy(temperature=0.25).improve(self.times, part, seed)

        return run

    def review(self, part: Watch, watch: Watch) -> None:
        super().review(part, watch)
        self.spent += self.lookahead.least_work  # so that a pass that cannot run is not free
        self._tried.append((part.makespan, self._planned.pop(0)))


class GapBeams(Tactic):
    """Passes with the gap guide, which do well where the lower bound is nearly tight."""

    runs_alone = True

    def share(self, watch: Watch, settled: float) -> float:
        is_tight = watch.makespan < 1.02 * watch.lower_bound
        return 0.15 * (3 if self.is_gaining(watch) else 1) if is_tight else 0

    def plan(self, work: float, random: Random) -> Slice:
        width = min(1 + int(work / node_work(self.times).sum()), widest(self.times, self.memory_mb))

        def run(part: Watch) -> None:
            part.count(int(work / 4), 0)  # a pass can die at once, and must still cost something
            idle_pass(self.times, part, width, "gap")

        return run


class Proving(Tactic):
    """The exact search. It gets most of the work once a small instance has stopped improving."""

    runs_alone = True

    def __init__(self, instance: Instance, memory_mb: float) -> None:
        super().__init__(instance, memory_mb)
        self._proof = Proof(self.times, Crew(1))

    def share(self, watch: Watch, settled: float) -> float:
        if self._proof.is_too_large:
            return 0
        is_in_reach = self.instance.n_jobs <= 20 or watch.makespan < 1.01 * watch.lower_bound
        if self.instance.n_jobs <= 30 and settled > 0.9:
            return 30 if watch.work > 2e9 or is_in_reach else 1
        if is_in_reach and settled > 0.75:
            return 0.96
        # The first second of proving closes much of the gap that `solve` reports.
        is_early = self.spent < 1.2e9 and watch.makespan < 1.025 * watch.lower_bound
        if is_early and self.instance.n_jobs <= 100:
            return 0.45
        return 0.24 if is_in_reach else 0.06

    def plan(self, work: float, random: Random) -> Slice:
        def run(part: Watch) -> None:
            part.max_work = work
            self._proof.advance(part)

        return run


class Insertion(Tactic):
    """NEH, once: first if jobs differ in size, else when it has become cheap."""

    runs_alone = True

    def __init__(self, instance: Instance, memory_mb: float) -> None:
        super().__init__(instance, memory_mb)
        self._due = 0 if jobs_differ_in_size(self.times) else 4 * instance.n_jobs * self.times.size

    def share(self, watch: Watch, settled: float) -> float:
        return math.inf if not self.spent and watch.work >= self._due else 0

    def plan(self, work: float, random: Random) -> Slice:
        return lambda part: begin(self.instance, part, None)
