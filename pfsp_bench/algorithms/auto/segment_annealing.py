"""Annealing over the moves of segments, ext/searches/segment_annealing.pxi."""

from pfsp_bench.algorithms.auto.tuning import AnnealingTuning
from pfsp_bench.algorithms.base.monitor import Watch
from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import Cooling
from pfsp_bench.problem.shop import Shop

_MOST_OPERATIONS = 100_000  # the kernel keeps two vectors of set-ups for each
_SAMPLED_JOBS = 32  # for the mean set-up


def can_anneal(shop: Shop) -> bool:
    line = shop.line
    return not (line.is_sum or any(line.release)) and shop.ticks.size <= _MOST_OPERATIONS


def anneal(shop: Shop, watch: Watch, seed: int, tuning: AnnealingTuning) -> None:
    """From the watch's order, cooling over all the work that the watch has left."""
    line = shop.line
    setup = line.setups[:, :_SAMPLED_JOBS].mean() if line.setups_depend else 0
    unit = float(tuning.by_time * shop.ticks.mean() + tuning.by_setup * setup)
    cooling = Cooling(
        temperature=tuning.hot * unit,
        rate=(tuning.hot / tuning.cold - 1) / max(1, watch.work_left),
        longer=tuning.longer,
    )
    vector.anneal_segments(line, watch, watch.order, seed, cooling)
