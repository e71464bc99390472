"""An order that must begin with certain jobs needs no search of its own.

The other jobs make a smaller shop. Its machines are busy until the head has left them, and its
first set-ups are those that follow the head's last job. A sum gains the head's cost.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.base.solution import Solution
from pfsp_bench.problem.arrays import Amounts
from pfsp_bench.problem.evaluation import timetable, value_ticks
from pfsp_bench.problem.rules import Rules
from pfsp_bench.problem.shop import Shop


class Remainder:
    def __init__(self, shop: Shop, head: list[int]) -> None:
        self._whole = shop
        self._head = head[: shop.n_jobs - 1]  # so that a job is left. It has no choice
        self._jobs = sorted(set(range(shop.n_jobs)) - set(self._head))
        self.shop = _shop_after(shop, self._head, self._jobs) if self._head else shop
        own = list(range(self.shop.n_jobs))
        self._offset = value_ticks(shop, self._whole_order(own)) - value_ticks(self.shop, own)

    def own_order(self, whole_order: list[int]) -> list[int]:
        number_of = {job: number for number, job in enumerate(self._jobs)}
        return [number_of[job] for job in whole_order[len(self._head) :]]

    def adapt(self, monitor: SearchMonitor) -> None:
        """From a monitor for the whole shop to one for this."""
        monitor.target = max(-1, monitor.target - self._offset)
        if report := monitor.on_improvement:
            monitor.on_improvement = lambda order, value: report(
                self._whole_order(order), value + self._offset
            )

    def whole(self, found: Solution) -> Solution:
        order, offset = self._whole_order(found.order), self._offset
        if value_ticks(self._whole, order) != found.value + offset:
            raise RuntimeError("the jobs after the head do not give the whole order's value")
        return replace(
            found,
            order=order,
            value=found.value + offset,
            lower_bound=found.lower_bound + offset,
            trace=tuple((seconds, value + offset) for seconds, value in found.trace),
            evaluation_trace=tuple((at, value + offset) for at, value in found.evaluation_trace),
        )

    def _whole_order(self, order: list[int]) -> list[int]:
        return self._head + [self._jobs[job] for job in order]


def _shop_after(shop: Shop, head: list[int], jobs: list[int]) -> Shop:
    data: dict[str, Any] = {"ready": Amounts(timetable(shop, head).leave[-1], shop.decimals)}
    for name, (ticks, decimals) in shop.rules.data_in_force.items():
        if ticks.ndim == 3:
            data["setups"] = Amounts(ticks[np.ix_(range(shop.n_machines), jobs, jobs)], decimals)
            data["first_setups"] = Amounts(ticks[:, head[-1], jobs].T, decimals)
        elif name not in ("ready", "first_setups"):
            data[name] = Amounts(ticks[jobs], decimals)
    rules = Rules(shop.rules.objective, shop.rules.flow, **data)
    return Shop(shop.ticks[jobs], shop.decimals, rules=rules)
