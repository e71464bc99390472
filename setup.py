"""Builds the extension: one scalar module, and the kernels per instruction set and lane width."""

import os
import platform
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# Results must not depend on the CPU, hence no fused multiply-add. Idle lanes may wrap around.
FLAGS = ["-O2", "-g0", "-fwrapv", "-fno-strict-aliasing", "-ffp-contract=off", "-Wno-psabi"]
UNROLL = ["-funroll-loops", "--param=max-unroll-times=4"]
BUILDS = [("baseline", bits, []) for bits in (16, 32, 64)]
if platform.machine().lower() in ("x86_64", "amd64"):
    only = ["-Xarch_x86_64"] if "universal" in sysconfig.get_platform() else []
    BUILDS += [("avx2", bits, [*only, "-mavx2"]) for bits in (16, 32)]


def extension(name: str, source: Path, flags: list[str]) -> Extension:
    return Extension(
        f"pfsp_bench._ext.{name}",
        [str(source)],
        include_dirs=["ext"],
        depends=["ext/lanes.h"],
        extra_compile_args=FLAGS + flags,
    )


def kernels(path: str, bits: int, flags: list[str]) -> Extension:
    source = Path("build", "kernels", f"{path}_{bits}.pyx")
    if not source.exists():
        source.parent.mkdir(parents=True, exist_ok=True)
        source.write_text('include "kernels.pxi"\n')
    return extension(source.stem, source, [f"-DLANE_BITS={bits}", *UNROLL, *flags])


setup(
    ext_modules=cythonize(
        [extension("scalar", Path("ext/scalar.pyx"), []), *(kernels(*build) for build in BUILDS)],
        build_dir="build/c",
        include_path=["ext"],
        compiler_directives={
            "language_level": 3,
            "boundscheck": bool(os.environ.get("PFSP_BENCH_BOUNDSCHECK")),
            "wraparound": False,
            "cdivision": True,
            "initializedcheck": False,
            "auto_pickle": False,
        },
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
