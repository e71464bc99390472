"""What the benchmarks share."""

import os
import subprocess
import sys
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil

import pfsp_bench as pb


class Usage(NamedTuple):
    wall: float
    cpu: float  # with the workers'
    megabytes: float  # the peak of all its processes together


def show(what: str, value: float, goal: str = "", is_met: bool = True) -> None:
    verdict = f"{goal}: {'met' if is_met else 'MISSED'}" if goal else ""
    print(f"  {what:66}{value:10.3f}  {verdict}", flush=True)


def at_least(what: str, value: float, goal: float) -> None:
    show(what, value, f"at least {goal:g}", value >= goal)


def at_most(what: str, value: float, goal: float) -> None:
    show(what, value, f"at most {goal:g}", value <= goal)


def command(*arguments: object, status: int = 0, poll: float = 0.1) -> Usage:
    began, before, peak = time.perf_counter(), os.times(), 0
    process = subprocess.Popen(
        [sys.executable, "-m", "pfsp_bench", *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    root = psutil.Process(process.pid)
    while process.returncode is None:
        with suppress(psutil.Error):
            peak = max(
                peak, sum(each.memory_info().rss for each in [root, *root.children(recursive=True)])
            )
        with suppress(subprocess.TimeoutExpired):
            process.wait(poll)
    if process.returncode != status:
        raise RuntimeError(f"{arguments} ended with status {process.returncode}")
    return Usage(time.perf_counter() - began, sum(os.times()[2:4]) - sum(before[2:4]), peak / 2**20)


def uniform(n_jobs: int, n_machines: int) -> pb.Instance:
    return pb.Instance(np.random.default_rng(0).integers(1, 100, (n_jobs, n_machines)))


def compiled(name: str, scratch: Path, *flags: str) -> Path:
    """A C program of this folder, built for this CPU."""
    source, compiler = Path(__file__).with_name(name), os.environ.get("CC", "cc")
    program = scratch / f"{source.stem}{''.join(flags)}"
    subprocess.run(
        [compiler, "-O3", "-march=native", *flags, source, "-o", program, "-lm"], check=True
    )
    return program


class Baseline:
    """The paper's search in plain C."""

    def __init__(self, scratch: Path, *flags: str) -> None:
        self.program = compiled("baseline.c", scratch, *flags)

    def run(
        self, instance: pb.Instance, seed: int, descents: int, target: int, order: Iterable[int]
    ) -> float:
        """The CPU seconds of a run, which must end in the given order."""
        numbers = [*instance.times.shape, *instance.times.flat, seed, descents, target]
        answer = subprocess.check_output(
            [self.program], input=" ".join(map(str, numbers)), text=True
        )
        seconds, _, *jobs = answer.split()
        if list(map(int, jobs)) != list(order):
            raise RuntimeError(f"the baseline made another search on {instance.name}, seed {seed}")
        return float(seconds)
