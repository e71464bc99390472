"""The usual first order."""

from dataclasses import dataclass

import numpy as np

from pfsp_bench._ext import kernel
from pfsp_bench.algorithms.base import Algorithm
from pfsp_bench.algorithms.watch import Watch
from pfsp_bench.problem import Instance, makespan_ticks


@dataclass(frozen=True)
class Neh(Algorithm):
    """Nawaz, Enscore and Ham (1983): longest job first, each at its first best position."""

    takes_start = False

    def search(self, instance: Instance, watch: Watch, seed: int, start: list[int] | None) -> None:
        begin(instance, watch, None)
        watch.count(0, 1)


def begin(instance: Instance, watch: Watch, start: list[int] | None) -> None:
    """Give the watch its first order: the start or, without one, NEH's."""
    if start is not None:
        watch.keep(start, makespan_ticks(instance, start))
    else:
        longest_first = np.argsort(-instance._ticks.sum(axis=1), kind="stable")
        kernel("insert_each", instance._ticks, watch, longest_first.tolist())
