"""Whichever builds of the kernels are installed, the narrowest usable one runs."""

import json
import os
import shutil
from importlib.util import find_spec

import pytest
from support import PATHS, ROOT, cli


@pytest.mark.skipif(
    os.environ.get("PFSP_BENCH_BUILDS") != "all", reason="only `make test` compiles them all"
)
@pytest.mark.parametrize("path", PATHS)
def test_the_tests_have_the_narrow_builds_of_every_path(path):
    assert all(find_spec(f"pfsp_bench.kernels.{path}_{bits}") for bits in (16, 32))


def test_the_widest_build_alone_gives_the_same_runs(tmp_path):
    others = shutil.ignore_patterns("*_16.*", "*_32.*")
    shutil.copytree(ROOT / "pfsp_bench", tmp_path / "pfsp_bench", ignore=others)
    solve = "solve", "rec19", "--algorithm", "ls", "--param", "max_descents=20", "--json"
    alone = cli(*solve, cwd=tmp_path, env=os.environ)
    assert json.loads(alone.stdout)["order"] == json.loads(cli(*solve).stdout)["order"]
    refusal = cli(*solve, cwd=tmp_path, env=os.environ | {"PFSP_BENCH_SIMD": "avx2"}, status=2)
    assert "here it can be baseline" in refusal.stderr
