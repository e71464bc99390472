"""Whichever builds of the kernels are installed, the narrowest usable one runs."""

import os
from importlib.util import find_spec

import pytest
from support import PATHS

import pfsp_bench as pb
from pfsp_bench.kernels import builds


@pytest.mark.skipif(
    os.environ.get("PFSP_BENCH_BUILDS") != "all", reason="only `make test` compiles them all"
)
@pytest.mark.parametrize("path", PATHS)
def test_the_tests_have_the_narrow_builds_of_every_path(path):
    assert all(find_spec(f"pfsp_bench.kernels.{path}_{bits}") for bits in (16, 32))


def test_the_widest_build_alone_gives_the_same_runs(monkeypatch):
    def order():
        return pb.solve(pb.load("rec19"), "ls", max_descents=20).order.tolist()

    usual = order()
    monkeypatch.setattr(builds, "_is_built", lambda build: build == "baseline_64")
    assert (builds.vector_path(), order()) == ("baseline", usual)
