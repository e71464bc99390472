"""Iterative beam search."""

from dataclasses import dataclass

from pfsp_bench.algorithms.base.algorithm import Algorithm, parameter
from pfsp_bench.algorithms.base.first_orders import begin_at_once
from pfsp_bench.algorithms.base.monitor import SearchMonitor, Stop
from pfsp_bench.algorithms.beams.idle_beam import idle_pass
from pfsp_bench.algorithms.beams.lookahead import Lookahead, Variation
from pfsp_bench.algorithms.beams.lookahead_tuning import LookaheadTuning
from pfsp_bench.algorithms.beams.time_traits import TimeTraits
from pfsp_bench.algorithms.beams.widths import widest
from pfsp_bench.problem.shop import Shop

GUIDES = ("lookahead", "walpha", "gap")


@dataclass(frozen=True)
class BeamSearch(Algorithm):
    """Bidirectional iterative beam search (Libralesso et al. 2022). An iteration is a pass."""

    guide: str = parameter("all", "how children are ranked", within=("all", *GUIDES))
    memory_mb: float = parameter(600.0, "most memory for a pass", within=(0.001, 10**7))

    ends_by_itself = False

    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        times = shop.ticks
        begin_at_once(shop, monitor, start)
        lookahead = Lookahead(TimeTraits(times), self.memory_mb, LookaheadTuning())
        most = widest(times, self.memory_mb)
        guides = list(GUIDES) if self.guide == "all" else [self.guide]
        doublings = (most - 1).bit_length()
        for width in [*(2**power for power in range(doublings)), most]:
            for guide in guides.copy():
                before = monitor.value
                if guide == "lookahead":
                    lookahead.run(monitor, int(before), width * lookahead.least_work, Variation())
                else:
                    idle_pass(times, monitor, width, guide)
                monitor.count(0, 1)
                monitor.check()
                if monitor.value < before:  # the last to improve gets the next width first
                    guides.remove(guide)
                    guides.insert(0, guide)
        raise Stop("memory")
