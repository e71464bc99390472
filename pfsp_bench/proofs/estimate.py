"""What a search would cost, from a random sample of its tree.

The search goes on below a node only with a certain chance, and the node then counts for all that it
stands for. That is Knuth's (1975) unbiased estimate. Most of a tree lies under a few nodes with
many candidates. So, after Chen (1992), nodes are told apart by their depth and their number of
candidates, and the chance falls only as more of the same kind are met.
"""

import math
import time
from typing import NamedTuple

import numpy as np

from pfsp_bench.algorithms.base.monitor import SearchMonitor, Stop
from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import Ints, Part

_FIRST_WIDTH = 2  # the nodes of a kind that are entered before any is passed over
_KINDS = 21
_LEAST_NODES = 1_000_000  # in all samples together. Fewer often miss the largest branches
_SHARE = 0.01  # of the estimated nodes, beyond which no more samples are taken


class Estimate(NamedTuple):
    nodes: float
    cpu_seconds: float
    low: float  # the seconds of the lowest and the highest of the largest samples
    high: float


def estimate(
    times: Ints, cutoff: int, parts: list[Part], seconds: float, best: SearchMonitor
) -> Estimate:
    """It takes about so many seconds at most. Any order that it meets is kept in `best`."""
    began, width = time.thread_time(), _FIRST_WIDTH
    samples: list[_Sample] = []
    while (left := seconds - (time.thread_time() - began)) > 0:
        sample = _sample(times, cutoff, parts, width, len(samples), left, best)
        if sample is None:
            break
        if sample.nodes == sample.visited:  # that was the whole search
            return Estimate(sample.nodes, *[sample.seconds] * 3)
        samples.append(sample)
        enough = max(_LEAST_NODES, _SHARE * _pooled(samples).nodes)
        if sum(each.visited for each in samples) > enough and len(samples) > 2:
            break
        width *= 2 if sample.seconds < seconds / 10 else 1
    return _pooled(samples) if samples else Estimate(*[math.inf] * 4)


class _Sample(NamedTuple):
    width: int
    visited: int
    nodes: float  # that those stand for
    seconds: float


def _sample(
    times: Ints,
    cutoff: int,
    parts: list[Part],
    width: int,
    seed: int,
    seconds: float,
    best: SearchMonitor,
) -> _Sample | None:
    """None if the time does not suffice."""
    began, monitor, visited = time.thread_time(), SearchMonitor(time_limit=seconds), 0
    tallies = np.zeros((len(times) + 1, _KINDS))
    try:
        for number, part in enumerate(parts):
            search = vector.PartSearch(times, cutoff, part, tallies, width, seed << 32 | number)
            search.run(monitor)
            visited += search.visited()
    except Stop:
        return None
    finally:
        if monitor.order:
            best.keep(monitor.order, int(monitor.value))
    return _Sample(width, visited, float(tallies.sum()), time.thread_time() - began)


def _pooled(samples: list[_Sample]) -> Estimate:
    """A wider sample counts for more."""
    widths, visited, nodes, seconds = np.array(samples).T
    pace = seconds.sum() / max(1, visited.sum())
    is_wide = widths >= widths[-1] / 4
    mean = float(np.average(nodes[is_wide], weights=widths[is_wide]))
    return Estimate(mean, mean * pace, nodes[is_wide].min() * pace, nodes[is_wide].max() * pace)
