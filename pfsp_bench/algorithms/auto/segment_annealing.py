"""Annealing over the moves of segments, ext/searches/segment_annealing.pxi."""

from pfsp_bench.algorithms.auto.tuning import AnnealingTuning
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import Cooling
from pfsp_bench.problem.shop import Shop

_MOST_OPERATIONS = 100_000  # the kernel keeps two vectors of set-ups for each
_SAMPLED_JOBS = 32  # for the mean set-up


def can_anneal(shop: Shop) -> bool:
    model = shop.model
    return not (model.is_sum or any(model.release)) and shop.ticks.size <= _MOST_OPERATIONS


def anneal(shop: Shop, monitor: SearchMonitor, seed: int, tuning: AnnealingTuning) -> None:
    """From the monitor's order, cooling over all the work that the monitor has left."""
    model = shop.model
    setup = model.setups[:, :_SAMPLED_JOBS].mean() if model.setups_depend else 0
    unit = float(tuning.by_time * shop.ticks.mean() + tuning.by_setup * setup)
    cooling = Cooling(
        temperature=tuning.hot * unit,
        rate=(tuning.hot / tuning.cold - 1) / max(1, monitor.work_left),
        longer=tuning.longer,
    )
    vector.anneal_segments(model, monitor, monitor.order, seed, cooling)
