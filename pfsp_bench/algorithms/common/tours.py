"""A no-wait shop as a travelling salesman's tour, for ext/tree/tours.pxi."""

import numpy as np

from pfsp_bench.problem.line import Line
from pfsp_bench.problem.shop import Ints, Shop

_MOST_JOBS = 1500  # the matrix takes n^2 m to fill, in which time no search can be stopped


def is_a_tour(shop: Shop) -> bool:
    line = shop.line
    fits = shop.n_jobs <= _MOST_JOBS and (shop.n_jobs + 1) ** 2 * line.horizon < 2**58
    return shop.rules.flow == "no-wait" and not line.is_sum and not any(line.release) and fits


def tour_lengths(line: Line) -> Ints:
    """From each job to each other, the least time between their starts. The last city is "no
    job"."""
    n, m = line.times.shape
    ends = line.times.cumsum(axis=1)
    starts = ends - line.times
    lengths = np.zeros((n + 1, n + 1), np.int64)
    between = lengths[:n, :n]
    for k in range(m):
        setups = line.setups[k] if line.setups_depend else line.setups[:, k]
        np.maximum(between, ends[:, k, np.newaxis] + (setups - starts[:, k]), out=between)
    if not line.setups_depend:
        lengths[n, :n] = (line.setups - starts).max(axis=1)
    lengths[:n, n] = ends[:, -1]
    return lengths
