"""What we know of a bundled instance, under each problem that a table may be about."""

from functools import cache, cached_property
from typing import NamedTuple, cast

from pfsp_bench.algorithms.base.first_orders import begin_with_neh
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.problem.rules import NOUNS, Flow, Objective
from pfsp_bench.problem.shop import Shop
from pfsp_bench.suites import catalogue, references

NON_PERMUTATION = "non-permutation"  # a flow in which jobs may pass each other

_MOST_JOBS_FOR_RULED_NEH = 100  # its time grows with their cube
_NEH_ERROR = 0.04  # about


class Problem(NamedTuple):
    objective: str = "makespan"
    flow: str = "buffered"
    setups: str = ""  # the suite that adds them to Taillard's instances

    @property
    def noun(self) -> str:
        return NOUNS[self.objective]

    def name_of(self, instance: str) -> str:
        return f"{self.setups}-{instance}" if self.setups else instance

    def __str__(self) -> str:
        flow = "" if self.flow == "buffered" else f"{self.flow} "
        return f"{flow}{self.noun}" + (f" with the set-ups of {self.setups}" if self.setups else "")


PLAIN = Problem()
OTHER_PROBLEMS = Problem(flow="blocking"), Problem(flow="no-wait"), Problem("flowtime")
SETUP_PROBLEMS = tuple(Problem(setups=name) for name in catalogue.SUITES if name[:4] == "sdst")


class Known:
    """Whatever needs the instance's times is computed only when it is asked for."""

    def __init__(self, instance: str, problem: Problem) -> None:
        self.instance, self.problem, self.name = instance, problem, problem.name_of(instance)
        self._flow = "buffered" if problem.flow == NON_PERMUTATION else problem.flow
        self._bounds = references.bounds(self.name, problem.objective, self._flow)
        self._our_bound = references.our_bound(self.name, problem.objective, self._flow)
        self.best, self.cstar = (
            None if value is None else int(value)
            for value in (self._bounds.best_known, self._bounds.cstar)
        )
        self.size = catalogue.size(instance)

    @property
    def shop(self) -> Shop:
        objective, flow = cast("Objective", self.problem.objective), cast("Flow", self._flow)
        return catalogue.bundled(self.name).asked(objective, flow)

    @cached_property
    def simple_bound(self) -> int:
        """From the work of one machine or one job, so it holds for non-permutation schedules."""
        return self.shop.simple_bound

    @cached_property
    def lower_bound(self) -> int:
        if self.problem.flow == NON_PERMUTATION:
            return self.simple_bound
        bounds = self._bounds.lower_bound, self._our_bound
        if proven := [each for each in bounds if each is not None]:
            return int(max(proven))
        relaxed = Problem(self.problem.objective)  # the other rules only ever delay a job
        is_relaxed = self.problem == relaxed
        return max(
            self.simple_bound, 0 if is_relaxed else known(self.instance, relaxed).lower_bound
        )

    @property
    def is_solved(self) -> bool:
        """By the published tables. A bound of our own is only ever called a lower bound."""
        is_published = self._our_bound is None or self._bounds.lower_bound == self.best
        return is_published and self.lower_bound == self.best

    @cached_property
    def neh(self) -> int | None:
        if not self.shop.is_plain and self.size[0] > _MOST_JOBS_FOR_RULED_NEH:
            return None
        begin_with_neh(self.shop, monitor := SearchMonitor())
        return int(monitor.value)

    @cached_property
    def estimate(self) -> float:
        """Of the optimum. It serves to recognise a column, never to judge a figure."""
        if self.best is not None:
            return max(1, self.best)
        return self.neh / (1 + _NEH_ERROR) if self.neh else 1.1 * self.simple_bound


@cache
def known(instance: str, problem: Problem) -> Known:
    return Known(instance, problem)
