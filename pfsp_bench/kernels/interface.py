"""What the kernels ask of their arguments."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol, TypedDict

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

# Given a beam's depth and its number of nodes, the width of its next level.
WidthAt = Callable[[int, int], int]


class Monitor(Protocol):
    """Keeps a search's orders, and ends it by raising from `check`."""

    @property
    def value(self) -> float: ...
    @property
    def iterations_left(self) -> float: ...
    @property
    def evaluations_left(self) -> float: ...
    @property
    def work_left(self) -> float: ...
    def keep(self, order: Sequence[int], value: int) -> None: ...
    def count(self, work: int, iterations: int, evaluations: int) -> None: ...
    def check(self) -> None: ...


class GuideSettings(TypedDict):
    """The struct Tuning of ext/beams/lookahead_guide.pxi."""

    lag: float
    lag_growth: float
    lag_fade: float
    focus: float
    last_focus: float
    credit: float
    credit_growth: float
    spread: float
    spread_base: float
    carry: float
    early_weight: float
    weight_fade: float


class Descent(NamedTuple):
    """The settings of the paper's local search."""

    k1: int
    k2: int
    c1: int
    take_best: bool
    circular: bool
    keep_best: bool


class GreedyParams(TypedDict):
    """The struct of ext/searches/ruled_greedy.pxi."""

    destroy: int
    adjacent: float
    temperature: float


class Cooling(TypedDict):
    """The struct of ext/searches/segment_annealing.pxi."""

    temperature: float
    rate: float
    longer: float


class Ruled(Protocol):
    """A shop with rules: `ShopModel` in problem/shop_model.py."""

    times: Ints
    setups: NDArray[Any]
    flow: int
    is_sum: bool
    has_setups: bool
    setups_depend: bool
    has_opening: bool
    horizon: int
    offset: int
    release: list[int]
    due: list[int]
    weights: list[int]

    @property
    def opening(self) -> Ints: ...
    @property
    def relaxation(self) -> tuple[list[int], ...]: ...
    def setup_table(self, lane_bytes: int) -> bytes: ...


class Guide(Protocol):
    """The numbers by which ext/beams/forward_beam.pxi ranks."""

    loads: list[int]

    def level(self, depth: int) -> tuple[bytes, bytes, float, float, float]:
        """Floats by machine and by job, the cost's weight, the focus and the lag."""


FRONT, BACK = 0, 1


class Part(NamedTuple):
    """The orders that have certain jobs at their two ends, and one of `jobs` next at one `side`."""

    path: tuple[tuple[int, int], ...]  # each a side and a job, from the outside in
    side: int
    jobs: tuple[int, ...]


class Search(Protocol):
    """An exact search below a cutoff, which can be stopped, shared out and run again."""

    def run(self, monitor: Monitor) -> None: ...
    def split(self) -> "Search": ...
