"""Chooses among the builds of the vector kernels."""

import os
from importlib import import_module
from typing import Any

from pfsp_bench._ext.scalar import has_avx2
from pfsp_bench.errors import InputError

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


def kernel(name: str, *args: Any, **options: Any) -> Any:
    """Call an entry point of ext/kernels.pyx, with the narrowest lanes that hold its values."""
    *narrow, widest = _BUILDS[vector_path()]
    for build in narrow:
        try:
            return getattr(import_module(f"{__name__}.{build}"), name)(*args, **options)
        except OverflowError:
            continue
    return getattr(import_module(f"{__name__}.{widest}"), name)(*args, **options)
