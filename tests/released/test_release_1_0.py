"""What was written against release 1.0 (commit 2b37096), or stored by it, works for good.

Never change the files in 1.0/ to make these tests pass.
"""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, cli, read_rows

RELEASE = Path(__file__).with_name("1.0")
WITH_WARM_COMMANDS = f"""
import runpy, subprocess, sys
sys.path.append({str(ROOT / "tests")!r})
from warm_python import run_command
run, ours = subprocess.run, [sys.executable, "-m", "pfsp_bench"]
subprocess.run = lambda line, **keys: run_command(line) if line[:3] == ours else run(line, **keys)
runpy.run_path("program.py", run_name="__main__")
"""


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(RELEASE, tmp_path / "copy")


def shared_part(new, old):
    """`new` without the keys that later releases have added."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: shared_part(new[key], old[key]) for key in old if key in new}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return list(map(shared_part, new, old))
    return new


def test_its_program_sees_what_it_saw(copy):
    seen = json.loads(subprocess.check_output([sys.executable, "-c", WITH_WARM_COMMANDS], cwd=copy))
    for key, old in json.loads((RELEASE / "outputs.json").read_text()).items():
        assert json.dumps(shared_part(seen[key], old)) == json.dumps(old), key


def test_its_folder_verifies_and_reports_as_it_did(copy):
    folder = copy / "folder"
    assert "35 of 35 orders" in cli("verify", folder).stdout
    text = cli("report", folder).stdout
    assert "Unfinished: 9 of 45" in text
    assert "1 of 45 runs failed" in text
    assert "GA (published)" in text
    old = read_rows(RELEASE / "folder" / "summary.csv")
    assert shared_part(read_rows(folder / "summary.csv"), old) == old
    cli("check", RELEASE / "folder", folder)


def test_its_folder_resumes_and_loses_nothing(copy):
    cli("run", "config.toml", "--out", "folder", cwd=copy, status=1)
    old, new = read_rows(RELEASE / "folder" / "runs.csv"), read_rows(copy / "folder" / "runs.csv")
    assert len(new) == 45
    assert all(row in [shared_part(each, row) for each in new] for row in old)
    cli("verify", copy / "folder")
