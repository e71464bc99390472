"""A no-wait shop as a travelling salesman's tour, for ext/exact/tours.pxi."""

from collections.abc import Iterator

import numpy as np

from pfsp_bench.problem.shop import Ints, Shop
from pfsp_bench.problem.shop_model import Line

_MOST_JOBS = 1500  # each search copies the matrix, and cannot be stopped meanwhile


def is_a_tour(shop: Shop) -> bool:
    line = shop.line
    fits = shop.n_jobs <= _MOST_JOBS and (shop.n_jobs + 1) ** 2 * line.horizon < 2**58
    return shop.rules.flow == "no-wait" and not line.is_sum and not any(line.release) and fits


def tour_rows(line: Line) -> Iterator[Ints]:
    """From each job to each other, the least time between their starts. "No job" comes last."""
    ends = line.times.cumsum(axis=1)
    starts = np.ascontiguousarray((ends - line.times).T)
    for job, own_ends in enumerate(ends):
        setups = line.setups[:, job] if line.setups_depend else line.setups.T
        yield np.append((own_ends[:, np.newaxis] + setups - starts).max(axis=0), own_ends[-1])
    first_setups = 0 if line.setups_depend else line.setups.T
    yield np.append((first_setups + line.opening.T - starts).max(axis=0), 0)
