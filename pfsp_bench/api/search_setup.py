"""From a caller's algorithm, parameters and wall time to a search that is ready to run."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from pfsp_bench.algorithms.base.algorithm import LARGEST, MOST_WORKERS, checked_number
from pfsp_bench.algorithms.base.running import search
from pfsp_bench.algorithms.base.solution import Solution
from pfsp_bench.errors import InputError
from pfsp_bench.experiment.execution.cores import available_cores
from pfsp_bench.plugins.function import Plugin
from pfsp_bench.plugins.lookup import built_in, create, installed_function
from pfsp_bench.problem.shop import Shop


def solver(
    algorithm: str | Callable[..., Any],
    params: Mapping[str, Any],
    wall_time: float | None,
    max_evaluations: int | str | None,
    first: Any = None,
) -> Callable[..., Solution]:
    """The result takes the shop and the other options of `search`."""
    limits = {"wall_time": wall_time, "max_evaluations": max_evaluations, "first": first}
    if callable(algorithm):
        return partial(_seeded, _plugin_solver(algorithm, params, limits))
    if not isinstance(algorithm, str):
        raise InputError(f"the algorithm must be a name or a function, not {algorithm!r}")
    if not (kind := built_in(algorithm)):
        return _plugin_solver(installed_function(algorithm), params, limits)
    if wall_time is not None and hasattr(kind, "workers"):
        params = {"workers": min(available_cores(), MOST_WORKERS), **params}
    return partial(search, algorithm=create(algorithm, params), **limits)


def _plugin_solver(
    function: Callable[..., Any], params: Mapping[str, Any], limits: dict[str, Any]
) -> Callable[..., Solution]:
    """We can stop a function only in its `evaluate`. Any other must take these limits itself.
    A function that has a parameter `first` gets that as its own."""
    limits = {name: limit for name, limit in limits.items() if limit is not None}
    declared = Plugin.parameters_of(function)
    takes_evaluate = "evaluate" in declared and "evaluate" not in params
    own = {name: limit for name, limit in limits.items() if name in declared}
    if takes_evaluate:
        own.pop("max_evaluations", None)
    elif "wall_time" in limits:
        own["wall_time"] = limits["wall_time"]
    ours = {name: limit for name, limit in limits.items() if name not in own}
    return partial(search, algorithm=Plugin(function, {**params, **own}), **ours)


def _seeded(solve: Callable[..., Solution], shop: Shop, *, seed: int, **options: Any) -> Solution:
    from pfsp_bench.plugins.randomness import global_generators_lent

    with global_generators_lent(checked_number("seed", seed, int, 0, LARGEST)):
        return solve(shop, seed=seed, **options)
