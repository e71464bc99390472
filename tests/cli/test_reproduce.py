"""The main job, as a user gets it: from a wheel built from the sdist, outside the checkout."""

import compileall
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import time
from statistics import mean

import pytest
from click.testing import CliRunner
from support import PATHS, REFERENCE, ROOT, cli, outcomes, read_rows, vector_path

import pfsp_bench as pb
from pfsp_bench.api import experiments
from pfsp_bench.cli.experiment_commands import reproduce
from pfsp_bench.experiment.folder.contents import read_contents
from pfsp_bench.experiment.folder.store import clear

LIB = f"lib.{sysconfig.get_platform()}-{sys.implementation.cache_tag}"
VECTOR_BUILDS = "pfsp_bench/kernels/*_[0-9][0-9].*"


def assert_reference_runs(folder, every=1):
    """The reference is of format 1, which has fewer columns."""
    for ours, stored in zip(outcomes(folder), outcomes(REFERENCE / "paper")[::every], strict=True):
        assert stored.items() <= ours.items()


def built(kind, source, out):
    """The unpacked sdist or wheel of a project."""
    build = [sys.executable, "-m", "build", "--no-isolation"]  # `make install` has an isolated one
    subprocess.run([*build, kind, "--outdir", out, source], check=True)
    [archive] = out.iterdir()
    if kind == "--wheel":
        shutil.unpack_archive(archive, out / "unpacked", "zip")
    else:  # shutil would warn of its filter in some Pythons, and refuse one in others
        subprocess.check_call([sys.executable, "-m", "tarfile", "-e", archive, out / "unpacked"])
    return out / "unpacked"


def kernel_sources(project):
    files = [project / "setup.py", *project.glob("ext/**/*.*")]
    return {path.relative_to(project): path.read_bytes() for path in files}


def lend(pattern, folder, hours_ahead=1):
    """Copy what the checkout has built to where a build will take it for up to date."""
    folder.mkdir(parents=True)
    for path in ROOT.glob(pattern):
        os.utime(shutil.copy(path, folder), (time.time() + 3600 * hours_ahead,) * 2)


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """An environment that finds the wheel's package before the checkout's."""
    folder = tmp_path_factory.mktemp("wheel")
    unwanted = shutil.ignore_patterns(".*", "build", "*.so", "*.egg-info", "latest")
    source = shutil.copytree(ROOT, folder / "source", ignore=unwanted)
    lend("build/cython/ext/*.c", source / "build" / "cython" / "ext")
    [project] = built("--sdist", source, folder / "sdist").iterdir()
    # The same sources would compile to the same kernels, in minutes. Only `scalar` is built anew.
    assert kernel_sources(project) == kernel_sources(ROOT)
    lend("build/cython/ext/kernels.c", project / "build" / "cython" / "ext")
    lend(VECTOR_BUILDS, project / "build" / LIB / "pfsp_bench" / "kernels", hours_ahead=2)
    site = built("--wheel", project, folder / "wheel")
    widths = {path.name.split(".")[0] for path in site.glob(VECTOR_BUILDS)}
    assert widths >= {f"{path}_{bits}" for path in PATHS for bits in (16, 32)} | {"baseline_64"}
    compileall.compile_dir(site, quiet=1)  # as pip does
    environment = {**os.environ, "PYTHONPATH": str(site)}
    where = [sys.executable, "-c", "import pfsp_bench.resources as r; print(r.CONFIGS)"]
    assert str(folder) in subprocess.check_output(where, env=environment, cwd=folder, text=True)
    return environment


def test_the_paper_reproduces_from_an_installed_wheel(installed, tmp_path):
    out = tmp_path / "results" / "latest"
    shutil.copytree(REFERENCE / "paper", out)  # stale runs must not be taken for fresh ones
    done = cli("reproduce", cwd=tmp_path, env=installed)
    text, lines = done.stdout, (done.stdout + done.stderr).splitlines()
    assert len(lines) <= 77  # make adds three the first time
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
    with vector_path("baseline"):
        cli("run", "paper", "--shard", "1/20", "--out", tmp_path)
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
