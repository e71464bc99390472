"""Merging folders, the history of their code, and their lock."""

import errno
import fcntl
import hashlib
import json
import os
import re
import shutil
import socket

import pytest
from support import ROOT, cli, config_text, read_rows

import pfsp_bench as pb

FIGURES = "algorithm,instance,are\nGA,ta051,1.5\n"


def run(out, name="neh", **keys):
    config = {"instances": ["ta051"], "algorithms": [{"name": name}], **keys}
    pb.run(config, out, workers=1)
    return out


def test_different_references_need_a_choice(tmp_path):
    first, second = run(tmp_path / "a"), run(tmp_path / "b", "ra", reference="lower_bound")
    assert "choose one with --reference" in cli("report", first, second, status=2).stderr
    for folders in (first, second), (second, first):
        summary = pb.read_results(*folders, reference="lower_bound").summary
        assert summary.cstar.tolist() == [3771, 3771]


def test_different_bounds_or_published_figures_are_refused(write, tmp_path):
    write("suite/p.txt", "3 2\n5 9\n7 3\n6 4\n")
    for name, best in ("a", 22), ("b", 23):
        write("suite/bounds.csv", f"instance,best_known\np,{best}")
        run(tmp_path / name, instances=[tmp_path / "suite"])
        run(tmp_path / f"{name}2", published=write("t.csv", FIGURES.replace("1.5", str(best))))
    with pytest.raises(pb.InputError, match="reference of p is 22 in one, and 23"):
        pb.read_results(tmp_path / "a", tmp_path / "b")
    with pytest.raises(pb.InputError, match="figures for GA on ta051 differ"):
        pb.read_results(tmp_path / "a2", tmp_path / "b2")


def test_a_figure_removed_from_its_file_leaves_the_report(write, tmp_path):
    def published(results):
        return results.tables["published"].Algorithm.tolist()

    out = run(tmp_path / "out", published=write("t.csv", FIGURES + "SA,ta051,2\n"))
    assert published(pb.read_results(out)) == ["GA", "SA"]
    path = write("t.csv", FIGURES)
    assert published(pb.read_results(out, published=path)) == ["GA"]
    assert published(pb.read_results(run(out, published=path))) == ["GA"]


@pytest.mark.usefixtures("no_pictures")
def test_a_folders_tables_are_always_those_of_its_runs(tmp_path):
    def labels(path):
        return [row["algorithm"] for row in read_rows(path)]

    first, second = run(tmp_path / "a"), run(tmp_path / "b", "ra")
    with pytest.raises(pb.InputError, match="holds other runs"):
        pb.read_results(first).report(second)
    cli("report", first, second)
    assert labels(first / "runs.csv") == labels(first / "summary.csv") == ["neh", "ra"]


def test_better_bundled_bounds_do_not_stop_a_folder_from_extending(tmp_path):
    algorithm = {"name": "ls", "stop_at_reference": True, "params": {"max_descents": 1}}
    config = {"instances": ["rec41"], "reference": "lower_bound", "algorithms": [algorithm]}
    pb.run(config, tmp_path)
    manifest = tmp_path / "manifest.json"
    manifest.write_text(manifest.read_text().replace('"4909"', '"4847"'))
    summary = pb.run(config | {"runs": 2}, tmp_path).summary
    assert (summary.runs.item(), summary.cstar.item()) == (2, 4847)


def test_changed_code_under_an_old_label_is_announced_and_reported(write, tmp_path, capfd):
    entries = {"python": "algo:f"}, {"label": "program", "command": ["{python}", "p.py"]}
    sources = {"algo.py": "def f(i): return range(11)", "p.py": "print(*range(1, 12))"}
    for runs, comment in (1, ""), (2, ""), (3, "  # edited"):
        for name, text in sources.items():
            write(name, text + comment)
        results = pb.run(write("c.toml", config_text(*entries, runs=runs)), tmp_path / "out")
        errors = capfd.readouterr().err
        assert errors.count("has changed") == 2 * bool(comment)
    assert errors.index("'program' has changed since its earlier runs (p.py)") < errors.index("/6")
    assert "The code of algo:f changed: its runs mix 2 versions." in str(results)
    code = json.loads((tmp_path / "out" / "manifest.json").read_text())["code"]
    assert code["program"][0] == {"p.py": hashlib.sha256(sources["p.py"].encode()).hexdigest()}


def test_an_edited_helper_of_a_notebook_function_is_a_change(tmp_path, capfd):
    for runs, source in enumerate(["STEP = 1", "\n\nSTEP = 1", "STEP = -1"], 1):
        cell = {"__name__": "__main__"}
        exec(f"{source}\ndef step(): return STEP\ndef f(i): return range(11)[::step()]", cell)
        pb.run(
            {"instances": ["car1"], "runs": runs, "algorithms": [{"python": cell["f"]}]}, tmp_path
        )
        assert ("has changed" in capfd.readouterr().err) == (runs == 3)


def test_a_folder_of_release_1_0_has_an_older_auto_and_no_hashes(tmp_path, capfd):
    copy = shutil.copytree(ROOT / "tests" / "released" / "1.0", tmp_path / "copy")
    results = pb.run(copy / "config.toml", copy / "folder")
    assert re.findall(r"the code of '(.*?)' has changed", capfd.readouterr().err) == ["auto"]
    assert "The code of auto changed" in str(results)


@pytest.mark.parametrize("code", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
@pytest.mark.parametrize("name", [".lock", ".lock.owner"])
def test_without_flock_a_file_names_the_owner(write, tmp_path, monkeypatch, code, name):
    def flock(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(fcntl, "flock", flock)
    for owner in "1\nanother-node\n", f"{os.getpid()}\n{socket.gethostname()}\n":
        lock = write(name, owner)
        with pytest.raises(pb.InputError, match=f"If that run has ended, remove {lock}"):
            run(tmp_path)
    write(name, f"{2**22 + 1}\n{socket.gethostname()}\n")  # no such process
    assert len(read_rows(run(tmp_path) / "runs.csv")) == 1
    assert not (tmp_path / ".lock.owner").exists()
