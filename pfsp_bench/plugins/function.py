"""Somebody else's Python function as an algorithm. docs/experiments.md gives the contract."""

import importlib
import inspect
import math
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from pfsp_bench.algorithms.base import Algorithm
from pfsp_bench.algorithms.watch import Watch
from pfsp_bench.errors import InputError, unknown
from pfsp_bench.problem import Instance, checked_order, makespan_ticks

_SUPPLIED = ("rng", "seed", "start", "time_limit", "target", "max_iterations", "improved")


@dataclass(frozen=True)
class Plugin(Algorithm):
    function: Callable[..., Any]
    params: Mapping[str, Any]

    def __post_init__(self) -> None:
        _, *declared = self._declared()
        own = {each.name: each for each in declared if each.name not in _SUPPLIED}
        if not any(each.kind is each.VAR_KEYWORD for each in declared):
            for name in self.params.keys() - own.keys():
                raise unknown("parameter", name, own)
        for name, each in own.items():
            is_named = each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)
            if is_named and each.default is each.empty and name not in self.params:
                raise InputError(
                    f"the function needs {name!r}: give it in params, or ask for "
                    f"one of {', '.join(_SUPPLIED)}"
                )

    def _declared(self) -> list[inspect.Parameter]:
        declared = list(inspect.signature(self.function).parameters.values())
        if not declared:
            raise InputError("the function must take the instance as its first argument")
        return declared

    def search(self, instance: Instance, watch: Watch, seed: int, start: list[int] | None) -> None:
        def improved(order: Any) -> None:
            jobs = checked_order(order, instance.n_jobs)
            watch.keep(jobs, makespan_ticks(instance, jobs))

        watch.count_all_threads()
        supplied = {
            "rng": np.random.default_rng(seed),
            "seed": seed,
            "start": start,
            "time_limit": _if_finite(watch.time_limit),
            "target": instance._in_units(watch.target) if watch.target >= 0 else None,
            "max_iterations": _if_finite(watch.max_iterations),
            "improved": improved,
        }
        declared = self._declared()[1:]
        takes_all = any(each.kind is each.VAR_KEYWORD for each in declared)
        names = (
            _SUPPLIED if takes_all else [each.name for each in declared if each.name in supplied]
        )
        nameless = Instance._from_ticks(instance._ticks, instance._decimals)
        answer = self.function(
            nameless, **{**{name: supplied[name] for name in names}, **self.params}
        )
        improved(getattr(answer, "order", answer))
        watch.count(0, max(0, int(getattr(answer, "iterations", 0))))
        knows_limit = "time_limit" in names and math.isfinite(watch.time_limit)
        watch.clocked = knows_limit or not getattr(answer, "repeatable", True)


def _if_finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def import_function(reference: str, folder: str | None = None) -> Callable[..., Any]:
    """The function named by "module:function". The module is looked for in `folder` first."""
    module_name, _, name = reference.partition(":")
    if not module_name or not name:
        raise InputError(f'python = "{reference}" is not of the form "module:function"')
    if folder is not None and folder not in sys.path:
        sys.path.insert(0, folder)
    try:
        module = importlib.import_module(module_name.removesuffix(".py"))
    except (Exception, SystemExit) as error:
        raise InputError(
            f"cannot import {module_name!r}: {type(error).__name__}: {error}"
        ) from None
    function = getattr(module, name, None)
    if not callable(function):
        raise unknown(
            f"function of {module_name}", name, (key for key in dir(module) if key[0] != "_")
        )
    return function  # type: ignore[no-any-return]
