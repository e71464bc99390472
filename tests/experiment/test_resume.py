"""However an experiment is disturbed or split up, it ends with the same rows."""

import resource
import shutil
import signal

import psutil
import pytest
from support import Cluster, cli, count_rows, jobs, launch, outcomes, read_rows, wait_until

import pfsp_bench as pb

CONFIG = """
instances = ["car", "rec1*"]
runs = 12
seed = 5
[[algorithms]]
name = "ls"
params = { max_descents = 300 }
"""
RUNS = 13 * 12


@pytest.fixture(scope="module")
def config(tmp_path_factory):
    path = tmp_path_factory.mktemp("resume") / "c.toml"
    path.write_text(CONFIG)
    cli("run", path, "--out", path.parent / "whole", "--workers", 1)
    return path


@pytest.fixture
def whole(config):
    return config.parent / "whole"


def test_any_row_replays_from_its_seed(whole):
    rows = read_rows(whole / "runs.csv")
    result = pb.solve(pb.load("rec19"), "ls", seed=16, max_descents=300)
    assert (len(rows), rows[-1]["seed"], jobs(rows[-1]["order"])) == (
        RUNS,
        "16",
        result.order.tolist(),
    )


@pytest.mark.parametrize(
    ("how", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 130), (signal.SIGKILL, -9)]
)
def test_a_stopped_run_leaves_no_process_and_continues(config, whole, tmp_path, how, status):
    process = launch("run", config, "--out", tmp_path)
    wait_until(lambda: count_rows(tmp_path) >= 10)
    workers = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(how)
    process.communicate()
    assert process.returncode == status
    wait_until(lambda: not any(w.is_running() and w.status() != "zombie" for w in workers))
    assert count_rows(tmp_path) < RUNS
    cli("run", config, "--out", tmp_path)
    assert outcomes(tmp_path) == outcomes(whole)


def test_a_run_whose_worker_is_killed_is_run_again(config, whole, tmp_path):
    process = launch("run", config, "--out", tmp_path)
    wait_until(lambda: count_rows(tmp_path) >= 10)
    psutil.Process(process.pid).children()[0].kill()
    process.communicate()
    assert (process.returncode, outcomes(tmp_path)) == (0, outcomes(whole))


@pytest.mark.parametrize("keep", [10, 3000, -1, -3, -60])
def test_a_torn_line_is_run_again(config, whole, tmp_path, keep):
    shutil.copy(whole / "manifest.json", tmp_path)
    (tmp_path / "runs.csv").write_bytes((whole / "runs.csv").read_bytes()[:keep])
    cli("run", config, "--out", tmp_path)
    assert outcomes(tmp_path) == outcomes(whole)


def test_a_full_disk_is_reported_and_survived(config, whole, tmp_path):
    full = cli(
        *("run", config, "--out", tmp_path),
        status=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)),
    )
    assert "runs.csv" in full.stderr
    cli("run", config, "--out", tmp_path)
    assert outcomes(tmp_path) == outcomes(whole)


def test_a_second_writer_is_refused(config, whole, tmp_path):
    first = launch("run", config, "--out", tmp_path)
    wait_until(lambda: count_rows(tmp_path) >= 1)
    first.send_signal(signal.SIGSTOP)
    try:
        assert "in use" in cli("run", config, "--out", tmp_path, status=2).stderr
    finally:
        first.send_signal(signal.SIGCONT)
    first.communicate()
    assert outcomes(tmp_path) == outcomes(whole)


def test_more_runs_instances_and_algorithms_extend_a_folder(config, whole, write, tmp_path):
    out = tmp_path / "out"
    cli("run", write("c.toml", CONFIG.replace("12", "2").replace(', "rec1*"', "")), "--out", out)
    before = read_rows(out / "runs.csv")
    cli("run", write("c.toml", CONFIG + '[[algorithms]]\nname = "neh"'), "--out", out)
    assert outcomes(out)[:RUNS] == outcomes(whole)
    assert count_rows(out) == 2 * RUNS
    assert all(row in read_rows(out / "runs.csv") for row in before)


def test_changes_under_an_old_name_are_refused(write, tmp_path):
    out, text = tmp_path / "out", CONFIG.replace('"car", "rec1*"', '"a.txt"')
    write("a.txt", "3 2\n5 9\n7 3\n6 4\n")
    cli("run", write("c.toml", text), "--out", out)
    before = (out / "runs.csv").read_bytes()
    refusal = cli("run", write("c.toml", text.replace("300", "301")), "--out", out, status=2)
    assert "params.max_descents of 'ls' was 300 and is now 301" in refusal.stderr
    write("a.txt", "3 2\n5 9\n7 3\n6 5\n")
    assert (
        "times of a have changed"
        in cli("run", write("c.toml", text), "--out", out, status=2).stderr
    )
    assert (out / "runs.csv").read_bytes() == before
    cli("verify", out)  # from the folder's own copy of the times


@pytest.mark.usefixtures("no_pictures")
def test_shards_merge_into_the_whole(config, whole, tmp_path):
    shards = [tmp_path / str(number) for number in (1, 2, 3)]
    for shard in shards:
        assert (
            "Unfinished" in cli("run", config, "--out", shard, "--shard", f"{shard.name}/3").stdout
        )
    assert "Unfinished" not in cli("report", *shards, "--out", tmp_path / "all").stdout
    assert outcomes(tmp_path / "all") == outcomes(whole)
    cli("run", config, "--out", tmp_path / "0", "--shard", "0/3", status=2)


def test_a_cluster_that_loses_a_worker_gives_the_same_rows(config, whole, tmp_path):
    with Cluster(tmp_path) as cluster:
        workers, out = [cluster.add_worker() for _ in range(2)], tmp_path / "out"
        process = launch("run", config, "--out", out, "--scheduler", cluster.address)
        wait_until(lambda: count_rows(out) >= 10 or process.poll() is not None)
        next(worker for worker in workers if psutil.Process(worker.pid).children()).kill()
        assert count_rows(out) < RUNS
        errors = process.communicate(timeout=300)[1]
        assert process.returncode == 0, errors
    assert outcomes(out) == outcomes(whole)
