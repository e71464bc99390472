"""Algorithms by name: ours, and those that installed packages declare."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from pfsp_bench.algorithms.auto import Auto
from pfsp_bench.algorithms.base import Algorithm
from pfsp_bench.algorithms.beam import BeamSearch
from pfsp_bench.algorithms.exact import Exact
from pfsp_bench.algorithms.hh_rebuilt import RebuiltHybrid
from pfsp_bench.algorithms.ig import IteratedGreedy
from pfsp_bench.algorithms.johnson import Cds, RapidAccess
from pfsp_bench.algorithms.ls import LocalSearch
from pfsp_bench.algorithms.neh import Neh
from pfsp_bench.algorithms.plugin import Plugin, import_function
from pfsp_bench.errors import unknown

BUILT_IN: dict[str, type[Algorithm]] = {
    "auto": Auto,
    "ig": IteratedGreedy,
    "beam": BeamSearch,
    "exact": Exact,
    "ls": LocalSearch,
    "hh-rebuilt": RebuiltHybrid,
    "neh": Neh,
    "cds": Cds,
    "ra": RapidAccess,
}


def installed() -> dict[str, str]:
    """The "module:function" of each entry point."""
    from importlib.metadata import entry_points

    points = entry_points(group="pfsp_bench.algorithms")
    return {point.name: point.value for point in points if point.name not in BUILT_IN}


def create(name: str, params: Mapping[str, Any]) -> Algorithm:
    if kind := BUILT_IN.get(name.lower()):
        valid = [each.name for each in fields(kind)]
        for key in params:
            if key not in valid:
                raise unknown(f"parameter of {name}", key, [*valid, "max_iterations"])
        return kind(**params)
    plugins = installed()
    if name not in plugins:
        raise unknown("algorithm", name, [*BUILT_IN, *plugins])
    return Plugin(import_function(plugins[name]), params)
