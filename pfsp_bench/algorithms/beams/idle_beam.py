"""Passes of the beam search with the published guides, ext/beams/idle_guides.pxi."""

import numpy as np

from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.beams.widths import BeamWidths, node_work
from pfsp_bench.kernels import vector
from pfsp_bench.problem.shop import Ints


def idle_pass(times: Ints, monitor: SearchMonitor, width: int, guide: str) -> None:
    """One pass with a published guide. If it drops no node for width, the best order is optimal."""
    width_at = BeamWidths(node_work(times), monitor, np.full(len(times), width))
    if vector.idle_beam(
        times, monitor, cutoff=int(monitor.value), width=width, width_at=width_at, guide=guide
    ):
        monitor.lower_bound = int(monitor.value)
