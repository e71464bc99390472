"""Passes of the beam search with the published guides, ext/beams/idle_guides.pxi."""

import numpy as np

from pfsp_bench.algorithms.base.monitor import Watch
from pfsp_bench.algorithms.beams.widths import Pace, node_work
from pfsp_bench.kernels import vector
from pfsp_bench.problem.shop import Ints


def idle_pass(times: Ints, watch: Watch, width: int, guide: str) -> None:
    """One pass with a published guide. If it drops no node for width, the best order is optimal."""
    pace = Pace(node_work(times), watch, np.full(len(times), width))
    if vector.idle_beam(times, watch, cutoff=int(watch.value), width=width, pace=pace, guide=guide):
        watch.lower_bound = int(watch.value)
