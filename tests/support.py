"""What several test files use."""

import csv
import json
import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
import psutil
import pytest
from hypothesis import strategies as st
from warm_python import Fork, run_command

from pfsp_bench.kernels.scalar import has_avx2

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
REFERENCE = ROOT / "results" / "reference"
CHECKS = ROOT.parent / "shared" / "checks"
COMMAND = [sys.executable, "-m", "pfsp_bench"]
PATHS = ["baseline", "avx2"] if has_avx2() else ["baseline"]

needs_checks = pytest.mark.skipif(not CHECKS.is_dir(), reason="other people's files are not here")


@st.composite
def matrices(draw, jobs=20, machines=6):
    """From all ties to times that need 64 bits, with sums on both sides of each lane's limit."""
    n, m = draw(st.integers(1, jobs)), draw(st.integers(1, machines))
    most = draw(
        st.sampled_from([0, 2, 99, 99, 2**16 // (n + m), 2**17 // (n + m), 2**32 // (n + m), 2**50])
    )
    return np.random.default_rng(draw(st.integers(0, 2**32))).integers(0, most + 1, (n, m)).tolist()


@contextmanager
def vector_path(path):
    with mock.patch.dict(os.environ, PFSP_BENCH_SIMD=path):
        yield


def cli(*arguments, status=0, cwd=None, **options):
    """With any other option of subprocess.run, it starts in a new interpreter."""
    arguments = list(map(str, arguments))
    if options:
        done = subprocess.run(
            [*COMMAND, *arguments], cwd=cwd, capture_output=True, text=True, timeout=900, **options
        )
    else:
        done = run_command([*COMMAND, *arguments], cwd)
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


def launch(*arguments, **options):
    return subprocess.Popen(
        [*COMMAND, *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        **options,
    )


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def read_rows(path):
    with Path(path).open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def write_rows(path, rows, **options):
    with Path(path).open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), **options)
        writer.writeheader()
        writer.writerows(rows)
    return path


def outcomes(folder):
    """A folder's rows without their times."""
    return [{**row, "cpu_seconds": "", "trace": ""} for row in read_rows(folder / "runs.csv")]


def count_rows(folder):
    path = folder / "runs.csv"
    return path.read_bytes().count(b"\n") - 1 if path.exists() else 0


def jobs(text):
    return [int(job) - 1 for job in text.split()]


def config_text(*algorithms, **keys):
    """TOML for these algorithms, by default on car1."""

    def table(items):
        return "".join(f"{key} = {json.dumps(value)}\n" for key, value in items.items())

    head = table({"instances": ["car1"]} | keys)
    return head + "".join(f"[[algorithms]]\n{table(each)}" for each in algorithms)


def rows_by_label(folder):
    return {row["algorithm"]: row for row in read_rows(folder / "runs.csv")}


def wait_for_pid(path):
    """The process that writes its number there."""
    wait_until(lambda: path.exists() and path.read_text())
    return psutil.Process(int(path.read_text()))


def has_ended(process):
    try:
        return process.status() == "zombie"
    except psutil.NoSuchProcess:
        return True


class Cluster:
    """A real Dask cluster on loopback."""

    def __init__(self, folder, **environment):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = str(probe.getsockname()[1])
        self.address, self._folder, self.members = f"tcp://127.0.0.1:{port}", folder, []
        self.scheduler = self._start("scheduler", ["--port", port], environment)

    def add_worker(self, **environment):
        return self._start("worker", [self.address, "--nthreads", "1", "--no-nanny"], environment)

    def _start(self, role, arguments, environment):
        quiet = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", f"distributed.cli.dask_{role}", *arguments, *quiet]
        start = subprocess.Popen if environment else partial(Fork, "dask")
        with Path(os.devnull).open("w") as nothing:
            streams = {"stdout": nothing.fileno(), "stderr": nothing.fileno()}
            member = start(command, cwd=self._folder, env=os.environ | environment, **streams)
        self.members.append(member)
        return member

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for member in self.members:
            member.kill()
            member.wait()
