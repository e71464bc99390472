"""Passes of the beam search under rules."""

from functools import cached_property

import numpy as np

from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.beams.forward_guide import ForwardGuide, Traits
from pfsp_bench.algorithms.beams.forward_tuning import ForwardTuning
from pfsp_bench.algorithms.beams.widths import BeamWidths
from pfsp_bench.algorithms.beams.window import Window
from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import Floats
from pfsp_bench.problem.arrays import Amounts
from pfsp_bench.problem.rules import Rules
from pfsp_bench.problem.shop import Shop

_LEAVES = 16  # the width of the last level
_LEVEL_WORK = 10_000  # that of Python between two levels


def has_a_mirror_image(shop: Shop) -> bool:
    """Whether a shop with its machines reversed gives each reversed order the same value."""
    model = shop.model
    has_own_setups = model.has_setups and not model.setups_depend
    return not (model.is_sum or any(model.release) or model.has_opening or has_own_setups)


def _mirror_image(shop: Shop) -> Shop:
    setups = None
    if shop.model.setups_depend:
        setups = Amounts(shop.model.setups[::-1].transpose(0, 2, 1))
    return Shop(shop.ticks[:, ::-1], rules=Rules(flow=shop.rules.flow, setups=setups))


class ForwardBeam:
    def __init__(self, shop: Shop, memory_mb: float) -> None:
        self._shop, n, m = shop, shop.n_jobs, shop.n_machines
        self._fixed_work = _LEVEL_WORK * (n + 100)
        self.least_work = float(self._node_work(n).sum()) + self._fixed_work

        lane = 4 if shop.model.horizon < 2**31 else 8
        ranks, shortlist_and_twins, way_back = 2 * (2 * m * lane + n // 8 + 26), 48, 8 * n
        nodes = memory_mb * 2**20 // (ranks + shortlist_and_twins + way_back)
        self._widest = max(1, min(int(nodes), 2**27))

    def run(
        self,
        monitor: SearchMonitor,
        window: Window,
        work: float,
        tuning: ForwardTuning,
        blame: Floats | float = 0,
        *,
        backwards: bool = False,
    ) -> None:
        """One pass of about this much work. `backwards` is only for a shop with a mirror image."""
        traits = self._mirrored_traits if backwards else self._traits
        monitor.check()  # with millions of set-ups, each step of a first pass takes a while
        window = window.reversed() if backwards else window
        levels = window.stop - window.start
        node_work, left = self._node_work(levels), 1 - np.arange(levels) / levels
        shape = (1 + tuning.early_width * left) / np.sqrt(node_work)
        widths = (shape * work / (shape * node_work).sum()).clip(1, self._widest).astype(np.int64)
        widths[-1] = min(widths[-1], _LEAVES)
        guide = ForwardGuide(traits, tuning, window, blame)
        monitor.check()
        monitor.count(self._fixed_work, 0)
        width_at = BeamWidths(node_work, monitor, widths, share=0.94)
        vector.forward_beam(
            traits.shop.model,
            monitor,
            *window,
            width=width_at.widest,
            width_at=width_at,
            guide=guide,
            reverse=backwards,
        )

    @cached_property
    def _traits(self) -> Traits:
        return Traits(self._shop)

    @cached_property
    def _mirrored_traits(self) -> Traits:
        return Traits(_mirror_image(self._shop))

    def _node_work(self, levels: int) -> Floats:
        return np.asarray((np.arange(levels, 0, -1) * 5 / 16 + 16) * (self._shop.n_machines + 6))
