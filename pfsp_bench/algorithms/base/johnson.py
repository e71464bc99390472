"""Johnson's rule (1954) for two machines, and Dannenbring's reduction of a shop to two."""

import numpy as np

from pfsp_bench.problem.shop import Ints


def johnson_order(first: Ints, second: Ints) -> Ints:
    """Jobs that are shorter on the first machine by rising time there, then the rest by falling
    time on the second. Ties keep the jobs' order."""
    is_late = first >= second
    return np.lexsort((np.where(is_late, -second, first), is_late))


def rapid_access_order(times: Ints) -> Ints:
    weights = np.arange(1, times.shape[1] + 1)
    return johnson_order(weighted_sums(times, weights[::-1]), weighted_sums(times, weights))


def weighted_sums(times: Ints, weights: Ints) -> Ints:
    """Of each job's times, by weights of at most the number of machines. They never overflow."""
    if int(times.sum()) * len(weights) >= 2**63:
        times, weights = times.astype(object), weights.astype(object)
    return times @ weights
