"""The tactics of `auto` that insert jobs. AutoTuning explains their constants."""

import math
from random import Random

from pfsp_bench.algorithms.auto.tactic import Setting, Tactic
from pfsp_bench.algorithms.base.first_orders import begin_with_neh
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.base.thread_team import Slice
from pfsp_bench.algorithms.ig import IteratedGreedy


class Greedy(Tactic):
    """Iterated greedy from the best order, at another temperature each time."""

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        tuning, traits = self.tuning, setting.traits
        least = tuning.irregular_greedy_share if traits.is_irregular else tuning.greedy_share
        self._share = max(least, (tuning.few_jobs / self.shop.n_jobs) ** 3)
        self._coldest = tuning.temperature * traits.scatter / max(traits.mean, traits.scatter / 10)

    def share(self, monitor: SearchMonitor, settled: float) -> float:
        return self._share

    def plan(self, work: float, random: Random) -> Slice:
        seed, warming = random.getrandbits(63), 1 + self.tuning.warming * random.random() ** 2
        search = IteratedGreedy(1, warming * self._coldest)

        def run(part: SearchMonitor) -> None:
            part.max_work = work
            search.improve(self.shop, part, seed)

        return run


class Insertion(Tactic):
    """NEH, once: first if jobs differ in size, else when it has become cheap."""

    runs_alone = True

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        cost = len(self.times) * self.times.size
        self._due = 0 if setting.traits.jobs_differ_in_size else 4 * cost

    def share(self, monitor: SearchMonitor, settled: float) -> float:
        return math.inf if not self.spent and monitor.work >= self._due else 0

    def plan(self, work: float, random: Random) -> Slice:
        return lambda part: begin_with_neh(self.shop, part)
