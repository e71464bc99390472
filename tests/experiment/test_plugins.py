import os

import psutil
import pytest
from support import ROOT, cli, config_text, read_rows, rows_by_label

import pfsp_bench as pb

FUNCTIONS = """
import os, time
def honest(instance, seed): print("chatter"); return range(instance.n_jobs)
def liar(instance):
    import types
    return types.SimpleNamespace(order=list(range(instance.n_jobs)), makespan=1)
def raises(instance): return 1 / 0
def dies(instance): os.abort()
def repeats(instance): return [0] * instance.n_jobs
def nothing(instance): pass
def spins(instance):
    while True: pass
def sleeps(instance): time.sleep(999)
def flaky(instance):
    assert os.path.exists(__file__ + ".mended")
    return range(instance.n_jobs)
"""
PROGRAM = """
import subprocess, sys, time
mode = sys.argv[1]
if mode == "works":
    subprocess.run([sys.executable, "-c", "import time\\nwhile time.process_time() < 0.3: pass"])
    open("seen.txt", "w").write(repr([*sys.argv[3:], open(sys.argv[2]).read()[:17]]))
    print(*range(11)); print(99)
if mode == "hangs":
    child = subprocess.Popen(["sleep", "999"], start_new_session=True)
    open("child.txt", "w").write(str(child.pid))
    time.sleep(999)
if mode == "fails": sys.exit("no licence")
if mode == "short": print(1, 2)
"""


def config(*algorithms):
    return config_text(*algorithms, seed=7)


def test_the_examples_run_and_verify(tmp_path):
    cli("run", ROOT / "examples" / "compare.toml", "--out", tmp_path)
    assert "260 of 260 orders" in cli("verify", tmp_path).stdout
    best = {
        (row["algorithm"], row["instance"]): row["best"]
        for row in read_rows(tmp_path / "summary.csv")
    }
    assert best["restarts", "car1"] == "7038"


def test_a_functions_failures_are_recorded_and_the_rest_go_on(write, tmp_path):
    reasons = {
        "raises": "ZeroDivisionError: division by zero (mine.py, line 7)",
        "dies": "crashed with Abort",
        "repeats": "repeats job 0",
        "nothing": "an order must be a list",
        "spins": "timed out",
        "sleeps": "timed out",
    }
    write("mine.py", FUNCTIONS)
    entries = [{"label": name, "python": f"mine:{name}"} for name in (*reasons, "honest", "liar")]
    limited = [{**each, "time_limit": 0.2} if each["label"][0] == "s" else each for each in entries]
    done = cli(
        "run", write("c.toml", config(*limited)), "--out", tmp_path, "--workers", 1, status=1
    )
    assert "6 of 8 runs failed" in done.stdout
    assert ("chatter" in done.stdout, "chatter" in done.stderr) == (False, True)
    rows = rows_by_label(tmp_path)
    for label, reason in reasons.items():
        assert reason in rows[label]["error"]
        assert (rows[label]["stop_reason"], rows[label]["makespan"]) == ("failed", "")
    assert rows["liar"]["makespan"] == rows["honest"]["makespan"] == "9298"
    cli("report", tmp_path)
    assert "6 of 8 runs failed" in (tmp_path / "report.html").read_text()


@pytest.mark.usefixtures("no_pictures")
def test_failed_runs_stay_until_they_are_retried(write, tmp_path):
    write("mine.py", FUNCTIONS)
    run = "run", write("c.toml", config({"python": "mine:flaky"})), "--out", tmp_path
    cli(*run, status=1)
    cli("report", tmp_path)
    write("mine.py.mended", "")
    cli(*run, status=1)
    cli(*run, "--retry-failed")
    assert not (tmp_path / "tables" / "failures.md").exists()


def test_programs_are_measured_checked_and_killed_with_their_children(write, tmp_path):
    write("program.py", PROGRAM)
    entries = [
        {
            "label": mode,
            "command": [
                "{python}",
                "program.py",
                mode,
                "{instance}",
                "{seed}",
                "{time_limit}",
                "$(id); {{x}}",
            ],
            "time_limit": limit,
            "layout": "pairs",
            "first_job": 0,
        }
        for mode, limit in [
            ("works", 30),
            ("hangs", 0.5),
            ("fails", 30),
            ("short", 30),
            ("silent", 30),
        ]
    ]
    cli("run", write("c.toml", config(*entries)), "--out", tmp_path / "out", status=1)
    rows = rows_by_label(tmp_path / "out")
    assert (rows["works"]["makespan"], float(rows["works"]["cpu_seconds"]) >= 0.3) == ("9298", True)
    assert (tmp_path / "seen.txt").read_text() == repr(
        ["7", "30", "$(id); {x}", "11 5\n0 375 1 12 2"]
    )
    assert "timed out" in rows["hangs"]["error"]
    assert "exit status 1: no licence" in rows["fails"]["error"]
    assert "invalid order" in rows["short"]["error"]
    assert "printed no order" in rows["silent"]["error"]
    child = int((tmp_path / "child.txt").read_text())
    assert not psutil.pid_exists(child) or psutil.Process(child).status() == "zombie"


def test_an_installed_package_adds_an_algorithm(write, tmp_path, monkeypatch):
    write("site/theirs.py", "def go(instance, step=1): return list(range(instance.n_jobs))[::step]")
    write("site/theirs-1.dist-info/METADATA", "Name: theirs\nVersion: 1\n")
    write(
        "site/theirs-1.dist-info/entry_points.txt",
        "[pfsp_bench.algorithms]\nas-given = theirs:go\n",
    )
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    assert "as-given" in cli("list", "algorithms", env=environment).stdout
    cli(
        "run",
        write("c.toml", config({"name": "as-given"})),
        "--out",
        tmp_path / "out",
        env=environment,
    )
    assert rows_by_label(tmp_path / "out")["as-given"]["makespan"] == "9298"
    monkeypatch.syspath_prepend(tmp_path / "site")
    assert pb.solve(pb.load("car1"), "as-given", step=-1).order[0] == 10


def test_an_installed_plugin_keeps_a_name_that_we_took_later(write, tmp_path):
    write("site/theirs.py", "def go(instance, wall_time=0): return list(range(instance.n_jobs))")
    write("site/theirs-1.dist-info/METADATA", "Name: theirs\nVersion: 1\n")
    points = "[pfsp_bench.algorithms]\ntabu = theirs:go\nneh = theirs:go\n"
    write("site/theirs-1.dist-info/entry_points.txt", points)
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    path = write("c.toml", config({"name": "tabu"}, {"name": "neh"}))
    cli("run", path, "--out", tmp_path / "out", env=environment)
    rows = rows_by_label(tmp_path / "out")
    assert (rows["tabu"]["makespan"], rows["neh"]["makespan"]) == ("9298", "7038")
    assert (
        "9298"
        in cli("solve", "car1", "--algorithm", "tabu", "--wall-time", 1, env=environment).stdout
    )
