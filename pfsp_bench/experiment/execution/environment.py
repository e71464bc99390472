"""What a run was made with, for the manifest."""

import platform
import re
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from pfsp_bench.kernels.builds import vector_path
from pfsp_bench.version import __version__


@cache
def environment() -> dict[str, str]:
    return {
        "pfsp_bench": __version__,
        "python": platform.python_version(),
        "numpy": version("numpy"),
        "pandas": version("pandas"),
        "system": f"{platform.system()} {platform.machine()}",
        "cpu": _cpu_model(),
        "vector_path": vector_path(),
    }


def _cpu_model() -> str:
    with suppress(OSError):
        if match := re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.M):
            return match[1]
    return platform.processor() or platform.machine()
