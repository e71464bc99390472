"""How wide each level of a beam pass is, within its memory and its time."""

import math
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.problem.shop import Ints

_FIRST_READING = 1_000_000  # work after which the pass's speed is trusted
_LEVEL_SECONDS = 2e-5  # the cost of a level besides its nodes


def node_work(times: Ints) -> NDArray[np.float64]:
    """About the work of one node at each depth, in the kernels' units."""
    n_jobs, n_machines = times.shape
    return np.asarray((np.arange(n_jobs, 0, -1) + 48) * (n_machines + 4) / 4)


def widest(times: Ints, memory_mb: float) -> int:
    """The most nodes a level can have, counting two layers, the selection and the way back."""
    n_jobs, n_machines = times.shape
    cell = 4 if times.sum() < 2**30 else 8
    node = 2 * (4 * n_machines * cell + n_jobs // 8 + 10) + 32 + 8 * n_jobs
    return max(1, min(int(memory_mb * 2**20 // node), 2**28))


class BeamWidths:
    """The kernel calls this before each level. An unfinished pass would give nothing, so the
    planned widths are scaled down as soon as they would take more than `share` of the time left."""

    def __init__(
        self, work: NDArray[np.float64], monitor: SearchMonitor, widths: Ints, share: float = 0.98
    ) -> None:
        """`work` is that of one node at each depth."""
        self.widest = int(widths.max())
        self._widths: list[int] = widths.tolist()
        self._work: list[float] = work.tolist()
        self._ahead = list(accumulate((widths * work)[::-1].tolist()))[::-1]
        self._monitor, self._began, self._done = monitor, monitor.elapsed, 0.0
        self._reserve = (1 - share) * monitor.time_left if monitor.time_left < math.inf else 0

    def __call__(self, depth: int, nodes: int) -> int:
        width, done = self._widths[depth], self._done
        self._done += nodes * self._work[depth]
        if done < _FIRST_READING:
            return width
        used = self._monitor.elapsed - self._began
        left = (
            self._monitor.time_left - self._reserve - _LEVEL_SECONDS * (len(self._widths) - depth)
        )
        needed = self._ahead[depth] * used / done
        if needed <= left:
            return width
        self._monitor.clocked = True
        return int(width * left / needed)
