"""Lower bounds that cost next to nothing."""

import numpy as np

from pfsp_bench.kernels.interface import Ints
from pfsp_bench.problem.shop_model import ShopModel, smith_orders

_MOST_MACHINES = 5  # the busiest, since sorting by weight is slow


def least_before_and_after(times: Ints) -> tuple[Ints, Ints]:
    """For each machine, the least time that any job takes to reach it, and to end after it."""
    through = times.cumsum(axis=1)
    return (through - times).min(axis=0), (through[:, -1:] - through).min(axis=0)


def simple_bound(times: Ints) -> int:
    """No order is shorter than a job, or a machine's work plus the least before and after it."""
    before, after = least_before_and_after(times)
    return int(max((before + times.sum(axis=0) + after).max(), times.sum(axis=1).max()))


def ruled_bound(model: ShopModel) -> int:
    """The same ideas under any rules. Blocking and no-wait only ever delay a job."""
    through = model.times.cumsum(axis=1)
    tails, needs = through[:, -1:] - through, model.times + model.least_setups
    # The first job's set-up may be done before it arrives, or not be needed.
    starts = (model.ends_alone(model.opening) - needs).min(axis=0)
    if not model.setups_depend:
        starts = np.maximum(starts, 0)
    if not model.is_sum:
        busiest = (starts + needs.sum(axis=0) + tails.min(axis=0)).max()
        return int(max(busiest, model.ends_alone(model.ready).max()))

    weights, due = np.array(model.weights), np.array(model.due)
    alone = (weights * (model.floors - due)).sum()
    # Lateness is no more than tardiness, and on one machine Smith's rule makes its sum least.
    busiest = np.argsort(-needs.sum(axis=0), kind="stable")[:_MOST_MACHINES]
    turns = smith_orders(needs[:, busiest], model.weights)
    ends = starts[busiest] + needs[turns, busiest].cumsum(axis=0) + tails[turns, busiest]
    lateness = (weights[turns] * (ends - due[turns])).sum(axis=0).max()
    return model.offset + int(max(alone, lateness))
