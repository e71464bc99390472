"""The `evaluate` that a function is given: it counts, keeps the best order, and ends the run."""

import math
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic
from typing import Any, NoReturn

import numpy as np

from pfsp_bench.algorithms.base.monitor import SearchMonitor, Stop
from pfsp_bench.errors import InputError
from pfsp_bench.problem.evaluation import value_ticks, values_ticks
from pfsp_bench.problem.orders import are_several, job_array
from pfsp_bench.problem.shop import Shop

_LOOK_EVERY = 0.001  # seconds. The CPU clock takes longer to read than an order to price

BUDGETED: list["Counter"] = []  # of the runs under way that have a budget in evaluations


class RunEnded(BaseException):
    """Unwinds a function. Like Ctrl-C, it passes through `except Exception`."""


class Counter:
    def __init__(self, shop: Shop, monitor: SearchMonitor) -> None:
        self.stop_reason = ""
        self._shop, self._monitor = shop, monitor
        self._value = shop.evaluator.value
        self._next_look = 0.0
        self._thread, self._earlier_threads = threading.current_thread(), threading.enumerate()
        self._is_reporting = False

    def evaluate(self, orders: Any) -> Any:
        """The value of one order, or an array with that of each of several."""
        monitor = self._monitor
        if self.stop_reason:
            self._end()
        if (ticks := self._value(orders)) is None:
            if are_several(orders):
                return self._evaluate_all(orders)
            ticks = value_ticks(self._shop, orders)
        monitor.evaluations += 1
        if ticks < monitor.value:
            self._keep(orders, ticks)
            self._look()
        elif monitor.evaluations >= monitor.max_evaluations or monotonic() >= self._next_look:
            self._look()
        return self._shop.value_in_units(ticks)

    def _evaluate_all(self, given: Any) -> Any:
        monitor, orders = self._monitor, job_array(given, 2)
        if len(orders) > monitor.evaluations_left:
            orders = orders[: int(monitor.evaluations_left)]
        ticks, before = values_ticks(self._shop, orders), monitor.evaluations
        if len(ticks) and int(ticks.min()) < monitor.value:
            _, records = np.unique(np.minimum.accumulate(ticks), return_index=True)
            for row in records[::-1].tolist():
                monitor.evaluations = before + row + 1
                self._keep(orders[row], int(ticks[row]))
            self._next_look = 0.0  # it may have reached a target
        monitor.evaluations = before + len(orders)
        if monitor.evaluations >= monitor.max_evaluations or monotonic() >= self._next_look:
            self._look()
        return self._shop.value_in_units(ticks)

    def _keep(self, order: Any, ticks: int) -> None:
        self._is_reporting = True  # to the caller of `solve`, who is not bound by the budget
        try:
            self._monitor.keep(job_array(order, 1).tolist(), ticks)
        finally:
            self._is_reporting = False

    def _look(self) -> None:
        try:
            self._monitor.check()
        except Stop as stop:
            self.stop_reason = stop.args[0]
            self._end()
        self._next_look = monotonic() + _LOOK_EVERY

    def _end(self) -> NoReturn:
        if self.stop_reason == "forked":
            raise InputError("under max_evaluations, evaluate cannot count in another process")
        raise RunEnded(self.stop_reason)

    @contextmanager
    def as_the_only_way(self) -> Iterator[None]:
        """While a budget in evaluations holds, the other building blocks refuse to work."""
        if self._monitor.max_evaluations < math.inf:
            BUDGETED.append(self)
        try:
            yield
        finally:
            with suppress(ValueError):
                BUDGETED.remove(self)

    def binds(self, shop: Shop) -> bool:
        """Whether a call from this thread belongs to the run, and not to one beside it."""
        thread = threading.current_thread()
        if thread is self._thread or shop is self._shop:
            return not self._is_reporting
        return self._thread is threading.main_thread() and thread not in self._earlier_threads


def refuse_if_budgeted(block: str, shop: Shop) -> None:
    if any(counter.binds(shop) for counter in BUDGETED):
        raise InputError(
            f"pb.{block} would price orders outside the budget of max_evaluations: use the "
            "function's argument evaluate"
        )


def _mark_as_forked() -> None:
    for counter in BUDGETED:
        counter.stop_reason = "forked"


os.register_at_fork(after_in_child=_mark_as_forked)
