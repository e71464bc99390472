"""Shares the work of `auto` among its tactics."""

import math
from random import Random

from pfsp_bench.algorithms.auto.beam_tactics import LookaheadBeams, PathBeams
from pfsp_bench.algorithms.auto.insertion_tactics import Greedy, Insertion
from pfsp_bench.algorithms.auto.proof_tactics import Closing, Proving
from pfsp_bench.algorithms.auto.ruled_tactics import Annealing, ForwardPasses, RuledGreedy
from pfsp_bench.algorithms.auto.segment_annealing import can_anneal
from pfsp_bench.algorithms.auto.tactic import Setting, Tactic
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.base.thread_team import Slice, ThreadTeam

Turn = list[tuple[Tactic, Slice]]


class Portfolio:
    """Turns are measured in work, not time, so the search is repeatable until the limit is near."""

    def __init__(self, setting: Setting, monitor: SearchMonitor, random: Random) -> None:
        self.tuning, self.monitor, self.random = setting.tuning, monitor, random
        self.shop = setting.shop
        self.beams: PathBeams | ForwardPasses
        self.tactics: list[Tactic]
        if self.shop.is_plain:
            self.beams = PathBeams(setting)
            self.tactics = [
                Insertion(setting),
                self.beams,
                LookaheadBeams(setting, self.beams),
                Proving(setting),
                Closing(setting),
                Greedy(setting),
            ]
        else:
            self.beams = ForwardPasses(setting)
            walk = Annealing(setting) if can_anneal(self.shop) else RuledGreedy(setting)
            self.tactics = [Proving(setting), self.beams, walk, Closing(setting)]
        self.has_had_wide_pass = False

    def take_turn(self, team: ThreadTeam) -> None:
        turn = self._wide_pass(team.size) or self._choose(team.size)
        parts = [self.monitor.fork() for _ in turn]
        try:
            team.run([each for _, each in turn], parts)
        finally:
            for (tactic, _), part in zip(turn, parts, strict=True):
                tactic.review(part, self.monitor)
                self.monitor.merge(part)

    def _choose(self, workers: int) -> Turn:
        """Each slice goes to the tactic that is furthest behind its share."""
        monitor, tuning = self.monitor, self.tuning
        work = tuning.first_slice + monitor.work / (1 / tuning.slice_growth + workers)
        work = min(work, tuning.largest_slice)
        settled = 1 - max(tactic.last_gain for tactic in self.tactics) / max(monitor.work, 1)
        shares = {tactic: tactic.share(monitor, settled) for tactic in self.tactics}
        claims = {tactic: tactic.spent / share for tactic, share in shares.items() if share}
        turn: Turn = []
        for _ in range(workers):
            tactic = min(claims, key=lambda tactic: claims[tactic])
            claims[tactic] += math.inf if tactic.runs_alone else work / shares[tactic]
            turn.append((tactic, tactic.plan(work, self.random)))
        return turn

    def _wide_pass(self, workers: int) -> Turn:
        """One pass on each core for much of the time that is left, if that is due."""
        monitor, tuning = self.monitor, self.tuning
        if (
            self.has_had_wide_pass
            or not monitor.work
            or monitor.time_share < tuning.wide_pass_after
        ):
            return []
        affordable = monitor.work * monitor.time_left / max(monitor.elapsed, 1e-6) / workers
        work = self.beams.wide_pass_work(monitor, affordable)
        if not work:
            return []
        self.has_had_wide_pass = monitor.clocked = True
        return [
            (self.beams, self.beams.plan(work, self.random, is_varied=core > 0))
            for core in range(workers)
        ]
