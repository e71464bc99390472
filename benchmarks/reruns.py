"""How often `check` fails a true rerun, and how often a worse one, on real clock-stopped runs."""

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from benchmarks.measure import at_least, show
from pfsp_bench.analysis.worsening import Sample, find_worsening
from pfsp_bench.experiment.folder.contents import read_contents
from pfsp_bench.resources import REFERENCE

Pools = list[NDArray[np.float64]]  # the makespans of many runs, for each instance
Spoil = Callable[[list[Sample]], None]

_TRIALS = 500


def pools_of(runs: pd.DataFrame) -> Pools:
    return [group.to_numpy() for _, group in runs.groupby("instance").value]


def pass_rate(
    pools: Pools, instances: int, runs: int, trials: int, spoil: Spoil | None = None
) -> float:
    """In percent. Both sides are drawn independently, which is harder than sharing their seeds."""
    rng, passed = np.random.default_rng(0), 0
    for _ in range(trials):
        chosen = rng.choice(len(pools), instances, replace=instances > len(pools))
        samples = [Sample(str(k), *rng.choice(pools[k], (2, runs))) for k in chosen]
        if spoil:
            spoil(samples)
        passed += not find_worsening({"A": samples}).worse.any()
    return 100 * passed / trials


def worsen(factor: float, instances: int, runs: int | None = None) -> Spoil:
    def spoil(samples: list[Sample]) -> None:
        for sample in samples[:instances]:
            sample.new[:runs] *= factor

    return spoil


def main(scratch: Path) -> None:
    hh = read_contents(REFERENCE / "hh").runs
    sources = {
        "auto, 1 s": pools_of(read_contents(REFERENCE / "rec").runs),
        "ls": pools_of(read_contents(REFERENCE / "seeds").runs),
        "hh-rebuilt": pools_of(hh[hh.algorithm == "hh-rebuilt"]),
    }
    for name, pools in sources.items():
        for instances, runs in (1, 1), (1, 20), (4, 2), (29, 1), (29, 5), (21, 20):
            rate = pass_rate(pools, instances, runs, _TRIALS)
            at_least(f"{name}: % of reruns passed, {instances} instances x {runs} runs", rate, 99)
    for what, runs, spoil in [
        ("one instance doubled", 5, worsen(2, 1)),
        ("one run doubled", 5, worsen(2, 1, 1)),
        ("one instance 5% worse", 5, worsen(1.05, 1)),
        ("eight instances 50% worse", 1, worsen(1.5, 8)),
        ("all instances 0.3% worse", 5, worsen(1.003, 29)),
    ]:
        rate = pass_rate(sources["ls"], 29, runs, math.ceil(_TRIALS / 10), spoil)
        show(f"ls: % failed with {what}, 29 instances x {runs} runs", 100 - rate)
