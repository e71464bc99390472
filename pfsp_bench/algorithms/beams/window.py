"""The part of an order that a beam pass builds anew."""

from collections.abc import Sequence
from typing import NamedTuple


class Window(NamedTuple):
    """The jobs of order[start:stop] are ordered anew. The others stay."""

    order: Sequence[int]
    start: int
    stop: int

    @classmethod
    def whole(cls, order: Sequence[int]) -> "Window":
        return cls(order, 0, len(order))

    @property
    def jobs(self) -> list[int]:
        return list(self.order[self.start : self.stop])

    def reversed(self) -> "Window":
        n_jobs = len(self.order)
        return Window(self.order[::-1], n_jobs - self.stop, n_jobs - self.start)
