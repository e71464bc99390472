"""The lower bounds that `auto` reaches on the way, and `exact` on a second core."""

import time
from pathlib import Path

import pfsp_bench as pb
from benchmarks.measure import at_least


def main(scratch: Path) -> None:
    for name, goal in ("rec39", 5035), ("rec41", 4895):
        bounds = [
            pb.solve(pb.load(name), seed=seed, time_limit=10).lower_bound for seed in range(2)
        ]
        at_least(f"{name}: lower bound of auto in 10 s, the worse of two seeds", min(bounds), goal)

    walls = {1: 0.0, 2: 0.0}
    for workers in 1, 2, 2, 1:
        began = time.perf_counter()
        pb.solve(pb.load("rec37"), "exact", workers=workers, bound=4878)
        walls[workers] += time.perf_counter() - began
    at_least("speed of exact on two cores over one, to 4878 on rec37", walls[1] / walls[2], 1.7)
