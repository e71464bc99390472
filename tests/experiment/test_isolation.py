"""One run does not affect another, and each is charged with all that it uses and nothing else."""

import os
import resource
import signal
import subprocess
import sys
import time

import pytest
from support import (
    cli,
    config_text,
    count_rows,
    has_ended,
    launch,
    outcomes,
    read_rows,
    rows_by_label,
    wait_for_pid,
    wait_until,
)

import pfsp_bench as pb
from pfsp_bench.experiment.execution.cores import available_cores

FUNCTIONS = """
import concurrent.futures, ctypes, multiprocessing, os, subprocess, sys, threading, time
import numpy as np

BURN = "import time\\nwhile time.process_time() < 0.4: pass"
calls = []

def burn(seconds):
    began = time.thread_time()
    while time.thread_time() - began < seconds: pass

def identity(instance): return list(range(instance.n_jobs))
def child(instance):
    subprocess.run([sys.executable, "-c", BURN]); return identity(instance)
def pool(instance, improved):
    global kept
    kept = concurrent.futures.ProcessPoolExecutor(2)
    list(kept.map(burn, [0.2, 0.2]))
    improved(identity(instance))
    return identity(instance)
def litters(instance):
    threading.Thread(target=burn, args=(999,)).start()
    multiprocessing.Pool(1).apply_async(burn, (999,))
    return identity(instance)
def naps(instance): time.sleep(0.5); return identity(instance)
def remembers(instance, seen):
    seen.append(1); calls.append(1)
    return np.roll(identity(instance), len(seen) + len(calls))
def unseeded(instance): return np.random.permutation(instance.n_jobs)
def infinite(instance, limit, nested):
    assert limit == float("inf") and nested["low"] == [-limit]
    return identity(instance)
def crashes_with_pool(instance):
    workers = multiprocessing.Pool(2)
    workers.apply_async(time.sleep, (999,))
    os.abort()
def chats(instance):
    print("from Python", end=""); ctypes.CDLL(None).printf(b"from C"); return identity(instance)
def holds_the_gil(instance):
    open(__file__ + ".pid", "w").write(str(os.getpid()))
    ctypes.PyDLL(None).sleep(999)
"""
THREADED = "import threading, time\nthreading.Thread(target=time.sleep, args=(999,)).start()\n"


def run(write, tmp_path, *algorithms, prelude="", workers=1, **keys):
    write("mine.py", prelude + FUNCTIONS)
    entries = [{"python": f"mine:{each['label']}", **each} for each in algorithms]
    out = tmp_path / f"out{workers}"
    pb.run(write("c.toml", config_text(*entries, **keys)), out, workers=workers)
    return out


@pytest.mark.parametrize("prelude", ["", THREADED])
def test_children_are_charged_to_their_run_and_litter_to_no_other(write, tmp_path, prelude):
    entries = [{"label": label, "time_limit": 30} for label in ("child", "pool", "litters", "naps")]
    echo = {"label": "echo", "python": "", "command": ["echo", *map(str, range(1, 12))]}
    rows = rows_by_label(run(write, tmp_path, *entries, echo, prelude=prelude))
    seconds = {label: float(row["cpu_seconds"]) for label, row in rows.items()}
    assert {row["stop_reason"] for row in rows.values()} == {"done"}
    assert min(seconds["child"], seconds["pool"], float(rows["pool"]["trace"].split("@")[1])) > 0.35
    assert max(seconds["naps"], seconds["echo"]) < 0.2


@pytest.mark.parametrize("prelude", ["", THREADED])
def test_no_run_sees_what_another_has_changed(write, tmp_path, prelude):
    entries = {"label": "remembers", "params.seen": []}, {"label": "unseeded"}
    one, two = (run(write, tmp_path, *entries, prelude=prelude, workers=n, runs=3) for n in (1, 2))
    assert outcomes(one) == outcomes(two)
    orders = [row["order"] for row in outcomes(one)]
    assert orders[:3] == ["10 11 1 2 3 4 5 6 7 8 9"] * 3
    assert len(set(orders[3:])) == 3


def test_infinite_parameters_arrive_and_resume(write, tmp_path):
    write("mine.py", FUNCTIONS)
    text = (
        config_text({"python": "mine:infinite"}) + "params = { limit = inf, nested.low = [-inf] }"
    )
    for _ in range(2):
        assert pb.run(write("c.toml", text), tmp_path / "out").runs.makespan.tolist() == [9298]


def test_the_import_and_a_warm_up_are_off_the_clock(write, tmp_path):
    slow = "import time\nwhile time.process_time() < 1.2: pass\n"
    lazy = "def compiles(shop):\n    calls or burn(1); calls.append(1); return identity(shop)\n"
    limit = {"time_limit": 0.2, "grace": 0.2}
    entries = [
        {"label": "identity", **limit},
        {"label": "warm", "python": "mine:compiles", "warm_up": True, **limit},
        {"label": "compiles", **limit},
    ]
    rows = rows_by_label(run(write, tmp_path, *entries, prelude=slow + lazy, workers=2))
    assert [row["stop_reason"] for row in rows.values()] == ["done", "done", "failed"]


