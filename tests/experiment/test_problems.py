"""The harness under other objectives and flows."""

import json
import re
import shutil
import sys

import numpy as np
import plain_rules
import pytest
from support import ROOT, cli, config_text, jobs, read_rows, write_rows

import pfsp_bench as pb

SHOP = {
    "times": [[4, 6], [7, 3], [3, 5], [5, 4]],
    "release": [0, 2, 9, 0],
    "due": [14, 15, 20, 12],
    "weights": [1, 3, 2, 1],
    "setups": np.arange(32).reshape(2, 4, 4).tolist(),
}
BUILT_IN = {"name": "neh"}, {"name": "ls"}


def write_shop(write, name, **changes):
    return write(name, json.dumps(SHOP | {"jobs": 4, "machines": 2} | changes))


@pytest.mark.parametrize(
    ("objective", "flow", "noun"),
    [
        ("flowtime", "blocking", "flow time"),
        ("tardiness", "no-wait", "tardiness"),
        ("makespan", "buffered", "makespan"),
    ],
)
def test_a_study_runs_resumes_verifies_checks_and_reports(
    write, tmp_path, request, objective, flow, noun
):
    if objective == "makespan":  # whose plots many other tests draw
        request.getfixturevalue("no_pictures")
    write_shop(write, "shop.json")
    keys, out = {"instances": ["shop.json"], "objective": objective, "flow": flow}, tmp_path / "out"
    cli("run", write("c.toml", config_text(BUILT_IN[0], **keys)), "--out", out)
    cli("run", write("c.toml", config_text(*BUILT_IN, **keys)), "--out", out)
    rows, shop = read_rows(out / "runs.csv"), SHOP | keys
    assert [int(row["value"]) for row in rows] == [
        plain_rules.value(shop, jobs(row["order"])) for row in rows
    ]
    assert "2 of 2 orders" in cli("verify", out).stdout
    assert noun in cli("report", out).stdout

    spoiled = shutil.copytree(out, tmp_path / "spoiled")
    cli("check", out, spoiled)
    write_rows(spoiled / "runs.csv", [row | {"value": int(row["value"]) + 9} for row in rows])
    cli("verify", spoiled, status=1)
    cli("check", out, spoiled, status=1)


def test_one_name_is_never_two_problems(tmp_path):
    def run(out, **keys):
        return pb.run({"instances": ["ta001"], "algorithms": BUILT_IN[:1], **keys}, tmp_path / out)

    assert run("a", flow="blocking").summary.cstar.tolist() == [1374]
    with pytest.raises(pb.InputError, match="ta001"):
        run("a", flow="no-wait")
    run("b")
    with pytest.raises(pb.InputError, match="ta001"):
        pb.read_results(tmp_path / "a", tmp_path / "b")
    assert len(read_rows(tmp_path / "a" / "runs.csv")) == 1


def test_an_algorithm_that_cannot_stops_the_study_before_any_run(tmp_path):
    config = {"instances": ["car1"], "algorithms": [*BUILT_IN, {"name": "cds"}], "flow": "blocking"}
    with pytest.raises(pb.InputError, match=r"cds.*only the plain makespan"):
        pb.run(config, tmp_path / "out")
    assert not (tmp_path / "out" / "runs.csv").exists()


def test_a_reference_of_zero_gives_no_relative_error(tmp_path):
    def as_given(instance, seed):
        return range(instance.n_jobs)

    zero = next(
        row["instance"]
        for row in read_rows(ROOT / "pfsp_bench/suites/data/tardiness.csv")
        if row["best_known"] == "0"
    )
    algorithms = [BUILT_IN[0], {"python": as_given}]
    results = pb.run({"instances": ["vrm001", zero], "algorithms": algorithms}, tmp_path, workers=1)
    rows = results.summary.query("instance == @zero")
    assert rows.are.isna().all()
    assert rows.rdi.tolist() == pytest.approx((100 * rows.best / rows.best.max()).tolist())
    assert not re.search(r"\b(inf|nan)\b", cli("report", tmp_path).stdout, re.I)


def test_a_folder_of_format_1_takes_another_problem(write, tmp_path):
    copy = shutil.copytree(ROOT / "tests" / "released" / "1.0", tmp_path / "copy")
    before, config = read_rows(copy / "folder" / "runs.csv"), copy / "config.toml"
    config.write_text(config.read_text().replace("instances = [", 'instances = ["vrm001", '))
    config.write_text(
        config.read_text().partition("[[algorithms]]")[0] + '[[algorithms]]\nname = "neh"\n'
    )
    cli("run", "config.toml", "--out", "folder", cwd=copy, status=1)  # it has a failed run
    after = read_rows(copy / "folder" / "runs.csv")
    assert all(any(old.items() <= new.items() for new in after) for old in before)
    assert {row["objective"] for row in after if row["instance"] == "vrm001"} == {"tardiness"}
    cli("verify", copy / "folder")


@pytest.mark.parametrize("layout", ["json", "sections", "jobs"])
def test_a_command_gets_the_extra_data_or_does_not_run(write, tmp_path, layout):
    program = write("keep.py", "import shutil, sys\nshutil.copy(*sys.argv[1:])\nprint('1 2 3 4')\n")
    kept = tmp_path / "kept"
    algorithm = {
        "command": [sys.executable, str(program), "{instance}", str(kept)],
        "layout": layout,
    }
    config = {"instances": [write_shop(write, "shop.json")], "objective": "tardiness"}
    config["algorithms"] = [algorithm | {"label": "theirs"}]
    if layout == "jobs":
        with pytest.raises(pb.InputError, match="holds only the times"):
            pb.run(config, tmp_path / "out")
        return
    runs = pb.run(config, tmp_path / "out", workers=1).runs
    assert runs.value.tolist() == [
        plain_rules.value(SHOP | config | {"flow": "buffered"}, range(4))
    ]
    if layout == "json":
        assert SHOP.items() <= json.loads(kept.read_text()).items()
    else:
        assert "\ndue\n14 15 20 12\n" in kept.read_text()
        assert "\nsetups\n0 1 2 3\n4 5 6 7\n" in kept.read_text()
