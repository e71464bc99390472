"""The stop rule of a search, and the record of what it has found."""

import copy
import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

Improvement = Callable[[list[int], int], object]  # takes an order and its value


class Stop(Exception):
    """Unwinds a search, from any depth of a kernel. The argument is the stop reason."""


@dataclass
class SearchMonitor:
    """Values are those of the objective, in ticks. Kernels report here about once a millisecond."""

    time_limit: float = math.inf  # CPU seconds
    wall_time: float = math.inf
    target: int = -1
    max_iterations: float = math.inf
    max_evaluations: float = math.inf
    max_work: float = math.inf
    on_improvement: Improvement | None = None

    order: list[int] = field(default_factory=list)
    value: float = math.inf
    lower_bound: int = -1  # set by searches that stop at a proof
    trace: list[tuple[float, int]] = field(default_factory=list)
    iterations: int = 0
    counts_evaluations: bool = False
    evaluations: int = 0
    evaluation_trace: list[tuple[int, int]] = field(default_factory=list)
    work: int = 0
    clocked: bool = False  # the clock has steered the search, so a rerun may differ
    cancelled: bool = False

    def __post_init__(self) -> None:
        self._clock: Callable[[], float] = time.thread_time
        self._origin, self._wall_origin = self._clock(), time.monotonic()

    @property
    def elapsed(self) -> float:
        return self._clock() - self._origin

    @property
    def time_left(self) -> float:
        """CPU seconds. The wall time left counts at the rate at which they have come so far."""
        if self.time_limit == self.wall_time == math.inf:
            return math.inf  # without a look at the clock, which can be slow
        elapsed = self.elapsed
        if self.wall_time == math.inf:
            return self.time_limit - elapsed
        passed = max(time.monotonic() - self._wall_origin, 1e-6)
        return min(
            self.time_limit - elapsed, (self.wall_time - passed) * max(elapsed, 1e-6) / passed
        )

    @property
    def time_share(self) -> float:
        """The part of its time that the search has used. Without a limit, it is 0."""
        elapsed = self.elapsed
        return elapsed / max(elapsed + self.time_left, elapsed, 1e-9)

    @property
    def iterations_left(self) -> float:
        return self.max_iterations - self.iterations

    @property
    def evaluations_left(self) -> float:
        return self.max_evaluations - self.evaluations

    @property
    def work_left(self) -> float:
        return self.max_work - self.work

    def use_clock(self, clock: Callable[[], float]) -> None:
        """From now on, charge this search with more than its own thread's CPU time."""
        elapsed = self.elapsed
        self._clock = clock
        self._origin = self._clock() - elapsed

    def keep(self, order: Sequence[int], value: int) -> None:
        """Remember an order if it is the best so far."""
        if value < self.value:
            self.order, self.value = list(order), value
            self.trace.append((self.elapsed, value))
            if self.counts_evaluations:
                self.evaluation_trace.append((max(1, self.evaluations), value))
            if self.on_improvement:
                self.on_improvement(self.order, value)

    def count(self, work: int, iterations: int, evaluations: int = 0) -> None:
        self.work += work
        self.iterations += iterations
        self.evaluations += evaluations

    def check(self) -> None:
        """Raise Stop if the search is over."""
        if self.value <= self.target:
            raise Stop("target")
        if self.value <= self.lower_bound:
            raise Stop("optimal")
        if self.evaluations_left <= 0:
            raise Stop("evaluations")
        if self.iterations_left <= 0:
            raise Stop("iterations")
        if self.work_left <= 0 or self.cancelled:
            raise Stop("work")
        if self.time_left <= 0:
            self.clocked = True
            raise Stop("time")

    def fork(self, max_work: float = math.inf) -> "SearchMonitor":
        """A monitor for one part of the search, on the same clock and from the same best order."""
        part = copy.copy(self)
        part.trace, part.iterations, part.work = [], 0, 0
        part.max_iterations, part.max_work = math.inf, max_work
        return part

    def forget(self) -> None:
        """Start again without an order, so that a part's result is its own."""
        self.order, self.value = [], math.inf

    def merge(self, part: "SearchMonitor") -> None:
        if part.value <= self.value:
            self.order, self.value = part.order, part.value
        points, self.trace = sorted(self.trace + part.trace), []
        for point in points:
            if not self.trace or point[1] < self.trace[-1][1]:
                self.trace.append(point)
        self.lower_bound = max(self.lower_bound, part.lower_bound)
        self.work += part.work
        self.clocked |= part.clocked
