"""The tutorial's heuristic: swap two random jobs, and keep the swap if it is no worse."""

from collections.abc import Callable

import numpy as np

import pfsp_bench as pb


def search(
    instance: pb.Instance, rng: np.random.Generator, evaluate: Callable[[np.ndarray], float]
) -> None:
    order = rng.permutation(instance.n_jobs)
    value = evaluate(order)
    while True:  # evaluate ends the run when its budget is spent
        trial = order.copy()
        a, b = rng.integers(instance.n_jobs), rng.integers(instance.n_jobs)
        trial[a], trial[b] = trial[b], trial[a]
        new_value = evaluate(trial)
        if new_value <= value:
            order, value = trial, new_value
