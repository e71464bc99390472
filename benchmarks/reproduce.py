"""The whole `reproduce` against the scalar baseline on the same 580 runs."""

import csv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pfsp_bench as pb
from benchmarks.measure import Baseline, at_most, command, show
from pfsp_bench.suites import references


def main(scratch: Path) -> None:
    baseline = Baseline(scratch)
    ours = command("reproduce", "--out", scratch, "--workers", 2)

    def replay(row: dict[str, str]) -> float:
        name, order = row["instance"], [int(job) - 1 for job in row["order"].split()]
        cstar = int(references.bounds(name).cstar or 0)
        return baseline.run(pb.load(name), int(row["seed"]), 1000, cstar, order)

    with (scratch / "runs.csv").open() as file, ThreadPoolExecutor(2) as pool:
        theirs = sum(pool.map(replay, csv.DictReader(file)))
    show("wall seconds on two workers", ours.wall)
    show("CPU seconds", ours.cpu)
    at_most("share of the baseline's CPU time", ours.cpu / theirs, 0.2)
    at_most("peak MB, all processes together", ours.megabytes, 300)
