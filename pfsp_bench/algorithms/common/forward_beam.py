"""Passes of the beam search under rules."""

import numpy as np

from pfsp_bench.algorithms.common.forward_guide import ForwardGuide, Traits
from pfsp_bench.algorithms.common.pace import Pace
from pfsp_bench.algorithms.common.tuning import ForwardTuning
from pfsp_bench.algorithms.common.watch import Watch
from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import Floats
from pfsp_bench.problem.shop import Shop

_LEAVES = 16  # the width of the last level
_LEVEL_WORK = 10_000  # that of Python between two levels


class ForwardBeam:
    def __init__(self, shop: Shop, memory_mb: float) -> None:
        self._shop, self._traits, n, m = shop, Traits(shop), shop.n_jobs, shop.n_machines
        self._node_work = (np.arange(n, 0, -1) * 5 / 16 + 16) * (m + 6)  # by level
        self._fixed_work = _LEVEL_WORK * (n + 100)
        self.least_work = float(self._node_work.sum()) + self._fixed_work

        lane = 4 if shop.line.horizon < 2**31 else 8
        ranks, shortlist_and_twins, way_back = 2 * (2 * m * lane + n // 8 + 26), 48, 8 * n
        nodes = memory_mb * 2**20 // (ranks + shortlist_and_twins + way_back)
        self._widest = max(1, min(int(nodes), 2**27))

    def run(
        self,
        watch: Watch,
        forecast: list[int],
        work: float,
        tuning: ForwardTuning,
        blame: Floats | float = 0,
    ) -> None:
        """One pass of about this much work. ForwardGuide explains the forecast and the blame."""
        left = 1 - np.arange(self._shop.n_jobs) / self._shop.n_jobs
        shape = (1 + tuning.early_width * left) / np.sqrt(self._node_work)
        widths = shape * work / (shape * self._node_work).sum()
        widths = widths.clip(1, self._widest).astype(np.int64)
        widths[-1] = min(widths[-1], _LEAVES)
        guide = ForwardGuide(self._traits, tuning, forecast, blame)
        watch.count(self._fixed_work, 0)
        pace = Pace(self._node_work, watch, widths, share=0.94)
        vector.forward_beam(
            self._shop.line, watch, forecast, width=pace.widest, pace=pace, guide=guide
        )
