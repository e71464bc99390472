"""The beam tactics of `auto` for the plain makespan. AutoTuning explains their constants."""

from collections import deque
from random import Random

from pfsp_bench.algorithms.auto.tactic import Setting, Tactic, is_within
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.base.thread_team import Slice
from pfsp_bench.algorithms.beams.lookahead import Lookahead, Variation
from pfsp_bench.algorithms.beams.path_beam import PathBeam, varied
from pfsp_bench.algorithms.beams.window import Window
from pfsp_bench.algorithms.ig import IteratedGreedy


class PathBeams(Tactic):
    """A pass of the path beam below the best makespan, then a short polish. Most passes keep some
    of the best order's first and last jobs, since good ends are the hardest part to find."""

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._paths = PathBeam(setting.traits, self.memory_mb)
        self._suits_the_shop = not setting.traits.is_irregular

    def is_leading(self, monitor: SearchMonitor) -> bool:
        return self._is_affordable(monitor) and (self._suits_the_shop or self.is_gaining(monitor))

    def _is_affordable(self, monitor: SearchMonitor) -> bool:
        """Its narrowest pass is 16 nodes wide. On a large shop, other tactics come first."""
        return monitor.work + self.tuning.first_slice >= self._paths.least_work / 2

    def share(self, monitor: SearchMonitor, settled: float) -> float:
        if not self._is_affordable(monitor):
            return 0
        return 1 if self.is_leading(monitor) else self.tuning.lagging_share

    def plan(self, work: float, random: Random, *, is_varied: bool = True) -> Slice:
        tuning, n_jobs = self.tuning, self.shop.n_jobs
        guide, kept, first_side = tuning.paths, 0, 0
        if is_varied and self.spent:
            guide, first_side = varied(guide, tuning.path_jitter, random), random.randrange(2)
            if random.random() < tuning.window_chance:
                kept = int(random.random() * min(tuning.most_kept, 1) * n_jobs)
        start, seed = random.randint(0, kept), random.getrandbits(63)

        def run(part: SearchMonitor) -> None:
            window = Window(part.order, start, start + n_jobs - kept)
            cutoff = int(part.value)
            part.forget()
            self._paths.run(
                part, work, guide, window=window, cutoff=cutoff, first_side=first_side, share=0.96
            )
            _polish(self, part, work, seed)

        return run

    def wide_pass_work(self, monitor: SearchMonitor, affordable: float) -> float:
        """How much of the work that the time left affords is to go into one pass now."""
        tuning, work = self.tuning, self.tuning.wide_pass_part * affordable
        is_wanted = (
            self._suits_the_shop
            and self.shop.n_jobs >= tuning.wide_pass_jobs
            and self.shop.n_machines >= tuning.wide_pass_machines
            and not is_within(monitor, tuning.wide_pass_gap)
        )
        fits = self._paths.least_work <= work <= 2 * self._paths.most_work
        return work if is_wanted and fits else 0


class LookaheadBeams(Tactic):
    """A lookahead pass from scratch, then a short polish. It stands in where path beams lag."""

    def __init__(self, setting: Setting, paths: PathBeams) -> None:
        super().__init__(setting)
        self._paths = paths
        self._lookahead = Lookahead(setting.traits, self.memory_mb, self.tuning.lookahead)
        self._recent: deque[float] = deque(maxlen=6)  # the values of its last passes

    def share(self, monitor: SearchMonitor, settled: float) -> float:
        ceiling = (1 + self.tuning.beam_tolerance) * monitor.value
        is_competitive = min(self._recent, default=0) <= ceiling
        is_needed = not self._paths.is_leading(monitor)
        return 1 if is_competitive and is_needed else self.tuning.lagging_share

    def plan(self, work: float, random: Random) -> Slice:
        jitter = self.tuning.jitter if self._recent else 0
        variation = Variation(*(random.uniform(-jitter, jitter) for _ in Variation._fields))
        seed = random.getrandbits(63)

        def run(part: SearchMonitor) -> None:
            upper_bound = int(part.value)
            part.forget()
            self._lookahead.run(part, upper_bound, work, variation, share=0.94)
            _polish(self, part, work, seed)

        return run

    def review(self, part: SearchMonitor, monitor: SearchMonitor) -> None:
        super().review(part, monitor)
        self.spent += self._lookahead.least_work  # so that a pass that cannot run is not free
        self._recent.append(part.value)


def _polish(tactic: Tactic, part: SearchMonitor, work: float, seed: int) -> None:
    if part.order:
        part.max_work = part.work + tactic.tuning.polish * work
        IteratedGreedy(temperature=tactic.tuning.polish_temperature).improve(
            tactic.shop, part, seed
        )
