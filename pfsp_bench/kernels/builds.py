"""Chooses among the builds of the vector kernels."""

import os
from collections.abc import Callable
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from pfsp_bench.errors import InputError
from pfsp_bench.kernels.scalar import has_avx2

_BUILDS = {
    "avx2": ("avx2_16", "avx2_32", "baseline_64"),
    "baseline": ("baseline_16", "baseline_32", "baseline_64"),
}


def vector_path() -> str:
    """The instruction set in use: the best that the CPU has, or that of PFSP_BENCH_SIMD."""
    path, usable = os.environ.get("PFSP_BENCH_SIMD", "").lower(), _usable_paths()
    if path and path not in usable:
        raise InputError(f"PFSP_BENCH_SIMD is {path!r}, but here it can be {' or '.join(usable)}")
    return path or usable[0]


def in_narrowest_lanes(name: str) -> Callable[..., Any]:
    """An entry point of ext/kernels.pyx, which runs in the first build that holds its values."""

    def call(*args: Any, **options: Any) -> Any:
        *narrow, widest = _installed(vector_path())
        for build in narrow:
            try:
                return getattr(_module(build), name)(*args, **options)
            except OverflowError:
                continue
        return getattr(_module(widest), name)(*args, **options)

    return call


def load_all() -> None:
    """Load now what would otherwise be loaded on a run's time."""
    for build in _installed(vector_path()):
        _module(build)


@cache
def _usable_paths() -> tuple[str, ...]:
    return ("avx2", "baseline") if has_avx2() and "avx2_16" in _installed("avx2") else ("baseline",)


@cache
def _installed(path: str) -> tuple[str, ...]:
    """From narrow to wide. setup.py may leave out the narrow builds for another kind of CPU."""
    return tuple(build for build in _BUILDS[path] if find_spec(f"{__package__}.{build}"))


@cache
def _module(build: str) -> ModuleType:
    return import_module(f"{__package__}.{build}")
