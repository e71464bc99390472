"""An algorithm as a Python function: random greedy orders, each improved by one descent."""

from collections.abc import Callable

import numpy as np

import pfsp_bench as pb


def search(
    instance: pb.Instance,
    rng: np.random.Generator,
    improved: Callable[[np.ndarray], None],
    restarts: int = 10,
) -> np.ndarray:
    results = []
    for _ in range(restarts):
        order: list[int] = []
        for job in rng.permutation(instance.n_jobs):
            position, _ = pb.best_insertion(instance, order, job)
            order.insert(position, job)
        results.append(pb.descend(instance, order))
        improved(results[-1].order)  # for the convergence plot
    return min(results, key=lambda result: result.makespan).order
