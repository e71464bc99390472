"""The manual's examples run, its links work, and its headline figures are the stored ones."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest
from support import REFERENCE, ROOT, cli
from warm_python import run_command

from benchmarks import tables
from pfsp_bench.api.publication import Publication
from pfsp_bench.experiment.folder.contents import read_contents
from pfsp_bench.suites import catalogue, references

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")), ROOT / "results" / "README.md"]


def examples(page):
    return re.findall(r"^```(sh|python|toml|output)\n(.*?)^```", page.read_text(), re.M | re.S)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if examples(page)], ids=lambda page: str(page.relative_to(ROOT))
)
def test_examples_run(page, tmp_path, request):
    if page.stem != "tutorial":  # its report stands for the others
        request.getfixturevalue("no_pictures")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "results").mkdir()
    shutil.copy(ROOT / "results" / "best-orders.csv", tmp_path / "results")
    printed = ""
    for language, text in examples(page):
        if language == "output":
            assert set(text.splitlines()) <= set(printed.splitlines())
        elif name := re.match(r"# (\w+\.(?:toml|py))\n", text):
            (tmp_path / name[1]).write_text(text)
        else:
            printed = run_example(language, text, tmp_path)
            assert page.stem not in ("README", "tutorial") or "Warning" not in printed


def run_example(language, text, folder):
    if language == "python":
        done = run_command([sys.executable, "-c", text], folder)
        assert done.returncode == 0, done.stderr
        return done.stdout + done.stderr
    printed = ""
    for line in text.splitlines():
        program, *arguments = shlex.split(line, comments=True)
        assert program == "pfsp-bench"
        done = cli(*arguments, cwd=folder, status=int(line.endswith("exit status 1")))
        printed += done.stdout + done.stderr
    return printed


def test_links_lead_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            if anchor:
                anchors = target.read_text().lower().replace(" ", "-").replace("`", "")
                assert f"#-{anchor}\n" in anchors


@pytest.mark.parametrize(
    ("folder", "row"), [("paper", "LS, measured here"), ("rec", "`auto`, 1 s a run, measured here")]
)
def test_the_headline_figures_are_those_of_the_reference_runs(folder, row):
    summary = Publication(read_contents(REFERENCE / folder)).study.summary
    means = summary[summary.instance.str.startswith("rec")][["bre", "are", "wre"]].mean()
    assert (
        f"| {row} | the customary C\\* | {means.bre:.2f} | {means.are:.2f} | {means.wre:.2f} |"
        in PAGES[0].read_text()
    )


def test_the_headline_figures_over_our_bounds_are_those_of_the_reference_runs():
    table = Publication(read_contents(REFERENCE / "paper")).study.reproduction.table
    means = table.filter(regex="^rec", axis="index").filter(regex="^bound_.re").mean()
    assert "| our lower bounds | {:.2f} | {:.2f} | {:.2f} |".format(*means) in PAGES[0].read_text()


@pytest.mark.parametrize(
    ("folder", "places"), [("taillard", 3), ("vrf-small", 3), ("vrf-large", 2)]
)
def test_the_solvers_errors_are_those_of_the_reference_runs(folder, places):
    errors = tables.stored.stored(folder).study.summary.are
    row = rf"^\| `{folder}` .* All {len(errors)} \| {errors.mean():.{places}f} \|"
    assert re.search(row, (ROOT / "docs" / "performance.md").read_text(), re.M)


def test_the_bounds_that_pass_the_published_ones_are_those_in_the_manual():
    rows = [
        f"| {name} | {known.lower_bound} | {ours} | {known.best_known} |"
        for name in catalogue.suite("taillard")
        if (ours := references.our_bound(name))
        and ours > (known := references.bounds(name)).lower_bound
    ]
    assert re.findall(r"^\| ta\d+ .*", PAGES[-1].read_text(), re.M) == rows != []


def test_the_long_tables_are_those_of_the_reference_runs():
    assert {path.name: path.read_text() for path in tables.FOLDER.iterdir()} == tables.pages()


@pytest.mark.parametrize("table", [tables.baselines.rules_over_tabu, tables.baselines.tsab_by_size])
def test_the_baselines_figures_are_the_measured_ones(table):
    _, rows = table().markdown().split("\n\n")
    assert rows in (ROOT / "docs" / "baselines.md").read_text()


@pytest.mark.parametrize("arguments", ["lookahead lag carry", "paths lag.base", "auto jitter"])
def test_the_constants_can_be_fitted_again(arguments):
    options = "--sizes 30x10 --seconds 0.002 --instances 1 --generations 2"
    command = [sys.executable, "-m", "benchmarks.fit", *arguments.split(), *options.split()]
    *_, values, change = subprocess.check_output(command, cwd=ROOT, text=True).splitlines()
    assert re.findall(r"([\w.]+)=[\d.]+", values) == arguments.split()[1:]
    assert change.startswith("Change on 4 unseen instances")
