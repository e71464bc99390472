"""An instance as the package works with it. The public `Instance` wraps one."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pfsp_bench.errors import InputError
from pfsp_bench.kernels.interface import Ints as Ints
from pfsp_bench.kernels.scalar import Evaluator
from pfsp_bench.problem import bounds, units
from pfsp_bench.problem.arrays import frozen


class Shop:
    """Times are whole `ticks`, a row for each job. A tick is the last of `decimals` places."""

    def __init__(
        self,
        ticks: NDArray[Any],
        decimals: int = 0,
        name: str = "",
        job_names: Sequence[str] | None = None,
        machine_names: Sequence[str] | None = None,
    ) -> None:
        limit = units.MAX_TOTAL_TICKS
        if int(ticks.max()) * ticks.size > limit and ticks.sum(dtype=object) > limit:
            advice = f"round them to fewer than {decimals} decimal places"
            raise InputError(
                "the times are too large or too fine to add up exactly in 62 bits: "
                + (advice if decimals else "use a larger unit")
            )
        self.name = name
        self.n_jobs: int = ticks.shape[0]
        self.n_machines: int = ticks.shape[1]
        self.job_names = _names(job_names, self.n_jobs, "job")
        self.machine_names = _names(machine_names, self.n_machines, "machine")
        self.ticks: Ints = frozen(ticks.astype(np.int64))
        self.decimals = decimals

    @cached_property
    def times(self) -> NDArray[Any]:
        return frozen(self.in_units(self.ticks))

    @cached_property
    def evaluator(self) -> Evaluator:
        return Evaluator(self.ticks)

    @cached_property
    def simple_bound(self) -> int:
        return bounds.simple_bound(self.ticks)

    @cached_property
    def checksum(self) -> str:
        """SHA-256 of the job rows, with single spaces and no final newline."""
        text = "\n".join(" ".join(map(str, row)) for row in self._exact_rows())
        return hashlib.sha256(text.encode()).hexdigest()

    def in_units(self, ticks: Any) -> Any:
        """For Python: integers or, if any time has decimals, the nearest floats."""
        return ticks / 10**self.decimals if self.decimals else ticks

    def exact(self, ticks: int) -> Decimal:
        """For files and the terminal."""
        return units.from_ticks(ticks, self.decimals)

    def nameless(self) -> "Shop":
        return Shop(self.ticks, self.decimals)

    def as_data(self) -> dict[str, Any]:
        """For JSON that `load` reads back."""
        return {
            "name": self.name,
            "jobs": self.n_jobs,
            "machines": self.n_machines,
            "job_names": self.job_names,
            "machine_names": self.machine_names,
            "times": self._exact_rows(),
        }

    def _exact_rows(self) -> list[list[Any]]:
        rows: list[list[Any]] = self.ticks.tolist()
        return [list(map(self.exact, row)) for row in rows] if self.decimals else rows

    def __reduce__(self) -> tuple[Any, ...]:
        return Shop, (self.ticks, self.decimals, self.name, self.job_names, self.machine_names)


def _names(names: Sequence[str] | None, count: int, kind: str) -> tuple[str, ...]:
    texts = tuple(map(str, range(1, count + 1) if names is None else names))
    if len(texts) != count:
        raise InputError(f"there are {len(texts)} {kind} names for {count} {kind}s")
    if kind == "job" and len(set(texts)) < count:
        raise InputError(f"the job name {Counter(texts).most_common(1)[0][0]!r} is repeated")
    return texts
