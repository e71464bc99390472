"""The published generators of the suites. data/README.md credits them."""

import numpy as np

from pfsp_bench.problem.shop import Ints

_TAILLARD_MODULUS = 2**31 - 1


def taillard_times(seed: int, n_jobs: int, n_machines: int) -> Ints:
    """Taillard (1993) draws machine by machine."""
    return _taillard_draws(seed, n_jobs * n_machines, 99).reshape(n_machines, n_jobs).T


def ruiz_setups(seed: int, n_jobs: int, n_machines: int, longest: int) -> Ints:
    """By machine, job before and job, from Taillard's stream. The diagonal is skipped."""
    setups = np.zeros((n_machines, n_jobs, n_jobs), np.int64)
    draws = _taillard_draws(seed, n_machines * n_jobs * (n_jobs - 1), longest)
    setups[:, ~np.eye(n_jobs, dtype=bool)] = draws.reshape(n_machines, -1)
    return setups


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
    return 1 + _stream(seed, count, 16807, 0, _TAILLARD_MODULUS) * highest // _TAILLARD_MODULUS


def _vallada_stream(seed: int, count: int) -> Ints:
    return _stream(seed, count, 134775813, 1, 2**32)


def _stream(seed: int, count: int, factor: int, increment: int, modulus: int) -> Ints:
    """The states after `seed` of a linear congruential generator.

    Many steps are again one linear step, so each round doubles the states with one product.
    """
    states = np.array([(seed * factor + increment) % modulus], np.uint64)
    while len(states) < count:
        ahead = (
            states[: count - len(states)] * np.uint64(factor) + np.uint64(increment)
        ) % np.uint64(modulus)
        states = np.concatenate([states, ahead])
        factor, increment = factor**2 % modulus, (factor * increment + increment) % modulus
    return states.astype(np.int64)
