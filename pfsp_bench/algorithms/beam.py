"""Iterative beam search."""

from dataclasses import dataclass

import numpy as np

from pfsp_bench._ext import kernel
from pfsp_bench.algorithms.base import Algorithm, parameter
from pfsp_bench.algorithms.johnson import begin_at_once
from pfsp_bench.algorithms.lookahead import Lookahead, Variation
from pfsp_bench.algorithms.pace import Pace, widest
from pfsp_bench.algorithms.watch import Stop, Watch
from pfsp_bench.problem import Instance, Ints

GUIDES = ("lookahead", "walpha", "gap")


@dataclass(frozen=True)
class BeamSearch(Algorithm):
    """Bidirectional iterative beam search (Libralesso et al. 2022). An iteration is a pass."""

    guide: str = parameter("all", "how children are ranked", within=("all", *GUIDES))
    memory_mb: float = parameter(600.0, "most memory for a pass", within=(0.001, 10**7))

    ends_by_itself = False

    def search(self, instance: Instance, watch: Watch, seed: int, start: list[int] | None) -> None:
        times = instance._ticks
        begin_at_once(instance, watch, start)
        lookahead, most = Lookahead(times, self.memory_mb), widest(times, self.memory_mb)
        guides = list(GUIDES) if self.guide == "all" else [self.guide]
        for width in (min(2**power, most) for power in range((most - 1).bit_length() + 1)):
            for guide in guides.copy():
                before = watch.makespan
                if guide == "lookahead":
                    lookahead.run(watch, int(before), width * lookahead.least_work, Variation())
                else:
                    idle_pass(times, watch, width, guide)
                watch.count(0, 1)
                watch.check()
                if watch.makespan < before:  # the last to improve gets the next width first
                    guides.sort(key=guide.__ne__)
        raise Stop("memory")


def idle_pass(times: Ints, watch: Watch, width: int, guide: str) -> None:
    """One pass with a published guide. If it drops no node for width, the best order is optimal."""
    pace = Pace(times, watch, np.full(len(times), width))
    if kernel("idle_beam", times, watch, watch.makespan, width, pace, guide == "gap"):
        watch.lower_bound = int(watch.makespan)
