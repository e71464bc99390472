"""From a name to an algorithm: ours, an installed package's, or a function in a module."""

import importlib
import sys
from collections.abc import Callable, Mapping
from dataclasses import fields
from functools import cache
from pathlib import Path
from typing import Any

from pfsp_bench.algorithms import BUILT_IN
from pfsp_bench.algorithms.base.algorithm import Algorithm
from pfsp_bench.errors import InputError, unknown
from pfsp_bench.plugins.function import Plugin

# These were built in after plug-ins could have taken their names, and such a plug-in keeps its own.
_LATER_NAMES = "tabu", "tsab", "sa", "ga", "palmer"


def installed() -> dict[str, str]:
    """The "module:function" of each entry point."""
    from importlib.metadata import entry_points

    points = entry_points(group="pfsp_bench.algorithms")
    reserved = BUILT_IN.keys() - _LATER_NAMES
    return {point.name: point.value for point in points if point.name not in reserved}


def built_in(name: str) -> type[Algorithm] | None:
    if name.lower() in _LATER_NAMES and name in _installed_on(*sys.path):
        return None
    return BUILT_IN.get(name.lower())


@cache
def _installed_on(*search_path: str) -> set[str]:
    """Reading the packages' metadata takes longer than many a run."""
    return set(installed())


def create(name: str, params: Mapping[str, Any]) -> Algorithm:
    if kind := built_in(name):
        valid = [each.name for each in fields(kind)]
        if "workers" in params and "workers" not in valid:
            raise InputError(f"{name} uses one core: only auto and exact take workers")
        if "max_evaluations" in params:
            raise InputError("max_evaluations is no parameter, but a budget beside time_limit")
        for key in params:
            if key not in valid:
                raise unknown(f"parameter of {name}", key, [*valid, "max_iterations"])
        return kind(**params)
    return Plugin(installed_function(name), params)


def installed_function(name: str) -> Callable[..., Any]:
    plugins = installed()
    if name not in plugins:
        raise unknown("algorithm", name, [*BUILT_IN, *plugins])
    return import_function(plugins[name])


def import_function(reference: str, folder: str | None = None) -> Callable[..., Any]:
    """The function named by "module:function". The module is looked for in `folder` first.

    It may also be the path of a file, which starts from that folder.
    """
    module_name, _, name = reference.rpartition(":")
    if not module_name or not name:
        raise InputError(f'python = "{reference}" is not of the form "module:function"')
    if folder is not None and "/" in module_name:
        path = Path(folder, module_name).resolve()
        folder, module_name = str(path.parent), path.name
    if folder is not None and sys.path[:1] != [folder]:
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
