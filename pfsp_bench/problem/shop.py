"""The permutation flow shop problem: an instance, and the makespan and schedule of an order."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pfsp_bench import units
from pfsp_bench._ext.scalar import Evaluator
from pfsp_bench.errors import InputError

Ints = NDArray[np.int64]


class Instance:
    """Processing times: a (jobs, machines) array of whole or decimal numbers, none negative."""

    def __init__(
        self,
        times: ArrayLike,
        *,
        name: str = "",
        job_names: Sequence[str] | None = None,
        machine_names: Sequence[str] | None = None,
    ) -> None:
        if hasattr(times, "columns"):
            # A DataFrame may hold job numbers or due dates, which only the table reader can tell.
            from pfsp_bench.instances import load

            table = load(times)
            ticks, decimals = table._ticks, table._decimals
            job_names = table.job_names if job_names is None else job_names
            machine_names = table.machine_names if machine_names is None else machine_names
        else:
            ticks, decimals = _exact_times(times)
        self._fill(ticks, decimals, name, job_names, machine_names)

    @classmethod
    def _from_ticks(
        cls,
        ticks: NDArray[Any],
        decimals: int,
        name: str = "",
        job_names: Sequence[str] | None = None,
        machine_names: Sequence[str] | None = None,
    ) -> Self:
        instance = cls.__new__(cls)
        instance._fill(ticks, decimals, name, job_names, machine_names)
        return instance

    def _fill(
        self,
        ticks: NDArray[Any],
        decimals: int,
        name: str,
        job_names: Sequence[str] | None,
        machine_names: Sequence[str] | None,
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
        self._ticks: Ints = frozen(ticks.astype(np.int64))
        self._decimals = decimals

    @property
    def times(self) -> NDArray[Any]:
        """Read-only. Integers or, if any time has decimals, the nearest floats."""
        return self._times

    @cached_property
    def _times(self) -> NDArray[Any]:
        return frozen(self._in_units(self._ticks))

    @cached_property
    def _evaluator(self) -> Evaluator:
        return Evaluator(self._ticks)

    @cached_property
    def _simple_bound(self) -> int:
        return simple_bound(self._ticks)

    @cached_property
    def _checksum(self) -> str:
        """SHA-256 of the job rows, with single spaces and no final newline."""
        text = "\n".join(" ".join(map(str, row)) for row in self._exact_rows())
        return hashlib.sha256(text.encode()).hexdigest()

    def _in_units(self, ticks: Any) -> Any:
        return ticks / 10**self._decimals if self._decimals else ticks

    def _exact(self, ticks: int) -> Decimal:
        return units.from_ticks(ticks, self._decimals)

    def _as_data(self) -> dict[str, Any]:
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
        rows: list[list[Any]] = self._ticks.tolist()
        return [list(map(self._exact, row)) for row in rows] if self._decimals else rows

    def __reduce__(self) -> tuple[Any, ...]:
        state = (self._ticks, self._decimals, self.name, self.job_names, self.machine_names)
        return self._from_ticks, state

    def __repr__(self) -> str:
        return f"<Instance {self.name or 'of'} {self.n_jobs} jobs x {self.n_machines} machines>"


class Schedule(NamedTuple):
    """When each job starts and ends on each machine. Both arrays are indexed as the times are."""

    start: NDArray[Any]
    end: NDArray[Any]


def makespan(instance: Instance, order: ArrayLike) -> float:
    """When the last job of the order leaves the last machine. An int if the times are whole."""
    instance = as_instance(instance)
    return instance._in_units(makespan_ticks(instance, order))  # type: ignore[no-any-return]


def makespans(instance: Instance, orders: ArrayLike) -> NDArray[Any]:
    """The makespan of each row of an (orders, jobs) array."""
    instance = as_instance(instance)
    return np.asarray(instance._in_units(_evaluate(instance, _job_array(orders, 2))))


def schedule(instance: Instance, order: ArrayLike) -> Schedule:
    """The earliest start and end of every operation under the order."""
    instance = as_instance(instance)
    end = end_ticks(instance, order)
    return Schedule(instance._in_units(end - instance._ticks), instance._in_units(end))


def makespan_ticks(instance: Instance, order: ArrayLike) -> int:
    return int(_evaluate(instance, _job_array(order, 1)[np.newaxis])[0])


def end_ticks(instance: Instance, order: ArrayLike) -> Ints:
    jobs = checked_order(order, instance.n_jobs)
    end = np.empty_like(instance._ticks)
    ready = np.zeros(instance.n_jobs, np.int64)
    for machine, times in enumerate(instance._ticks[jobs].T):
        # A job ends after the work up to it and the longest wait that any of that work has had.
        work = times.cumsum()
        ready = end[jobs, machine] = work + np.maximum.accumulate(ready - (work - times))
    return end


def critical_path(instance: Instance, order: ArrayLike) -> list[tuple[int, int]]:
    """The (job, machine) operations of one chain without waits from the start to the makespan."""
    jobs = checked_order(order, instance.n_jobs)
    end = end_ticks(instance, jobs)[jobs]
    k, machine = instance.n_jobs - 1, instance.n_machines - 1
    path = [(jobs[k], machine)]
    while k or machine:
        if machine == 0 or (k and end[k - 1, machine] >= end[k, machine - 1]):
            k -= 1
        else:
            machine -= 1
        path.append((jobs[k], machine))
    return path[::-1]


def least_before_and_after(times: Ints) -> tuple[Ints, Ints]:
    """For each machine, the least time that any job takes to reach it, and to end after it."""
    through = times.cumsum(axis=1)
    return (through - times).min(axis=0), (through[:, -1:] - through).min(axis=0)


def simple_bound(times: Ints) -> int:
    """No order is shorter than a job, or a machine's work plus the least before and after it."""
    before, after = least_before_and_after(times)
    return int(max((before + times.sum(axis=0) + after).max(), times.sum(axis=1).max()))


