"""Searches whatever parts a proof's folder still lacks, on this machine or on a cluster."""

import math
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from pfsp_bench.algorithms.base.monitor import SearchMonitor, Stop
from pfsp_bench.algorithms.bounds.parts import progress_of
from pfsp_bench.errors import InputError
from pfsp_bench.experiment.execution.back_ends import execute
from pfsp_bench.experiment.execution.task import Call, Outcome
from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import Ints, Part
from pfsp_bench.proofs import folder
from pfsp_bench.proofs.estimate import estimate
from pfsp_bench.proofs.folder import Claim, Finished
from pfsp_bench.proofs.open_parts import open_parts
from pfsp_bench.textfiles.writing import appending

# A worker searches a part for one slice of time, and then hands back what is left of it.
_SHORTEST_SLICE, _LONGEST_SLICE = 0.05, 20.0  # CPU seconds
_LONGEST_WAIT = 40.0  # on the clock, on a busy machine
_SLICES = 200  # in the estimated time, so that the last one leaves few workers waiting
_ESTIMATING = 2.0  # seconds at most
_MOST_CRASHES = 3  # of one part


class Progress(NamedTuple):
    cpu_seconds: float  # of the finished parts, those of earlier runs too
    cpu_seconds_left: float  # as estimated
    open_parts: int


class Prover:
    """The folder must be locked."""

    def __init__(self, out: Path, claim: Claim, times: Ints) -> None:
        self.claim, self._out, self._times = claim, out, times
        self._path = folder.prepare_parts(out)
        finished = list(self._earlier_parts())
        self.nodes = sum(each.nodes for each in finished)
        self.cpu_seconds = sum(each.cpu_seconds for each in finished)
        try:
            self._open = set(open_parts((each.part for each in finished), len(times)))
        except InputError as error:
            raise InputError(f"{self._path}: {error}") from None
        self._expected_end = self._next_estimate = 0.0  # as `cpu_seconds` counts

    @property
    def is_over(self) -> bool:
        return self.claim.is_refuted or not self._open

    def run(
        self, workers: int | None, scheduler: str | None, note: Callable[[str], None]
    ) -> Generator[Progress, None, None]:
        """Yields a few times a second. It can be closed at any of those."""
        if not self.is_over:
            self._estimate()
        if self.is_over:
            return
        calls = deque(map(self._call, sorted(self._open, key=lambda part: len(part.path))))
        crashes: list[Part] = []
        with (
            appending(self._path) as append,
            closing(execute(calls, workers, scheduler, note)) as arrivals,
        ):
            for arrival in arrivals:
                if arrival and arrival[1].error:
                    crashes.append(part := _part_of(arrival[0]))
                    if crashes.count(part) == _MOST_CRASHES:
                        raise ChildProcessError(f"a worker {arrival[1].error}")
                    calls.append(arrival[0])
                elif arrival:
                    calls.extend(map(self._call, self._store(*arrival, append)))
                if not self.is_over and self.cpu_seconds > self._next_estimate:
                    self._estimate()
                if self.is_over:
                    return
                left = max(0.0, self._expected_end - self.cpu_seconds)
                yield Progress(self.cpu_seconds, left, len(self._open))

    def _earlier_parts(self) -> Iterator[Finished]:
        stamp, jobs = self.claim.stamp, set(range(len(self._times)))
        for place, each, own_stamp in folder.read_parts(self._out):
            named = [job for _, job in each.part.path] + list(each.part.jobs)
            is_part = len(set(named) & jobs) == len(named)
            if own_stamp != stamp or each.bound < self.claim.goal or not is_part:
                if self.claim.is_refuted and own_stamp == stamp:
                    continue
                raise InputError(f"{place}: this part is of another proof")
            yield each

    def _estimate(self) -> None:
        """Again whenever half of what was left seems done, or the time spent has doubled."""
        best = SearchMonitor()
        left = estimate(
            self._times, self.claim.goal, list(self._open), _ESTIMATING, best
        ).cpu_seconds
        self._keep(best.order, best.value)
        self._expected_end = self.cpu_seconds + left
        pause = min(left / 2, max(self.cpu_seconds, 100 * _ESTIMATING))
        self._next_estimate = self.cpu_seconds + max(pause, 5, self.cpu_seconds / 8)

    def _call(self, part: Part) -> Call:
        seconds = min(max(self._expected_end / _SLICES, _SHORTEST_SLICE), _LONGEST_SLICE)
        if len(self._open) == 1:  # the other workers are waiting
            seconds = _SHORTEST_SLICE
        target = -1 if self.claim.bound is None else self.claim.bound - 1
        return Call(search_part, (part, self._times, self.claim.goal, target, seconds))

    def _store(self, call: Call, outcome: Outcome, append: Callable[[str], None]) -> list[Part]:
        """Gives the parts that are left. The order comes first, since the parts may rest on it."""
        finished, rest, value = outcome.result
        self._keep(outcome.order, value)
        append(folder.part_lines(finished, self.claim.stamp))
        self.nodes += sum(each.nodes for each in finished)
        self.cpu_seconds += outcome.cpu_seconds
        self._open.remove(_part_of(call))
        self._open.update(rest)
        return list(rest)

    def _keep(self, order: list[int], value: float) -> None:
        if value < self.claim.value:
            self.claim.order, self.claim.value = [job + 1 for job in order], int(value)
            folder.write_claim(self._out, self.claim)


def _part_of(call: Call) -> Part:
    part = call.arguments[0]
    assert isinstance(part, Part)
    return part


def search_part(part: Part, times: Ints, cutoff: int, target: int, seconds: float) -> Outcome:
    """In a worker. The largest of the parts that are left is cut up, for others to take."""
    began = time.thread_time()
    monitor = SearchMonitor(time_limit=seconds, wall_time=_LONGEST_WAIT, target=target)
    search = vector.PartSearch(times, cutoff, part)
    with suppress(Stop):
        search.run(monitor)
    nodes, rest = progress_of(search, part, len(times))
    spent, bound = time.thread_time() - began, int(min(cutoff, monitor.value))
    pace = spent / max(1, sum(nodes.values()))
    finished = [Finished(each, bound, count, count * pace) for each, count in nodes.items()]
    rest[:1] = [each._replace(jobs=(job,)) for each in rest[:1] for job in each.jobs]
    value = monitor.value if monitor.order else math.inf
    return Outcome(monitor.order, spent, "done", result=(finished, rest, value))