@pytest.mark.parametrize("prelude", ["", THREADED])
def test_a_crash_with_a_pool_is_a_failed_run(write, tmp_path, prelude):
    out = run(write, tmp_path, {"label": "crashes_with_pool"}, {"label": "chats"}, prelude=prelude)
    assert [row["error"] for row in outcomes(out)] == ["crashed with Aborted", ""]


def test_what_a_function_prints_is_passed_on(write, tmp_path, capfd):
    run(write, tmp_path, {"label": "chats"})
    assert "from Pythonfrom C" in capfd.readouterr().err


def test_a_second_experiment_runs_its_own_code(write, tmp_path):
    makespans = []
    for project, step in ("a", 1), ("b", -1), ("a", -1):
        write(f"{project}/helper.py", f"STEP = {step:2}")
        write(f"{project}/algo.py", "import helper\ndef f(i): return range(11)[::helper.STEP]")
        config = write(f"{project}/c.toml", config_text({"python": "algo:f"}))
        makespans += pb.run(config, tmp_path / f"out{len(makespans)}").runs.makespan.tolist()
    assert (makespans, "algo" in sys.modules) == ([9298, 8979, 8979], False)


def test_a_run_that_holds_the_gil_ends_with_the_harness(write, tmp_path):
    write("mine.py", FUNCTIONS)
    config = write("c.toml", config_text({"python": "mine:holds_the_gil"}))
    harness = launch("run", config, "--out", tmp_path / "out")
    runner = wait_for_pid(tmp_path / "mine.py.pid")
    harness.kill()
    harness.communicate()
    wait_until(lambda: has_ended(runner))


def test_an_order_printed_on_the_signal_that_ends_the_job_is_not_kept(write, tmp_path):
    program = """
import os, signal, sys, time
if not os.path.exists("pid"):
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(print(*range(1, 12))))
    open("pid", "w").write(str(os.getpid()))
    time.sleep(999)
print(*range(11, 0, -1))
"""
    write("p.py", program)
    arguments = "run", write("c.toml", config_text({"command": ["{python}", "p.py"]})), "--out"
    harness = launch(*arguments, tmp_path)
    command = wait_for_pid(tmp_path / "pid")
    command.terminate()
    wait_until(lambda: has_ended(command))
    time.sleep(0.2)
    harness.send_signal(signal.SIGTERM)
    harness.communicate()
    assert (harness.returncode, count_rows(tmp_path)) == (130, 0)
    cli(*arguments, tmp_path)
    assert read_rows(tmp_path / "runs.csv")[0]["makespan"] == "8979"


def test_a_limit_on_files_cannot_cut_a_programs_output(write, tmp_path):
    write("p.py", "print(*range(1, 12)); print('.' * 99_999); print(*range(11, 0, -1))")
    cli(
        *(
            "run",
            write("c.toml", config_text({"command": ["{python}", "p.py"]})),
            "--out",
            tmp_path,
        ),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000)),
    )
    assert read_rows(tmp_path / "runs.csv")[0]["makespan"] == "8979"


def test_a_program_that_meets_a_full_disk_is_run_again(write, tmp_path):
    config = write("c.toml", config_text({"command": ["{python}", "p.py"]}))
    write("p.py", "open('/dev/full', 'wb', 0).write(b'x')")
    assert "No space left" in cli("run", config, "--out", tmp_path, status=1).stderr
    assert count_rows(tmp_path) == 0


def test_a_program_that_fills_the_scratch_disk_gives_no_result(write, tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    mount = ["mount", "-t", "tmpfs", "-o", "size=256k", "none", scratch]
    if os.geteuid() or subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("a small disk cannot be mounted here")
    try:
        script = 'head -c 999999 /dev/zero > "$0.big" 2> /dev/null; seq -s " " 11'
        config = write("c.toml", config_text({"command": ["sh", "-c", script, "{instance}"]}))
        environment = os.environ | {"TMPDIR": str(scratch)}
        assert "No space" in cli("run", config, "--out", tmp_path, env=environment, status=1).stderr
        assert count_rows(tmp_path) == 0
    finally:
        subprocess.run(["umount", scratch], check=True)


@pytest.mark.parametrize(
    ("groups", "files", "most"),
    [
        ("0::/a/b", {"a/cpu.max": "150000 100000", "a/b/cpu.max": "max 100000"}, 1),
        ("0::/", {"cpu.max": "20000 100000"}, 1),
        ("3:cpu,cpuacct:/x", {"cpu/cpu.cfs_quota_us": "1000", "cpu/cpu.cfs_period_us": "1000"}, 1),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu.max": "max 100000"}, None),
    ],
)
def test_the_default_workers_respect_a_quota(write, tmp_path, groups, files, most):
    unlimited = available_cores(tmp_path)
    write("proc/self/cgroup", groups)
    for name, text in files.items():
        write(f"sys/fs/cgroup/{name}", text)
    assert available_cores(tmp_path) == (most or unlimited)
