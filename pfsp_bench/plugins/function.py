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
from pfsp_bench.algorithms.base.monitor import SearchMonitor, Stop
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

    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        from pfsp_bench.plugins.processes import own_tree_seconds  # psutil is slow to import

        monitor.use_clock(own_tree_seconds)
        shop = shop.nameless()
        counter, has_budget = Counter(shop, monitor), monitor.max_evaluations < math.inf
        offered = _offered(shop, monitor, seed) | {"start": start, "evaluate": counter.evaluate}
        supplied = {
            key: it for key, it in offered.items() if self.wants(key, has_budget=has_budget)
        }
        monitor.counts_evaluations = "evaluate" in supplied
        monitor.clocked = "time_limit" in supplied and math.isfinite(monitor.time_limit)
        try:
            with counter.as_the_only_way():
                answer = self.function(instance_of(shop), **{**supplied, **self.params})
        except BaseException as error:
            if not counter.stop_reason or isinstance(error, KeyboardInterrupt):
                raise
        if not counter.stop_reason:  # after which no order counts, even if the function went on
            _take(answer, shop, monitor)
        if monitor.value < monitor.lower_bound:
            bound, value = map(shop.exact_value, (monitor.lower_bound, int(monitor.value)))
            raise InputError(f"it claims a lower bound of {bound}, but has an order of {value}")
        if counter.stop_reason or monitor.value == monitor.lower_bound:
            raise Stop(counter.stop_reason or "optimal")


def _offered(shop: Shop, monitor: SearchMonitor, seed: int) -> dict[str, Any]:
    return {
        "rng": np.random.default_rng(seed),
        "seed": seed,
        "time_limit": _if_finite(monitor.time_limit),
        "target": shop.value_in_units(monitor.target) if monitor.target >= 0 else None,
        "max_iterations": _if_finite(monitor.max_iterations),
        "max_evaluations": _if_finite(monitor.max_evaluations),
        "improved": partial(_improved, shop, monitor),
        "proved": partial(_proved, shop, monitor),
    }


def _improved(shop: Shop, monitor: SearchMonitor, order: Any) -> None:
    jobs = checked_order(order, shop.n_jobs)
    if monitor.max_evaluations == math.inf:  # else this would price orders for nothing
        offer(shop, monitor, jobs)


def _proved(shop: Shop, monitor: SearchMonitor, bound: float) -> None:
    checked_number("a proved bound", bound, float, -math.inf, 2**63)
    ticks = max(0, bound * 10**shop.value_decimals)
    whole = ticks if isinstance(ticks, int) else math.ceil(ticks - _BOUND_TOLERANCE)
    monitor.lower_bound = max(monitor.lower_bound, whole)


def _take(answer: Any, shop: Shop, monitor: SearchMonitor) -> None:
    """An order, a `Result`, or nothing from a function that has evaluated some."""
    if answer is not None or not monitor.evaluations:
        offer(shop, monitor, checked_order(getattr(answer, "order", answer), shop.n_jobs))
    monitor.count(0, max(0, int(getattr(answer, "iterations", 0))))
    monitor.clocked |= not getattr(answer, "repeatable", True)


def _if_finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
