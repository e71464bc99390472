"""What release 1.1 (commit e0689bb) computed or stored holds for good.

Never change the files in 1.1/ to make these tests pass.
"""

import shutil
import subprocess
import sys
from pathlib import Path

from support import cli, read_rows

RELEASE = Path(__file__).with_name("1.1")


def test_its_orders_under_rules_stay():
    seen = subprocess.check_output([sys.executable, RELEASE / "program.py"], text=True)
    assert seen == (RELEASE / "outputs.json").read_text()


def test_its_folder_resumes_and_loses_nothing(tmp_path):
    folder = shutil.copytree(RELEASE / "folder", tmp_path / "folder")
    cli("run", RELEASE / "config.toml", "--out", folder)
    old, new = read_rows(RELEASE / "folder" / "runs.csv"), read_rows(folder / "runs.csv")
    assert all(any(row.items() <= each.items() for each in new) for row in old)
    assert "12 of 12 orders" in cli("verify", folder).stdout
