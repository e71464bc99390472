"""Somebody else's Python function as an algorithm. docs/experiments.md gives the contract."""

import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from pfsp_bench.algorithms.common.algorithm import Algorithm
from pfsp_bench.algorithms.common.starts import offer
from pfsp_bench.algorithms.common.watch import Watch
from pfsp_bench.errors import InputError, unknown
from pfsp_bench.instance import instance_of
from pfsp_bench.problem.orders import checked_order
from pfsp_bench.problem.shop import Shop

_SUPPLIED = ("rng", "seed", "start", "time_limit", "target", "max_iterations", "improved")


@dataclass(frozen=True)
class Plugin(Algorithm):
    function: Callable[..., Any]
    params: Mapping[str, Any]

    takes_rules = True  # the instance that it gets says what is asked

    def __post_init__(self) -> None:
        _, *declared = self._declared()
        own = {each.name: each for each in declared if each.name not in _SUPPLIED}
        strangers = sorted(self.params.keys() - own.keys())
        if strangers and not _takes_any_keyword(declared):
            raise unknown("parameter", strangers[0], own)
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

    def search(self, shop: Shop, watch: Watch, seed: int, start: list[int] | None) -> None:
        from pfsp_bench.plugins.processes import own_tree_seconds  # psutil is slow to import

        def improved(order: Any) -> None:
            offer(shop, watch, checked_order(order, shop.n_jobs))

        watch.use_clock(own_tree_seconds)
        supplied = {
            "rng": np.random.default_rng(seed),
            "seed": seed,
            "start": start,
            "time_limit": _if_finite(watch.time_limit),
            "target": shop.value_in_units(watch.target) if watch.target >= 0 else None,
            "max_iterations": _if_finite(watch.max_iterations),
            "improved": improved,
        }
        declared = self._declared()[1:]
        if not _takes_any_keyword(declared):
            supplied = {
                each.name: supplied[each.name] for each in declared if each.name in supplied
            }
        answer = self.function(instance_of(shop.nameless()), **{**supplied, **self.params})
        improved(getattr(answer, "order", answer))
        watch.count(0, max(0, int(getattr(answer, "iterations", 0))))
        knows_limit = "time_limit" in supplied and math.isfinite(watch.time_limit)
        watch.clocked = knows_limit or not getattr(answer, "repeatable", True)


def _takes_any_keyword(declared: list[inspect.Parameter]) -> bool:
    return any(each.kind is each.VAR_KEYWORD for each in declared)


def _if_finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
