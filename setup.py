"""Builds the extension: one scalar module, and the kernels per instruction set and lane width."""

import gc
import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

# Results must not depend on the CPU, hence no fused multiply-add. Idle lanes may wrap around.
FLAGS = ["-O2", "-g0", "-fwrapv", "-fno-strict-aliasing", "-ffp-contract=off"]
FLAGS += ["-w"]  # the C is generated, and looking for warnings in it takes a fifth of the time
UNROLL = ["-funroll-loops", "--param=max-unroll-times=4"]
# Cython's shortcuts into Python are much C to compile, and no vector kernel's loop gains by them.
SHORTCUTS = ["FAST_THREAD_STATE", "USE_DICT_VERSIONS", "USE_PYLONG_INTERNALS", "VECTORCALL_TPNEW"]
BUILDS = [("baseline", bits, UNROLL) for bits in (16, 32, 64)]
if sysconfig.get_platform().endswith(("x86_64", "amd64", "universal2")):
    only = ["-Xarch_x86_64"] if "universal" in sysconfig.get_platform() else []
    BUILDS[-1] = ("baseline", 64, [*only, "-O1"])  # a tenth slower, but seldom used and soon built
    BUILDS += [("avx2", bits, [*UNROLL, *only, "-mavx2"]) for bits in (16, 32)]

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "initializedcheck": False,
    "auto_pickle": False,
    "emit_code_comments": False,
    "binding": False,  # much less C to compile, at the price of introspection
    "optimize.unpack_method_calls": False,  # likewise, and no search's loop calls Python
}


def translated(name: str) -> Extension:
    """ext/NAME.pyx, as C."""
    extension = Extension(
        f"pfsp_bench.kernels.{name}",
        [f"ext/{name}.pyx"],
        include_dirs=["ext/core"],
        extra_compile_args=FLAGS,
    )
    [result] = cythonize(
        extension,
        build_dir="build/cython",
        include_path=["ext", "ext/core"],
        compiler_directives=DIRECTIVES,
    )
    return result


def variant(kernels: Extension, path: str, bits: int, flags: list[str]) -> Extension:
    """The kernels' C, compiled under a name of its own."""
    name, shared = f"{path}_{bits}", Path(kernels.sources[0])
    source = shared.with_name(f"{name}.c")
    if not source.exists():
        source.write_text(f'#define PyInit_kernels PyInit_{name}\n#include "{shared.name}"\n')
    return Extension(
        f"pfsp_bench.kernels.{name}",
        [str(source)],
        include_dirs=["ext/core"],
        define_macros=[(f"CYTHON_{shortcut}", "0") for shortcut in SHORTCUTS],
        depends=[str(shared), *map(str, Path("ext/core").glob("*.h"))],
        extra_compile_args=[*FLAGS, f"-DLANE_BITS={bits}", *flags],
    )


class BuildExt(build_ext):
    """A wheel gets every build. An editable install gets those that its own CPU will choose."""

    def build_extensions(self) -> None:
        if self.editable_mode and os.environ.get("PFSP_BENCH_BUILDS") != "all":
            unused = self.unused_builds()
            self.extensions = [each for each in self.extensions if not each.name.endswith(unused)]
            for name in unused:  # an earlier install's would be out of date
                for stale in Path("pfsp_bench/kernels").glob(f"{name}.*"):
                    stale.unlink()
        self.parallel = len(self.extensions)
        super().build_extensions()

    def unused_builds(self) -> tuple[str, ...]:
        """By the macros that the compiler defines for this CPU; none if it cannot tell."""
        ask = [*self.compiler.compiler_so, "-march=native", "-dM", "-E", "-x", "c", os.devnull]
        answer = subprocess.run(ask, capture_output=True, text=True)
        if answer.returncode:
            return ()
        if "__AVX2__" in answer.stdout:
            return ("baseline_16", "baseline_32")
        return ("avx2_16", "avx2_32")


class BuildPy(build_py):
    """Also packs the configs, their plug-ins, reference runs and our bounds, for resources.py."""

    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            for folder in (
                "configs",
                "examples",
                *(f"results/reference/{name}" for name in ("paper", "certify", "open", "seeds")),
            ):
                target = Path(self.build_lib, "pfsp_bench", "_project", folder)
                shutil.copytree(
                    folder, target, ignore=shutil.ignore_patterns("__pycache__"), dirs_exist_ok=True
                )
            shutil.copy("results/lower-bounds.csv", target.parents[1])


gc.disable()  # Cython keeps most of what it makes, so looking for garbage only slows it
kernels = translated("kernels")
setup(
    cmdclass={"build_ext": BuildExt, "build_py": BuildPy},
    ext_modules=[*(variant(kernels, *build) for build in BUILDS), translated("scalar")],
)
