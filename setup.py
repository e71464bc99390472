"""Builds the extension: one scalar module, and the kernels per instruction set and lane width."""

import os
import platform
import shutil
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_py import build_py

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


class BuildPy(build_py):
    """Also packs the configs and the reference runs, where pfsp_bench/resources.py looks."""

    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            for folder in (
                "configs",
                *(f"results/reference/{name}" for name in ("paper", "certify", "open")),
            ):
                target = Path(self.build_lib, "pfsp_bench", "_project", folder)
                shutil.copytree(
                    folder, target, ignore=shutil.ignore_patterns("vrf"), dirs_exist_ok=True
                )


setup(
    cmdclass={"build_py": BuildPy},
    ext_modules=cythonize(
        [extension("scalar", Path("ext/scalar.pyx"), []), *(kernels(*build) for build in BUILDS)],
        build_dir="build/c",
        include_path=["ext"],
        compiler_directives={
            "language_level": 3,
            "boundscheck": False,
            "wraparound": False,
            "cdivision": True,
            "initializedcheck": False,
            "auto_pickle": False,
        },
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
