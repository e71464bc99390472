"""A no-wait shop as a travelling salesman's tour, for ext/exact/tours.pxi."""

from collections.abc import Iterator

import numpy as np

from pfsp_bench.problem.shop import Ints, Shop
from pfsp_bench.problem.shop_model import ShopModel

_MOST_JOBS = 1500  # each search copies the matrix, and cannot be stopped meanwhile


def is_a_tour(shop: Shop) -> bool:
    model = shop.model
    fits = shop.n_jobs <= _MOST_JOBS and (shop.n_jobs + 1) ** 2 * model.horizon < 2**58
    return shop.rules.flow == "no-wait" and not model.is_sum and not any(model.release) and fits


def tour_rows(model: ShopModel) -> Iterator[Ints]:
    """From each job to each other, the least time between their starts. "No job" comes last."""
    ends = model.times.cumsum(axis=1)
    starts = np.ascontiguousarray((ends - model.times).T)
    for job, own_ends in enumerate(ends):
        setups = model.setups[:, job] if model.setups_depend else model.setups.T
        yield np.append((own_ends[:, np.newaxis] + setups - starts).max(axis=0), own_ends[-1])
    first_setups = 0 if model.setups_depend else model.setups.T
    yield np.append((first_setups + model.opening.T - starts).max(axis=0), 0)
