"""A lower bound from pairs of machines (Lageweg, Lenstra and Rinnooy Kan 1978)."""

from collections.abc import Iterator
from itertools import combinations, islice

import numpy as np

from pfsp_bench.algorithms.base.johnson import johnson_order
from pfsp_bench.problem.bounds import least_before_and_after
from pfsp_bench.problem.shop import Ints

_CELLS = 200_000  # pairs times jobs: some tens of milliseconds


def two_machine_bounds(times: Ints) -> Iterator[int]:
    """One valid bound for each pair of machines, the likeliest pairs first.

    The machines between the two are given unlimited capacity, so they only delay each job.
    Johnson's rule on the times plus the delay then gives the shortest order.
    """
    n_jobs, n_machines = times.shape
    through = times.cumsum(axis=1)
    before, after = least_before_and_after(times)
    busiest = np.argsort(-(before + times.sum(axis=0) + after), kind="stable").tolist()
    ends = [(0, n_machines - 1)] if n_machines > 1 else []
    pairs = [*ends, *((busiest[k], busiest[j]) for k, j in _diagonally(min(n_machines, 20)))]
    for pair in islice(pairs, max(1, _CELLS // n_jobs)):
        first, second = sorted(pair)
        delay = through[:, second - 1] - through[:, first]
        order = johnson_order(times[:, first] + delay, times[:, second] + delay)
        # The longest path changes from the first machine to the second at some job.
        paths = (
            times[order, first].cumsum() + delay[order] + times[order[::-1], second].cumsum()[::-1]
        )
        yield int(before[first] + paths.max() + after[second])


def _diagonally(count: int) -> list[tuple[int, int]]:
    return sorted(combinations(range(count), 2), key=sum)
