"""An instance as the package works with it. The public `Instance` wraps one."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pfsp_bench.errors import InputError
from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import Ints as Ints
from pfsp_bench.kernels.scalar import Evaluator
from pfsp_bench.problem import bounds, units
from pfsp_bench.problem.arrays import Amounts, frozen
from pfsp_bench.problem.calendar import Calendar
from pfsp_bench.problem.rules import Flow, Objective, Rules
from pfsp_bench.problem.shop_model import ShopModel


class Shop:
    """Searches count time in whole `ticks`, each one in the last of `decimals` places. That is the
    finest place of any time that matters. A value's ticks are finer still if weights have decimals.
    """

    def __init__(
        self,
        ticks: NDArray[Any],
        decimals: int = 0,
        name: str = "",
        job_names: Sequence[str] | None = None,
        machine_names: Sequence[str] | None = None,
        rules: Rules | None = None,
        calendar: Calendar | None = None,
    ) -> None:
        self.name, self.rules, self.calendar = name, rules or Rules(), calendar
        self.n_jobs: int = ticks.shape[0]
        self.n_machines: int = ticks.shape[1]
        self.job_names = _names(job_names, self.n_jobs, "job")
        self.machine_names = _names(machine_names, self.n_machines, "machine")
        self.rules.check(self.n_jobs, self.n_machines)

        data = self.rules.data_in_force
        self.is_plain = (self.rules.objective, self.rules.flow, data) == (
            "makespan",
            "buffered",
            {},
        )
        weight_decimals = data.pop("weights").decimals if "weights" in data else 0
        self.decimals = max([decimals, *(amounts.decimals for amounts in data.values())])
        self.value_decimals = self.decimals + weight_decimals
        self.ticks = _checked_ticks(Amounts(ticks, decimals).scaled(self.decimals), self.decimals)
        is_as_given = decimals == self.decimals
        self.given = Amounts(self.ticks if is_as_given else ticks.astype(np.int64), decimals)
        if not self.is_plain:
            self.model.check_room()

    def changed(self, **changes: Any) -> "Shop":
        """A copy with other values for some of the constructor's arguments."""
        return Shop(**(self._arguments() | changes))

    def asked(self, objective: Objective, flow: Flow) -> "Shop":
        if (objective, flow) == (self.rules.objective, self.rules.flow):
            return self
        return self.changed(rules=replace(self.rules, objective=objective, flow=flow))

    def nameless(self) -> "Shop":
        return self.changed(name="", job_names=None, machine_names=None, calendar=None)

    @cached_property
    def times(self) -> NDArray[Any]:
        return self.given.in_units()

    @cached_property
    def model(self) -> ShopModel:
        return ShopModel(self.ticks, self.rules, self.decimals)

    @cached_property
    def evaluator(self) -> Evaluator:
        return Evaluator(self.model)

    @cached_property
    def pricer(self) -> "vector.Pricer":
        return vector.Pricer(self.model, self.is_plain)

    @cached_property
    def simple_bound(self) -> int:
        return bounds.simple_bound(self.ticks) if self.is_plain else bounds.ruled_bound(self.model)

    @cached_property
    def times_checksum(self) -> str:
        """SHA-256 of the job rows, with single spaces and no final newline."""
        text = "\n".join(" ".join(map(str, row)) for row in self.given.exact())
        return hashlib.sha256(text.encode()).hexdigest()

    @cached_property
    def checksum(self) -> str:
        """Of all that the value of an order depends on. For a plain shop, that is its times."""
        if self.is_plain:
            return self.times_checksum
        digest = hashlib.sha256(
            f"{self.times_checksum} {self.rules.objective} {self.rules.flow}".encode()
        )
        for name, amounts in self.rules.data_in_force.items():
            digest.update(f" {name} {amounts.ticks.shape} {amounts.decimals} ".encode())
            digest.update(amounts.ticks.astype("<i8", order="C").data)
        return digest.hexdigest()

    def in_units(self, ticks: Any) -> Any:
        """Times for Python: integers or, if any time has decimals, the nearest floats."""
        return ticks / 10**self.decimals if self.decimals else ticks

    def value_in_units(self, ticks: Any) -> Any:
        return ticks / 10**self.value_decimals if self.value_decimals else ticks

    def exact(self, ticks: int) -> Decimal:
        """A time for files and the terminal."""
        return units.from_ticks(ticks, self.decimals)

    def exact_value(self, ticks: int) -> Decimal:
        return units.from_ticks(ticks, self.value_decimals)

    def as_data(self) -> dict[str, Any]:
        """For JSON that `load` reads back."""
        return {
            "name": self.name,
            "jobs": self.n_jobs,
            "machines": self.n_machines,
            "job_names": self.job_names,
            "machine_names": self.machine_names,
            "times": self.given.exact(),
            "objective": self.rules.objective,
            "flow": self.rules.flow,
            **({"release": None} if self.rules.ready else {}),  # or "ready" could be that
            **self.rules.exact(),
        }

    def _arguments(self) -> dict[str, Any]:
        names = "name", "job_names", "machine_names", "rules", "calendar"
        return self.given._asdict() | {name: getattr(self, name) for name in names}

    def __reduce__(self) -> tuple[Any, ...]:
        return Shop, tuple(self._arguments().values())


def _checked_ticks(ticks: NDArray[Any], decimals: int) -> Ints:
    limit = units.MAX_TOTAL_TICKS
    if int(ticks.max()) * ticks.size > limit and ticks.sum(dtype=object) > limit:
        advice = f"round them to fewer than {decimals} decimal places"
        raise InputError(
            "the times are too large or too fine to add up exactly in 62 bits: "
            + (advice if decimals else "use a larger unit")
        )
    return frozen(ticks.astype(np.int64))


def _names(names: Sequence[str] | None, count: int, kind: str) -> tuple[str, ...]:
    texts = tuple(map(str, range(1, count + 1) if names is None else names))
    if len(texts) != count:
        raise InputError(f"there are {len(texts)} {kind} names for {count} {kind}s")
    if kind == "job" and len(set(texts)) < count:
        raise InputError(f"the job name {Counter(texts).most_common(1)[0][0]!r} is repeated")
    return texts
