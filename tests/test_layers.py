"""Imports point down, as docs/architecture.md says."""

import re

import pytest
from support import ROOT

MAY_IMPORT = {
    "instances": set(),
    "literature": set(),
    "algorithms": {"_ext"},
    "experiment": {"algorithms", "instances", "literature"},
    "analysis": {"literature"},
    "report": {"analysis", "literature", "algorithms"},
}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_what_is_below_it(layer):
    source = "".join(path.read_text() for path in (ROOT / "pfsp_bench" / layer).glob("*.py"))
    imported = set(re.findall(r"(?:from|import) pfsp_bench\.(\w+)", source))
    assert imported & {*MAY_IMPORT, "cli", "_ext"} <= {layer, *MAY_IMPORT[layer]}
