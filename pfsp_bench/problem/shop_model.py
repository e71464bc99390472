"""A shop's rules in ticks, in the one form that evaluation, bounds and kernels use.

Flow time is tardiness with the release dates as due dates, so a value is either the makespan or
`offset` plus the sum of weight * max(0, end - due).

A machine that is still busy delays the first job just as a set-up would. So the kernels know the
two only as their sum, the `opening`, which is the set-up that follows "no job".
"""

from functools import cached_property
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from pfsp_bench.errors import InputError
from pfsp_bench.kernels.interface import Ints
from pfsp_bench.problem import units
from pfsp_bench.problem.rules import Flow, Rules

_LANES = 16
_LONGEST_HORIZON = 2**63 - 2  # more than any sum of times, which are checked to be below 2^62


class ShopModel:
    def __init__(self, times: Ints, rules: Rules, decimals: int) -> None:
        n_jobs, data = len(times), rules.data_in_force
        self.times, self.rules = times, rules
        self.flow = get_args(Flow).index(rules.flow)
        self.is_sum = rules.objective != "makespan"
        self.release: list[int] = [0] * n_jobs
        if "release" in data:
            self.release = data["release"].scaled(decimals).tolist()
        self.weights: list[int] = [int(self.is_sum)] * n_jobs
        if "weights" in data:
            self.weights = data["weights"].ticks.tolist()
        self.setups: NDArray[Any] = np.zeros_like(times)
        if "setups" in data:
            self.setups = data["setups"].scaled(decimals)
        self.has_setups, self.setups_depend = "setups" in data, self.setups.ndim == 3
        self.ready: NDArray[Any] = np.zeros_like(times[0])
        if "ready" in data:
            self.ready = data["ready"].scaled(decimals)
        self.first_setups: NDArray[Any] = np.zeros_like(times[:, :1])
        if "first_setups" in data:
            self.first_setups = data["first_setups"].scaled(decimals)
        self.has_opening = "ready" in data or "first_setups" in data
        self.horizon = min(self._horizon(), _LONGEST_HORIZON)

        # A due date before 0 adds a constant, and one beyond the horizon is never missed.
        due = data["due"].scaled(decimals).tolist() if "due" in data else self.release
        self._overdue = [w * max(0, -d) for w, d in zip(self.weights, due, strict=True)]
        self.offset = sum(self._overdue)
        self.due: list[int] = [min(max(each, 0), self.horizon) for each in due]
        self._tables: dict[int, bytes] = {}

    def offset_of(self, jobs: list[int]) -> int:
        return int(sum(self._overdue[job] for job in jobs))

    def check_room(self) -> None:
        if max(1, sum(self.weights)) * self.horizon + self.offset > units.MAX_TOTAL_TICKS:
            raise InputError(
                f"{self.rules.describe()} could overflow 62 bits: use a larger unit, fewer decimal "
                "places or smaller weights"
            )

    def setups_along(self, order: Ints) -> Ints:
        """The set-up before each position of an order, on each machine."""
        along = np.zeros((len(order), self.times.shape[1]), np.int64)
        if self.setups_depend:
            along[1:] = self.setups[:, order[:-1], order[1:]].T
        else:
            along[:] = self.setups[order]
        along[0] += self.first_setups[order[0]].astype(np.int64)
        return along

    @cached_property
    def opening(self) -> Ints:
        """By job and machine: how much longer than usual the job waits if it is the first."""
        waits = self.ready.astype(np.int64) + self.first_setups.astype(np.int64)
        return np.broadcast_to(waits, self.times.shape)

    def ends_alone(self, free_at: NDArray[Any]) -> Ints:
        """Each job's earliest end on each machine, if the machines are free at these times."""
        through = self.times.cumsum(axis=1)
        waits = np.maximum.accumulate(free_at.astype(np.int64) - (through - self.times), axis=1)
        return np.asarray(through + np.maximum(waits, np.array(self.release)[:, np.newaxis]))

    @cached_property
    def least_setups(self) -> Ints:
        """By job and machine, for a job that is not the first."""
        if not self.setups_depend or len(self.times) == 1:
            return np.zeros_like(self.times) if self.setups_depend else self.setups.astype(np.int64)
        is_other = ~np.eye(len(self.times), dtype=bool)
        least = [
            machine.min(axis=0, where=is_other, initial=machine.max()) for machine in self.setups
        ]
        return np.array(least, np.int64).T

    def setup_table(self, lane_bytes: int) -> bytes:
        """As ext/core/shop_model.pxi holds it. It is kept, since it can be large."""
        if lane_bytes not in self._tables:
            (n, m), dtype = self.times.shape, f"u{lane_bytes}"
            if self.setups_depend:
                table = np.zeros((n + 1, n + 1, m), dtype)
                table[:n, :n], table[n, :n] = self.setups.transpose(1, 2, 0), self.opening
            else:
                table = np.zeros((1 + self.has_opening, n + 1, m), dtype)
                table[0, :n], table[1:, :n] = self.setups, self.setups + self.opening
            self._tables[lane_bytes] = b"".join([table.data, bytes(_LANES * lane_bytes)])
        return self._tables[lane_bytes]

    @cached_property
    def relaxation(self) -> tuple[list[int], ...]:
        """What ext/exact/ruled_bounds.pxi needs of each machine taken alone."""
        through = self.times.cumsum(axis=1)
        needs, tails = self.times + self.least_setups, through[:, -1:] - through
        arrivals = np.maximum(self.ends_alone(self.ready) - needs, 0)
        turns = (
            smith_orders(needs, self.weights) if self.is_sum else arrivals.argsort(0, kind="stable")
        )
        tables = (table.T.ravel().tolist() for table in (needs, arrivals, tails, turns))
        return *tables, self.floors.tolist()

    @cached_property
    def floors(self) -> Ints:
        """For each job, the later of its due date and its earliest end."""
        return np.asarray(np.maximum(self.due, self.ends_alone(self.ready)[:, -1]))

    def _horizon(self) -> int:
        """No job ends later in any order. It has room for a beam's estimates too."""
        n, m = self.times.shape
        work = int(self.times.sum())
        if self.rules.flow != "no-wait":  # a longest path then has fewer than n + m operations
            work = min(work, (n + m) * int(self.times.max()))
        longest_setups = self.setups.max(axis=(0, 1) if self.setups_depend else 1)
        longest_job = int(self.times.sum(axis=1).max())
        begin = max(*self.release, int(self.ready.max()) + int(self.first_setups.max()))
        return begin + work + sum(longest_setups.tolist()) + 2 * longest_job


def smith_orders(needs: Ints, weights: list[int]) -> Ints:
    """A column for each machine: the jobs by rising need over weight, compared exactly."""
    if len(set(weights)) == 1:
        return needs.argsort(axis=0, kind="stable")
    scale, last = max(weights) ** 2, 2**200  # unequal ratios differ by at least 1 / scale
    keys = [
        [need * scale // weight if weight else last for need in row]
        for row, weight in zip(needs.tolist(), weights, strict=True)
    ]
    return np.array(keys, object).argsort(axis=0, kind="stable")
