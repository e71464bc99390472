"""The default solver."""

from dataclasses import dataclass
from random import Random

from pfsp_bench.algorithms.auto.portfolio import Portfolio
from pfsp_bench.algorithms.auto.tactic import Setting
from pfsp_bench.algorithms.auto.tuning import AutoTuning
from pfsp_bench.algorithms.base.algorithm import MOST_WORKERS, Algorithm, parameter
from pfsp_bench.algorithms.base.first_orders import begin_at_once
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.base.thread_team import ThreadTeam
from pfsp_bench.problem.shop import Shop


@dataclass(frozen=True)
class Auto(Algorithm):
    """Beam search, iterated greedy and an exact search in turns, sharing the best order.
    An iteration is one turn on each core."""

    workers: int = parameter(
        1, "cores; the time limit is their CPU time together", within=(1, MOST_WORKERS)
    )
    memory_mb: float = parameter(600.0, "most memory for the beams", within=(0.001, 10**7))

    ends_by_itself = False
    takes_rules = True

    @property
    def cores(self) -> int:
        return self.workers

    @property
    def tuning(self) -> AutoTuning:
        """benchmarks/fit.py overrides this."""
        return AutoTuning()

    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        begin_at_once(shop, monitor, start)
        with ThreadTeam(self.workers, monitor) as team:
            setting = Setting(shop, self.memory_mb / self.workers, self.tuning)
            portfolio = Portfolio(setting, monitor, Random(seed))
            while True:
                portfolio.take_turn(team)
                monitor.count(0, 1)
                monitor.check()
