"""Solve permutation flow shops. The names below are the public interface; all else is private."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pfsp_bench._version import __version__

if TYPE_CHECKING:
    from pfsp_bench.algorithms import solve
    from pfsp_bench.algorithms.moves import best_insertion, descend
    from pfsp_bench.algorithms.result import Result
    from pfsp_bench.errors import InputError
    from pfsp_bench.instances import load
    from pfsp_bench.problem import Instance, makespan, makespans, schedule

__all__ = [
    "InputError",
    "Instance",
    "Result",
    "__version__",
    "best_insertion",
    "descend",
    "load",
    "makespan",
    "makespans",
    "schedule",
    "solve",
]

# Imported on first use, so that the command line can start without NumPy.
_HOMES = {
    "InputError": "errors",
    "Instance": "problem",
    "Result": "algorithms.result",
    "best_insertion": "algorithms.moves",
    "descend": "algorithms.moves",
    "load": "instances",
    "makespan": "problem",
    "makespans": "problem",
    "schedule": "problem",
    "solve": "algorithms",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return __all__
