"""Chooses among the builds of the vector kernels."""

import os
from collections.abc import Callable
from importlib import import_module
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
    usable = ("avx2", "baseline") if has_avx2() else ("baseline",)
    path = os.environ.get("PFSP_BENCH_SIMD", "").lower() or usable[0]
    if path not in usable:
        raise InputError(f"PFSP_BENCH_SIMD is {path!r}, but this CPU runs {' or '.join(usable)}")
    return path


def in_narrowest_lanes(name: str) -> Callable[..., Any]:
    """An entry point of ext/kernels.pyx, which runs in the first build that holds its values."""

    def call(*args: Any, **options: Any) -> Any:
        *narrow, widest = _BUILDS[vector_path()]
        for build in narrow:
            try:
                return getattr(_module(build), name)(*args, **options)
            except OverflowError:
                continue
        return getattr(_module(widest), name)(*args, **options)

    return call


def load_all() -> None:
    """Load now what would otherwise be loaded on a run's time."""
    for build in _BUILDS[vector_path()]:
        _module(build)


def _module(build: str) -> ModuleType:
    return import_module(f"{__package__}.{build}")
