"""Experiments on a real Dask cluster, on loopback."""

import os
import signal
from collections import deque
from itertools import islice

import pytest
from support import Cluster, cli, config_text, has_ended, launch, wait_for_pid, wait_until

import pfsp_bench as pb
from pfsp_bench.experiment.execution.cluster import run_on_cluster

OLDER = "import pfsp_bench as p; p.__version__ = p.version.__version__ = '0.9'"


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        cluster.add_worker()
        yield cluster


@pytest.fixture
def neh(write):
    return write("neh.toml", config_text({"name": "neh"}))


def test_each_experiment_runs_its_own_code(cluster, write, tmp_path):
    makespans = []
    for project, step in ("a", 1), ("a", -1), ("b", 1):
        write(f"{project}/helper.py", f"STEP = {step:2}")
        write(f"{project}/algo.py", "import helper\ndef f(i): return range(11)[::helper.STEP]")
        config = write(f"{project}/c.toml", config_text({"python": "algo:f"}))
        results = pb.run(config, tmp_path / f"out{len(makespans)}", scheduler=cluster.address)
        makespans += results.runs.makespan.tolist()
    assert makespans == [9298, 8979, 9298]


def test_a_function_from_a_notebook_runs_in_a_worker(cluster, tmp_path):
    here = os.getpid()

    def backwards(instance):
        assert os.getpid() != here
        return range(instance.n_jobs)[::-1]

    config = {"instances": ["car1"], "algorithms": [{"python": backwards}]}
    assert pb.run(config, tmp_path, scheduler=cluster.address).runs.makespan.tolist() == [8979]


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_run_ends_with_its_client(cluster, write, neh, tmp_path, how):
    write("p.py", "import os, time\nopen('pid', 'w').write(str(os.getpid()))\ntime.sleep(999)")
    config = write("c.toml", config_text({"command": ["{python}", "p.py"]}))
    client = launch("run", config, "--out", tmp_path / "out", "--scheduler", cluster.address)
    command = wait_for_pid(tmp_path / "pid")
    client.send_signal(how)
    assert "Traceback" not in client.communicate()[1]
    wait_until(lambda: has_ended(command))
    assert len(pb.run(neh, tmp_path / "next", scheduler=cluster.address).runs) == 1


def test_no_workers_and_a_dead_scheduler_are_named(neh, tmp_path):
    with Cluster(tmp_path) as empty:
        client = launch("run", neh, "--out", tmp_path / "out", "--scheduler", empty.address)
        assert any("has no workers" in line for line in client.stderr)
        empty.scheduler.kill()
        errors = client.communicate()[1]
    assert (client.returncode, "Traceback" in errors) == (1, False), errors
    assert f"lost the connection to the Dask scheduler at {empty.address}" in errors


def test_a_scheduler_without_the_package_is_named(write, neh, tmp_path):
    write("site/pfsp_bench.py", "raise ImportError('not here')")
    with Cluster(tmp_path, PYTHONPATH=str(tmp_path / "site")) as bare:
        done = cli("run", neh, "--out", tmp_path / "out", "--scheduler", bare.address, status=2)
    assert "the scheduler cannot import pfsp_bench (not here)" in done.stderr


@pytest.mark.parametrize(
    ("module", "text", "message"),
    [
        ("pfsp_bench", "raise ImportError('not here')", "cannot import pfsp_bench"),
        ("sitecustomize", OLDER, "has pfsp-bench version 0.9"),
    ],
)
def test_a_worker_with_other_software_is_named(write, neh, tmp_path, module, text, message):
    write(f"site/{module}.py", text)
    with Cluster(tmp_path) as odd:
        client = launch("run", neh, "--out", tmp_path / "out", "--scheduler", odd.address)
        assert any("has no workers" in line for line in client.stderr)
        odd.add_worker(PYTHONPATH=str(tmp_path / "site"))
        errors = client.communicate(timeout=120)[1]
    assert (client.returncode, message in errors) == (2, True), errors


def test_without_tasks_it_waits_for_no_worker(tmp_path):
    with Cluster(tmp_path) as empty:
        assert list(islice(run_on_cluster(deque(), empty.address, print), 1)) == []
