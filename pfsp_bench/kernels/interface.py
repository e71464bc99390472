"""What the kernels ask of their arguments."""

from collections.abc import Callable, Sequence
from typing import Protocol, TypedDict

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]

# Given a beam's depth and its number of nodes, the width of its next level.
Pacer = Callable[[int, int], int]


class Watcher(Protocol):
    """Keeps a search's orders, and ends it by raising from `check`."""

    @property
    def value(self) -> float: ...
    @property
    def iterations_left(self) -> float: ...
    @property
    def work_left(self) -> float: ...
    def keep(self, order: Sequence[int], value: int) -> None: ...
    def count(self, work: int, iterations: int) -> None: ...
    def check(self) -> None: ...


class GuideSettings(TypedDict):
    """The struct Tuning of ext/tree/lookahead_guide.pxi."""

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
