import json
import signal
import subprocess
import sys
from xml.etree import ElementTree

import openpyxl
import pytest
from support import cli, launch, read_rows

import pfsp_bench as pb

TABLE = "Job;Due;Saw;$x$\n=A1;9;0,1;0,2\n$x$;9;1,5;0,25\nBig box;9;0,2;2\n"


@pytest.fixture
def table(write):
    return write("jobs.csv", TABLE)


def test_solve_gives_the_librarys_result_with_jobs_from_one():
    data = json.loads(
        cli(
            "solve", "REC7", "--algorithm", "ls", "--seed", 4, "--param", "max_descents=9", "--json"
        ).stdout
    )
    result = pb.solve(pb.load("rec07"), "ls", seed=4, max_descents=9)
    assert (data["makespan"], data["order"]) == (result.makespan, (result.order + 1).tolist())
    assert cli("evaluate", "rec07", "--order", data["order"]).stdout == f"{result.makespan}\n"


def test_a_users_table_is_answered_in_its_own_names_and_units(table):
    done = cli("solve", table)
    assert "3 jobs x 2 machines; rows are jobs" in done.stderr
    assert "due date from column 2 (Due)" in done.stderr
    assert "2.55 (proven optimal)" in done.stdout
    order = done.stdout.splitlines()[0].removeprefix("Order").strip()
    assert order == "=A1, Big box, $x$"
    assert cli("evaluate", table, "--order", order).stdout == "2.55\n"


def test_show_prints_json_that_reads_back(table, write):
    text = cli("show", table, "--json").stdout
    data = json.loads(text)
    assert (data["jobs"], data["machines"], data["times"]) == (
        3,
        2,
        [[0.1, 0.2], [1.5, 0.25], [0.2, 2]],
    )
    assert cli("show", table).stdout.startswith(cli("show", write("again.json", text)).stdout)


def test_schedules_keep_names_as_text(table, tmp_path):
    for name in "plan.csv", "plan.xlsx":
        cli("evaluate", table, "--order", "1 2 3", "--schedule", tmp_path / name)
    rows = read_rows(tmp_path / "plan.csv")
    assert rows[1] == {"job": "'=A1", "machine": "$x$", "start": "0.1", "end": "0.3"} | {
        "due": "9",
        "late_by": "0",
    }
    assert (len(rows), rows[-1]["end"]) == (6, "3.85")
    cells = openpyxl.load_workbook(tmp_path / "plan.xlsx").active[3]
    assert [(cell.value, cell.data_type) for cell in cells] == [
        ("=A1", "s"),
        ("$x$", "s"),
        (0.1, "n"),
        (0.3, "n"),
        (9, "n"),
        (0, "n"),
    ]


def test_charts_keep_names_as_text(table, tmp_path):
    for suffix, start in ("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml"):
        cli("solve", table, "--gantt", tmp_path / f"chart.{suffix}")
        assert (tmp_path / f"chart.{suffix}").read_bytes().startswith(start)
    assert {"=A1", "$x$", "Critical path"} <= set(
        ElementTree.parse(tmp_path / "chart.svg").getroot().itertext()
    )


def test_progress_shows_and_ctrl_c_prints_the_best_order():
    process = launch("solve", "ta051", "--time-limit", 600, "--json")
    assert "best makespan so far" in process.stderr.readline()
    process.send_signal(signal.SIGINT)
    data = json.loads(process.communicate()[0])
    assert (process.returncode, data["stop_reason"]) == (130, "interrupted")
    assert pb.makespan(pb.load("ta051"), [job - 1 for job in data["order"]]) == data["makespan"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "absent.csv"], "no such file"),
        (["solve", "car1", "--param", "k1"], "KEY=VALUE"),
        (["solve", "car1", "--time-limit", "-1"], "time_limit must be"),
        (["solve", "car1", "--gantt", "a.gif"], ".png or .svg or .pdf"),
        (["solve", "car1", "--schedule", "absent/a.csv"], "no such folder"),
        (["solve", "jobs.csv", "--schedule", "./jobs.csv"], "is the input file"),
        (["solve", "jobs.csv", "--rows", "job"], "nearest is 'jobs'"),
        (["show", "."], "directory"),
        (["evaluate", "car1", "--order", "1 2"], "job 3 is missing"),
        (["list", "suites"], "instances, algorithms"),
    ],
)
def test_bad_input_is_named(table, arguments, message):
    assert message in cli(*arguments, cwd=table.parent, status=2).stderr
    assert table.read_text() == TABLE


def test_lists():
    assert ["ta051", "taillard", "50", "20", "3846", "3771"] in [
        line.split()[:6] for line in cli("list", "instances").stdout.splitlines()
    ]
    assert "max_descents=1000" in cli("list", "algorithms").stdout


@pytest.mark.parametrize(
    ("arguments", "unwanted"), [(["--help"], "numpy"), (["solve", "car1"], "pandas")]
)
def test_quick_commands_import_nothing_heavy(arguments, unwanted):
    command = [sys.executable, "-X", "importtime", "-m", "pfsp_bench", *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "click" in imported
    assert not imported & {unwanted, "scipy", "matplotlib"}