def checked_order(order: ArrayLike, n_jobs: int, first: int = 0, whole: bool = True) -> list[int]:
    """The order as indices from 0, given job numbers that count from `first`."""
    jobs: list[int] = _job_array(order, 1).tolist()
    numbers, given = range(first, first + n_jobs), set(jobs)
    if strays := [job for job in given if job not in numbers]:
        raise InputError(
            f"the order has job {min(strays)}, but jobs run from {first} to {numbers[-1]}"
        )
    if len(given) < len(jobs):
        raise InputError(f"the order repeats job {Counter(jobs).most_common(1)[0][0]}")
    if whole and len(jobs) < n_jobs:
        missing = min(set(numbers) - given)
        raise InputError(f"the order has {len(jobs)} of {n_jobs} jobs: job {missing} is missing")
    return [job - first for job in jobs]


def as_instance(instance: Instance | ArrayLike) -> Instance:
    if isinstance(instance, str):
        raise InputError(f"expected an Instance, such as load({instance!r}) gives")
    return instance if isinstance(instance, Instance) else Instance(instance)


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """A copy on immutable memory, which not even `setflags` can make writeable."""
    return np.frombuffer(array.tobytes(), array.dtype).reshape(array.shape)


def _evaluate(instance: Instance, orders: Ints) -> Ints:
    out = np.empty(len(orders), np.int64)
    try:
        if orders.shape[1] != instance.n_jobs:
            raise InputError(f"an order must have {instance.n_jobs} jobs")
        instance._evaluator.makespans(orders, out)
    except ValueError:
        for order in orders:  # the slow check, for its message
            checked_order(order, instance.n_jobs)
        raise
    return out


def _job_array(orders: ArrayLike, dimensions: int) -> Ints:
    expected = "an order must be a list" if dimensions == 1 else "orders must be equally long lists"
    try:
        array = np.asarray(orders)
    except ValueError:
        array = np.asarray(None)
    if array.ndim != dimensions or (array.size and array.dtype.kind not in "iu"):
        raise InputError(f"{expected} of whole job numbers")
    return np.ascontiguousarray(array, np.int64)


def _exact_times(times: ArrayLike) -> tuple[NDArray[Any], int]:
    try:
        array = np.asarray(times)
    except ValueError:
        raise InputError("the rows of times differ in length") from None
    if array.ndim != 2 or array.size == 0:
        raise InputError(f"times must be a (jobs, machines) array, not one of shape {array.shape}")
    if array.dtype.kind in "iu" and array.min() >= 0:
        return array, 0
    if array.dtype.kind == "f" and not isinstance(times, np.ndarray):
        array = np.asarray(times, object)  # large integers must not pass through floats

    numbers: dict[Any, Decimal] = {}
    for index, value in enumerate(array.flat):
        if not isinstance(value, int | float | Decimal | np.integer | np.floating):
            raise _bad_time(array, index, "not a number")
        if value not in numbers:
            number = numbers[value] = Decimal(int(value) if isinstance(value, int) else str(value))
            if not number.is_finite() or number < 0:
                raise _bad_time(array, index, "negative" if number.is_finite() else "not finite")
    ticks, decimals = units.common_ticks(numbers.values())
    ticks_of = dict(zip(numbers, ticks, strict=True))
    return np.array([ticks_of[value] for value in array.flat], object).reshape(
        array.shape
    ), decimals


def _bad_time(array: NDArray[Any], index: int, cause: str) -> InputError:
    job, machine = divmod(index, array.shape[1])
    return InputError(f"times[{job}, {machine}] is {cause}: {array[job, machine]}")


def _names(names: Sequence[str] | None, count: int, kind: str) -> tuple[str, ...]:
    texts = tuple(map(str, range(1, count + 1) if names is None else names))
    if len(texts) != count:
        raise InputError(f"there are {len(texts)} {kind} names for {count} {kind}s")
    if kind == "job" and len(set(texts)) < count:
        raise InputError(f"the job name {Counter(texts).most_common(1)[0][0]!r} is repeated")
    return texts
