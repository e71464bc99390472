"""The default solver."""

import math
from dataclasses import dataclass
from random import Random

from pfsp_bench.algorithms import tactics
from pfsp_bench.algorithms.base import Algorithm, parameter
from pfsp_bench.algorithms.crew import Crew, Slice
from pfsp_bench.algorithms.johnson import begin_at_once
from pfsp_bench.algorithms.tactics import Tactic
from pfsp_bench.algorithms.watch import Watch
from pfsp_bench.problem import Instance

_FIRST_SLICE = 300_000  # work
_LARGEST_SLICE = 3e10


@dataclass(frozen=True)
class Auto(Algorithm):
    """Beam search, iterated greedy and an exact search in turns, sharing the best order.
    An iteration is one turn on each core."""

    workers: int = parameter(1, "cores; the time limit is their CPU time together", within=(1, 256))
    memory_mb: float = parameter(600.0, "most memory for the beams", within=(0.001, 10**7))

    ends_by_itself = False

    @property
    def cores(self) -> int:
        return self.workers

    def search(self, instance: Instance, watch: Watch, seed: int, start: list[int] | None) -> None:
        if self.workers > 1:
            watch.count_all_threads()
        begin_at_once(instance, watch, start)
        portfolio = _Portfolio(instance, watch, Random(seed), self.memory_mb / self.workers)
        with Crew(self.workers) as crew:
            while True:
                portfolio.take_turn(crew)
                watch.count(0, 1)
                watch.check()


class _Portfolio:
    """Turns are measured in work, not time, so the search is repeatable until the limit is near."""

    def __init__(self, instance: Instance, watch: Watch, random: Random, memory_mb: float) -> None:
        self.watch, self.random = watch, random
        self.beams = tactics.FreshBeams(instance, memory_mb)
        others = tactics.Proving, tactics.Greedy, tactics.GapBeams
        self.tactics: list[Tactic] = [tactics.Insertion(instance, memory_mb), self.beams]
        self.tactics += [kind(instance, memory_mb) for kind in others]
        # Where no one machine sets the makespan, one very wide pass beats many narrower ones.
        self.wants_wide_pass = self.beams.lookahead.focus < 0.055 and instance.n_jobs >= 100

    def take_turn(self, crew: Crew) -> None:
        turn = self._last_pass(crew.size) or self._choose(crew.size)
        parts = [self.watch.fork() for _ in turn]
        try:
            crew.run([each for _, each in turn], parts)
        finally:
            for (tactic, _), part in zip(turn, parts, strict=True):
                tactic.review(part, self.watch)
                self.watch.merge(part)

    def _choose(self, workers: int) -> list[tuple[Tactic, Slice]]:
        """Each slice goes to the tactic that is furthest behind its share."""
        watch = self.watch
        work = min(_FIRST_SLICE + watch.work / (12 + workers), _LARGEST_SLICE)
        settled = 1 - max(tactic.last_gain for tactic in self.tactics) / max(watch.work, 1)
        shares = {tactic: tactic.share(watch, settled) for tactic in self.tactics}
        claims = {tactic: tactic.spent / share for tactic, share in shares.items() if share}
        turn: list[tuple[Tactic, Slice]] = []
        for _ in range(workers):
            tactic = min(claims, key=claims.__getitem__)
            claims[tactic] += math.inf if tactic.runs_alone else work / shares[tactic]
            turn.append((tactic, tactic.plan(work, self.random)))
        return turn

    def _last_pass(self, workers: int) -> list[tuple[Tactic, Slice]]:
        watch = self.watch
        is_due = self.wants_wide_pass and watch.elapsed > 0.12 * watch.time_limit and watch.work
        is_loose = watch.makespan > 1.005 * watch.lower_bound
        if not (is_due and is_loose and self.beams.is_competitive(watch)):
            return []
        work = 1.6 * watch.work * watch.time_left / watch.elapsed / workers
        if work > 2 * self.beams.lookahead.most_work:
            return []  # memory would not allow it yet
        self.wants_wide_pass, watch.clocked = False, True
        return [
            (self.beams, self.beams.plan(work, self.random, is_last=not k)) for k in range(workers)
        ]
