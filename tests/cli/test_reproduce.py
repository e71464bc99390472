"""The main job, as a user gets it: from a wheel built from the sdist, outside the checkout."""

import os
import re
import shutil
import subprocess
import sys
from statistics import mean

import pytest
from click.testing import CliRunner
from support import REFERENCE, ROOT, cli, outcomes, read_rows

import pfsp_bench as pb
from pfsp_bench.api import experiments
from pfsp_bench.cli.experiment_commands import reproduce
from pfsp_bench.experiment.folder.contents import read_contents
from pfsp_bench.experiment.folder.store import clear


def assert_reference_runs(folder, every=1):
    """The reference is of format 1, which has fewer columns."""
    for ours, stored in zip(outcomes(folder), outcomes(REFERENCE / "paper")[::every], strict=True):
        assert stored.items() <= ours.items()


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """An environment that finds the wheel's package before the checkout's."""
    folder = tmp_path_factory.mktemp("wheel")
    unwanted = shutil.ignore_patterns(".*", "build", "*.so", "*.egg-info", "latest")
    source = shutil.copytree(ROOT, folder / "source", ignore=unwanted)
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, source], check=True)
    shutil.unpack_archive(next(folder.glob("*.whl")), folder / "site", "zip")
    environment = {**os.environ, "PYTHONPATH": str(folder / "site")}
    where = [sys.executable, "-c", "import pfsp_bench.resources as r; print(r.CONFIGS)"]
    assert str(folder) in subprocess.check_output(where, env=environment, cwd=folder, text=True)
    return environment


def test_the_paper_reproduces_from_an_installed_wheel(installed, tmp_path):
    out = tmp_path / "results" / "latest"
    shutil.copytree(REFERENCE / "paper", out)  # stale runs must not be taken for fresh ones
    done = cli("reproduce", cwd=tmp_path, env=installed)
    text, lines = done.stdout, (done.stdout + done.stderr).splitlines()
    assert len(lines) <= 78  # make adds its own
    assert max(map(len, lines)) <= 100
    assert re.search(r"^2a +MBRE is 0.67 for LS +probably holds", text, re.M)
    assert text.rstrip().endswith("Check passed: 580 runs compared, with 0 differences.")
    assert_reference_runs(out)
    assert read_rows(out / "runs.csv") != read_rows(REFERENCE / "paper" / "runs.csv")

    runs, (*table, means) = read_rows(out / "runs.csv"), read_rows(out / "tables" / "table2.csv")
    for row in table:
        errors = [
            100 * (int(r["makespan"]) / int(row["C*"]) - 1)
            for r in runs
            if r["instance"] == row["Instance"]
        ]
        shown = [float(row[f"LS {key} (measured)"]) for key in ("BRE", "ARE", "WRE")]
        assert shown == pytest.approx([min(errors), mean(errors), max(errors)], abs=0.00501)
    assert (len(table), means["HH BRE (published)"]) == (21, "0.86")
    assert re.search(rf"Mean \(MBRE\) +{means['LS BRE (measured)']}", text)
    *_, both = read_rows(out / "tables" / "yardsticks.csv")
    assert (both["BRE over C* (measured)"], both["BRE over bound (measured)"]) == ("0.52", "0.68")
    page = (out / "report.html").read_text()
    places = [
        page.index(part) for part in ("probably reproduces", "The claims of", "<img", "Table 1")
    ]
    assert places == sorted(places)

    # These are here so that no second test process has to build the wheel again.
    cli("run", "cited", "--shard", "1/300", "--out", "cited", cwd=tmp_path, env=installed)
    assert "1278 (proven optimal)" in cli("solve", "ta001", cwd=tmp_path, env=installed).stdout


def test_the_evidence_for_the_claims_is_behind_a_flag(monkeypatch):
    stored, passed = pb.read_results(REFERENCE / "paper"), pb.check(*[REFERENCE / "paper"] * 2)
    monkeypatch.setattr(experiments, "reproduce_and_check", lambda *_, **__: (stored, passed))
    brief, full = (CliRunner().invoke(reproduce, flags).stdout for flags in ([], ["--full"]))
    both_yardsticks = re.compile(r"\(MBRE\) +0\.52 .* 0\.68 .* 0\.67 ")
    assert both_yardsticks.search(full)
    assert not both_yardsticks.search(brief)


def test_the_portable_path_gives_the_reference_runs(tmp_path):
    environment = {**os.environ, "PFSP_BENCH_SIMD": "baseline"}
    cli("run", "paper", "--shard", "1/20", "--out", tmp_path, env=environment)
    assert_reference_runs(tmp_path, every=20)
    assert '"vector_path": "baseline"' in (tmp_path / "manifest.json").read_text()


def test_reproduce_overwrites_neither_the_reference_nor_other_work(write, tmp_path):
    assert "make reference" in cli("reproduce", "--out", REFERENCE / "paper", status=2).stderr
    cli(
        "run",
        write("c.toml", 'instances = ["car1"]\n[[algorithms]]\nname = "neh"'),
        "--out",
        tmp_path,
    )
    assert "another experiment" in cli("reproduce", "--out", tmp_path, status=2).stderr


def test_other_work_in_the_latest_folder_is_set_aside(write, tmp_path):
    write("latest/runs.csv", "mine")
    clear(tmp_path / "latest", read_contents(REFERENCE / "paper").manifest)
    [kept] = tmp_path.glob("latest/**/runs.csv")
    assert (kept.parent.name[:8], kept.read_text()) == ("earlier-", "mine")
