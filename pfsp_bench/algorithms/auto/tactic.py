"""What a tactic is: a way for `auto` to spend a slice of work, with a claim on that work."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from random import Random

from pfsp_bench.algorithms.auto.tuning import AutoTuning
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.base.thread_team import Slice
from pfsp_bench.algorithms.beams.time_traits import TimeTraits
from pfsp_bench.problem.shop import Shop


@dataclass
class Setting:
    shop: Shop
    memory_mb: float  # for each core
    tuning: AutoTuning

    @cached_property
    def traits(self) -> TimeTraits:
        return TimeTraits(self.shop.ticks)


class Tactic(ABC):
    """Plans and reviews run one at a time, in a fixed order. Only the slices run in parallel."""

    runs_alone = False  # at most one of its slices at a time

    def __init__(self, setting: Setting) -> None:
        self.shop, self.memory_mb, self.tuning = setting.shop, setting.memory_mb, setting.tuning
        self.times = self.shop.ticks
        self.spent = 0.0
        self.last_gain = 0  # the work of the whole search when this tactic last improved the order

    @abstractmethod
    def share(self, monitor: SearchMonitor, settled: float) -> float:
        """Its claim on the work. `settled` is the part of the search since the last improvement."""

    @abstractmethod
    def plan(self, work: float, random: Random) -> Slice: ...

    def review(self, part: SearchMonitor, monitor: SearchMonitor) -> None:
        """See a finished slice, before it is merged into the whole."""
        self.spent += part.work
        if part.value < monitor.value:
            self.last_gain = monitor.work + part.work

    def is_gaining(self, monitor: SearchMonitor) -> bool:
        """Whether it has improved the order in the last three quarters of the search."""
        return self.last_gain * 4 > monitor.work


def is_within(monitor: SearchMonitor, gap: float) -> bool:
    return monitor.value < (1 + gap) * monitor.lower_bound
