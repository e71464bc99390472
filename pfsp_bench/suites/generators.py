"""The published generators of the suites. data/README.md credits them."""

import numpy as np

from pfsp_bench.problem.shop import Ints

_TAILLARD_MODULUS = 2**31 - 1


def taillard_times(seed: int, n_jobs: int, n_machines: int) -> Ints:
    """Taillard (1993) draws machine by machine."""
    return _taillard_draws(seed, n_jobs * n_machines, 99).reshape(n_machines, n_jobs).T


def ruiz_setups(seed: int, n_jobs: int, n_machines: int, longest: int) -> Ints:
    """By machine, job before and job, from Taillard's stream. The diagonal is skipped."""
    setups = np.zeros((n_machines, n_jobs * n_jobs), np.int64)
    # Row by row, n entries lie between one of the diagonal and the next.
    between = setups[:, 1:].reshape(n_machines, n_jobs - 1, n_jobs + 1)[..., :-1]
    between[:] = _taillard_draws(seed, between.size, longest).reshape(between.shape)
    return setups.reshape(n_machines, n_jobs, n_jobs)


def vrf_times(seed: int, n_jobs: int, n_machines: int) -> Ints:
    return 1 + (_vallada_stream(seed, n_jobs * n_machines) * 99 >> 32).reshape(n_jobs, n_machines)


def vrm_times_and_due(
    seed: int, n_jobs: int, n_machines: int, due_low: int, due_high: int
) -> tuple[Ints, Ints]:
    times, due = np.split(_vallada_stream(seed, n_jobs * (n_machines + 1)), [n_jobs * n_machines])
    return 1 + (times * 100 >> 32).reshape(n_jobs, n_machines), due_low + (
        due * (due_high - due_low + 1) >> 32
    )


def _taillard_draws(seed: int, count: int, highest: int) -> Ints:
    draws = _stream(seed, count, 16807, 0, _TAILLARD_MODULUS)
    draws *= highest  # in place, as there can be millions
    draws //= _TAILLARD_MODULUS
    draws += 1
    return draws


def _vallada_stream(seed: int, count: int) -> Ints:
    return _stream(seed, count, 134775813, 1, 2**32)


def _stream(seed: int, count: int, factor: int, increment: int, modulus: int) -> Ints:
    """The states after `seed` of a linear congruential generator.

    Many steps are again one linear step, so each round doubles the states with one product.
    """
    states, known = np.empty(count, np.uint64), 1
    states[:1] = (seed * factor + increment) % modulus
    while known < count:
        ahead = states[known : 2 * known]
        np.multiply(states[: len(ahead)], np.uint64(factor), out=ahead)
        ahead += np.uint64(increment)
        ahead -= ahead // np.uint64(modulus) * np.uint64(modulus)  # several times as fast as %
        known *= 2
        factor, increment = factor**2 % modulus, (factor * increment + increment) % modulus
    return states.view(np.int64)
