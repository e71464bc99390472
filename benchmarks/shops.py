"""`auto` on shops whose times are not uniform, against `ig` and against another commit's `auto`."""

import math
import os
from itertools import product
from pathlib import Path
from statistics import mean, stdev

import pfsp_bench as pb
from benchmarks.measure import at_most, show
from benchmarks.other_commit import solver_of

_KINDS = "log-normal", "job-correlated", "machine-correlated", "sparse"
_SIZES = (30, 10), (50, 20), (100, 10), (100, 20), (200, 20)
_SEEDS = range(2_000_000, 2_000_004)  # none that is used for tuning
_SECONDS_PER_OPERATION = 0.0005


def main(scratch: Path) -> None:
    commit = os.environ.get("COMMIT", "2b37096")
    with solver_of(commit, scratch) as solve_there:
        for kind in _KINDS:
            above: dict[str, list[float]] = {"ig": [], commit: []}
            for (n, m), seed in product(_SIZES, _SEEDS):
                shop = pb.generate(n, m, seed=seed, kind=kind)
                limit = n * m * _SECONDS_PER_OPERATION
                ours = pb.solve(shop, time_limit=limit).makespan
                theirs = {
                    "ig": pb.solve(shop, "ig", time_limit=limit).makespan,
                    commit: pb.makespan(shop, solve_there(shop, time_limit=limit)),
                }
                for rival, makespan in theirs.items():
                    above[rival].append(100 * (ours / makespan - 1))
            for rival, excess in above.items():
                at_most(f"{kind}: mean % above {rival}", mean(excess), 0)
                show("  its standard error", stdev(excess) / math.sqrt(len(excess)))
