"""What is left of the tree, beside the parts that are finished."""

from collections import defaultdict
from collections.abc import Iterable

from pfsp_bench.algorithms.bounds.parts import whole_tree
from pfsp_bench.errors import InputError
from pfsp_bench.kernels.interface import Part


def open_parts(finished: Iterable[Part], n_jobs: int) -> list[Part]:
    """At each node above a finished part, the jobs that no part has yet taken."""
    taken: dict[tuple[tuple[tuple[int, int], ...], int], set[int]] = defaultdict(set)
    for part in finished:
        taken[part.path, part.side].update(part.jobs)
        for depth, (side, job) in enumerate(part.path):
            taken[part.path[:depth], side].add(job)
    if len({path for path, _ in taken}) < len(taken):
        raise InputError("its parts divide the tree in two ways, so they are of two proofs")
    parts = [
        Part(path, side, tuple(sorted(set(range(n_jobs)) - jobs - {job for _, job in path})))
        for (path, side), jobs in taken.items()
    ]
    return [part for part in parts if part.jobs] if taken else [whole_tree(n_jobs)]
