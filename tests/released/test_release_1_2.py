"""What release 1.2 (commit 2a00a46) computed or stored holds for good.

Never change the files in 1.2/ to make these tests pass.
"""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import cli, read_rows

RELEASE = Path(__file__).with_name("1.2")


def test_its_orders_and_values_stay():
    seen = subprocess.check_output([sys.executable, RELEASE / "program.py"], text=True)
    assert seen == (RELEASE / "outputs.json").read_text()


def test_its_config_gives_the_same_runs(tmp_path):
    cli("run", RELEASE / "config.toml", "--out", tmp_path)
    assert (
        "12 runs compared, with 0 differences" in cli("check", RELEASE / "folder", tmp_path).stdout
    )


@pytest.mark.usefixtures("no_pictures")
def test_its_folder_extends_and_loses_nothing(tmp_path):
    copy = shutil.copytree(RELEASE, tmp_path / "copy")
    config = copy / "config.toml"
    config.write_text(config.read_text().replace("runs = 2", "runs = 3"))
    done = cli("run", config, "--out", copy / "folder")
    assert "has changed" not in done.stdout + done.stderr
    old, new = read_rows(RELEASE / "folder" / "runs.csv"), read_rows(copy / "folder" / "runs.csv")
    assert all(any(row.items() <= each.items() for each in new) for row in old)
    assert not list(copy.glob("folder/*.bak"))
    assert "18 of 18 orders" in cli("verify", copy / "folder").stdout
    assert "Theirs (published)" in cli("report", copy / "folder").stdout
