"""From a caller's name, parameters and wall time to a search that is ready to run."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from pfsp_bench.algorithms.common.algorithm import MOST_WORKERS
from pfsp_bench.algorithms.common.solution import Solution
from pfsp_bench.algorithms.common.solving import search
from pfsp_bench.experiment.execution.cores import available_cores
from pfsp_bench.plugins.lookup import built_in, create


def solver(
    name: str, params: Mapping[str, Any], wall_time: float | None
) -> Callable[..., Solution]:
    """The result takes the shop and the other options of `search`."""
    if wall_time is None:
        return partial(search, algorithm=create(name, params))
    if not (kind := built_in(name)):  # we cannot stop a plug-in, so it must take this itself
        return partial(search, algorithm=create(name, {**params, "wall_time": wall_time}))
    if hasattr(kind, "workers"):
        params = {"workers": min(available_cores(), MOST_WORKERS), **params}
    return partial(search, algorithm=create(name, params), wall_time=wall_time)
