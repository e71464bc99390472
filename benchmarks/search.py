"""`ls` against the same search in plain C, and its growth with the number of jobs."""

import math
from pathlib import Path
from statistics import median

import numpy as np

import pfsp_bench as pb
from benchmarks.measure import Baseline, at_least, at_most, show, uniform


def main(scratch: Path) -> None:
    baselines = [
        ("scalar heads and tails", Baseline(scratch), 1000, 22),
        ("full re-evaluation", Baseline(scratch, "-DFULL"), 40, 200),
    ]
    for kind, baseline, descents, goal in baselines:
        ratios = {name: _speed_up(name, baseline, descents) for name in ("rec37", "rec39", "rec41")}
        for name, ratio in ratios.items():
            show(f"{name}: times faster than {kind}", ratio)
        at_least("  their median", median(ratios.values()), goal)

    (descent, scan), (large_descent, large_scan) = _descent_and_scan(75), _descent_and_scan(750)
    show("ms for a descent from a random order, 75 x 20", 1000 * descent)
    show("ms for a descent from a random order, 750 x 20", 1000 * large_descent)
    at_most("exponent of n in the cost of a neighbourhood scan", math.log10(large_scan / scan), 2)


def _speed_up(name: str, baseline: Baseline, descents: int) -> float:
    """Ours is timed before and after each baseline run, so that a change of load meets both."""
    instance, ours, theirs = pb.load(name), 0.0, 0.0
    for seed in range(2):
        result = pb.solve(instance, "ls", seed=seed, max_descents=descents)
        theirs += baseline.run(instance, seed, descents, 0, result.order)
        again = pb.solve(instance, "ls", seed=seed, max_descents=descents)
        ours += (result.cpu_seconds + again.cpu_seconds) / 2
    return theirs / ours


def _descent_and_scan(n_jobs: int) -> tuple[float, float]:
    """Without an escape's insertions or shuffle, each further descent is one fruitless scan."""
    instance, scans = uniform(n_jobs, 20), 20_000_000 // n_jobs**2
    descents = [pb.solve(instance, "ls", seed=seed, max_descents=1) for seed in range(10)]
    still = pb.solve(instance, "ls", start=descents[0].order, c1=0, k2=1, max_descents=scans)
    return float(np.mean([each.cpu_seconds for each in descents])), still.cpu_seconds / scans
