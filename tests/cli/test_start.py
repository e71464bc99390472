"""Each command works in a new interpreter, and imports no large library that it can do without."""

import os
import re

import pytest
from support import REFERENCE, ROOT, cli

LARGE = {"numpy", "pandas", "scipy", "matplotlib"}


@pytest.mark.parametrize(
    ("arguments", "needed"),
    [
        (["--help"], set()),
        (["solve", "car1"], {"numpy"}),
        (["solve", ROOT / "examples" / "jobs.csv"], {"numpy"}),
        (["evaluate", "car7", "--order", "1,2,3,4,5,6,7"], {"numpy"}),
        (["show", "car1"], {"numpy"}),
        (["prove", "car1", "--out", "proof", "--workers", 1], {"numpy"}),
        (["verify", REFERENCE / "integer-model"], {"numpy", "pandas", "scipy"}),
        (["check", *[REFERENCE / "integer-model"] * 2], {"numpy", "pandas", "scipy"}),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_a_cold_start(arguments, needed, tmp_path):
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    imports = cli(*arguments, cwd=tmp_path, env=environment).stderr
    assert LARGE & set(re.findall(r"\| +(\w+)$", imports, re.M)) == needed
