"""Lower bounds on the makespan with set-ups or blocking, from tours through the jobs.

On one machine, a job starts at least a certain time after the job before it: that job's time and
the set-up. With blocking, the job before has also only then left the previous machine. These lags
add up to at most the makespan, and so does any weighted mean of the machines' sums. That mean is
the length of one tour, and no tour is shorter than the cheapest assignment of a next job to each.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from pfsp_bench.algorithms.base.monitor import SearchMonitor, Stop
from pfsp_bench.kernels import scalar
from pfsp_bench.problem.shop import Ints
from pfsp_bench.problem.shop_model import ShopModel

_CELLS = 1_000_000  # machines times jobs squared: the busiest machines that fit are used
_TOTAL_WEIGHT = 1024
_STEPS = 60
_FIRST_RATE = 30  # a machine that is 1% above the mean gains 30% of its weight
_SEARCH_WORK = 8_000_000  # for the shortest tour under the best weights


def tour_bounds(model: ShopModel) -> Iterator[tuple[int, int]]:
    """Valid bounds, each with the work that it took. Weight moves to the machines that end last."""
    n_jobs = len(model.times)
    has_lags = model.setups_depend or model.rules.flow != "buffered"
    fits = n_jobs**2 <= _CELLS and (n_jobs + 1) ** 2 * model.horizon * _TOTAL_WEIGHT < 2**56
    if model.is_sum or not has_lags or not fits:
        return
    busiest = np.argsort(-(model.times + model.least_setups).sum(axis=0), kind="stable")
    lags = np.array([_lags(model, machine) for machine in busiest[: _CELLS // n_jobs**2]])
    shares, cities = np.full(len(lags), 1 / len(lags)), np.arange(n_jobs + 1)
    longest, best = -1, lags[0]
    for step in range(_STEPS if len(lags) > 1 else 1):
        weights = (shares * _TOTAL_WEIGHT).astype(np.int64)
        weights[weights.argmax()] += _TOTAL_WEIGHT - weights.sum()
        matrix = np.einsum("k,kij->ij", weights, lags)
        next_of, work = scalar.cheapest_assignment(matrix)
        sums = lags[:, cities, next_of].sum(axis=1)
        if (length := int(weights @ sums)) > longest:
            longest, best = length, matrix
        yield -(-length // _TOTAL_WEIGHT), work + lags.size + 60_000
        lead = sums * _TOTAL_WEIGHT / max(1, length) - 1
        shares *= 1 + (lead * _FIRST_RATE / (1 + step / 4)).clip(-0.5, 1)
        shares /= shares.sum()

    search, monitor = scalar.TourSearch(best, 2**60), SearchMonitor(max_work=_SEARCH_WORK)
    with suppress(Stop):
        search.run(monitor)
    yield -(-int(min(search.bound(), monitor.value)) // _TOTAL_WEIGHT), monitor.work


def _lags(model: ShopModel, machine: int) -> Ints:
    """From each job's start on the machine to that of each other. "No job" comes last."""
    times, n_jobs = model.times, len(model.times)

    def setups(k: int) -> Ints:
        return np.asarray(model.setups[k] if model.setups_depend else model.setups[:, k], np.int64)

    lags = np.zeros((n_jobs + 1, n_jobs + 1), np.int64)
    lags[:-1, :-1] = times[:, machine, np.newaxis] + setups(machine)
    if machine and model.rules.flow != "buffered":
        lags[:-1, :-1] = np.maximum(lags[:-1, :-1], setups(machine - 1) + times[:, machine - 1])
    first = model.ends_alone(model.opening)[:, machine] - times[:, machine]
    lags[-1, :-1] = first if model.setups_depend else np.maximum(first, setups(machine))
    lags[:-1, -1] = times[:, machine:].sum(axis=1)
    return lags
