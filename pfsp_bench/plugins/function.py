"""Somebody else's Python function as an algorithm. docs/plugins.md gives the contract."""

import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from pfsp_bench.algorithms.base.algorithm import Algorithm, checked_number
from pfsp_bench.algorithms.base.first_orders import offer
from pfsp_bench.algorithms.base.monitor import Stop, Watch
from pfsp_bench.errors import InputError, unknown
from pfsp_bench.instance import instance_of
from pfsp_bench.plugins.counting import Counter
from pfsp_bench.problem.orders import checked_order
from pfsp_bench.problem.shop import Shop

_SUPPLIED = "rng", "seed", "start", "time_limit", "target", "max_iterations", "improved"
# Older functions may have parameters of their own with these names, or pass **kwargs on. So these
# are given only by name, and replace a default other than None only under a budget in evaluations.
_SUPPLIED_BY_NAME = "evaluate", "max_evaluations", "proved"
_BOUND_TOLERANCE = 1e-6  # ticks. A solver that works in floats may prove 7038.0000001


@dataclass(frozen=True)
class Plugin(Algorithm):
    function: Callable[..., Any]
    params: Mapping[str, Any]

    takes_rules = True  # the instance that it gets says what is asked

    def __post_init__(self) -> None:
        own = {name: each for name, each in self._declared.items() if name not in _SUPPLIED}
        strangers = sorted(self.params.keys() - own.keys())
        if strangers and not self._takes_any_keyword:
            raise unknown("parameter", strangers[0], own.keys() - _SUPPLIED_BY_NAME)
        for name, each in own.items():
            is_named = each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)
            is_given = name in self.params or name in _SUPPLIED_BY_NAME
            if is_named and each.default is each.empty and not is_given:
                raise InputError(
                    f"the function needs {name!r}: give it in params, or ask for "
                    f"one of {', '.join(_SUPPLIED + _SUPPLIED_BY_NAME)}"
                )

    @cached_property
    def _declared(self) -> dict[str, inspect.Parameter]:
        return self.parameters_of(self.function)

    @staticmethod
    def parameters_of(function: Callable[..., Any]) -> dict[str, inspect.Parameter]:
        """Those after the instance."""
        try:
            declared = list(inspect.signature(function).parameters.items())
        except ValueError:
            raise InputError(f"the arguments of {function!r} cannot be read") from None
        if not declared:
            raise InputError("the function must take the instance as its first argument")
        return dict(declared[1:])

    @property
    def _takes_any_keyword(self) -> bool:
        return any(each.kind is each.VAR_KEYWORD for each in self._declared.values())

    def wants(self, name: str, *, has_budget: bool = False) -> bool:
        """Whether it is to be given the supplied argument of this name."""
        if name in _SUPPLIED:
            return name in self._declared or self._takes_any_keyword
        if name not in self._declared or name in self.params:
            return False
        default = self._declared[name].default
        return has_budget or default is None or default is inspect.Parameter.empty

    def check_counts_evaluations(self) -> None:
        if not self.wants("evaluate", has_budget=True):
            raise InputError(
                "max_evaluations needs a function that takes the argument evaluate, and prices "
                "every order with it"
            )

    def search(self, shop: Shop, watch: Watch, seed: int, start: list[int] | None) -> None:
        from pfsp_bench.plugins.processes import own_tree_seconds  # psutil is slow to import

        watch.use_clock(own_tree_seconds)
        shop = shop.nameless()
        counter, has_budget = Counter(shop, watch), watch.max_evaluations < math.inf
        offered = _offered(shop, watch, seed) | {"start": start, "evaluate": counter.evaluate}
        supplied = {
            key: it for key, it in offered.items() if self.wants(key, has_budget=has_budget)
        }
        watch.counts_evaluations = "evaluate" in supplied
        watch.clocked = "time_limit" in supplied and math.isfinite(watch.time_limit)
        try:
            with counter.as_the_only_way():
                answer = self.function(instance_of(shop), **{**supplied, **self.params})
        except BaseException as error:
            if not counter.stop_reason or isinstance(error, KeyboardInterrupt):
                raise
        if not counter.stop_reason:  # after which no order counts, even if the function went on
            _take(answer, shop, watch)
        if watch.value < watch.lower_bound:
            bound, value = map(shop.exact_value, (watch.lower_bound, int(watch.value)))
            raise InputError(f"it claims a lower bound of {bound}, but has an order of {value}")
        if counter.stop_reason or watch.value == watch.lower_bound:
            raise Stop(counter.stop_reason or "optimal")


def _offered(shop: Shop, watch: Watch, seed: int) -> dict[str, Any]:
    return {
        "rng": np.random.default_rng(seed),
        "seed": seed,
        "time_limit": _if_finite(watch.time_limit),
        "target": shop.value_in_units(watch.target) if watch.target >= 0 else None,
        "max_iterations": _if_finite(watch.max_iterations),
        "max_evaluations": _if_finite(watch.max_evaluations),
        "improved": partial(_improved, shop, watch),
        "proved": partial(_proved, shop, watch),
    }


def _improved(shop: Shop, watch: Watch, order: Any) -> None:
    jobs = checked_order(order, shop.n_jobs)
    if watch.max_evaluations == math.inf:  # else this would price orders for nothing
        offer(shop, watch, jobs)


def _proved(shop: Shop, watch: Watch, bound: float) -> None:
    checked_number("a proved bound", bound, float, -math.inf, 2**63)
    ticks = max(0, bound * 10**shop.value_decimals)
    whole = ticks if isinstance(ticks, int) else math.ceil(ticks - _BOUND_TOLERANCE)
    watch.lower_bound = max(watch.lower_bound, whole)


def _take(answer: Any, shop: Shop, watch: Watch) -> None:
    """An order, a `Result`, or nothing from a function that has evaluated some."""
    if answer is not None or not watch.evaluations:
        offer(shop, watch, checked_order(getattr(answer, "order", answer), shop.n_jobs))
    watch.count(0, max(0, int(getattr(answer, "iterations", 0))))
    watch.clocked |= not getattr(answer, "repeatable", True)


def _if_finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
