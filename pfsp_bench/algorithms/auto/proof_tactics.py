"""The tactics of `auto` that raise the lower bound. AutoTuning explains their constants."""

import math
from random import Random

from pfsp_bench.algorithms.auto.tactic import (
    Setting,
    Tactic,
    is_within,
)
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.base.thread_team import Slice, ThreadTeam
from pfsp_bench.algorithms.bounds.attempt import Attempt
from pfsp_bench.algorithms.bounds.exact_searches import MOST_JOBS_BY_SETS, fastest_search
from pfsp_bench.algorithms.bounds.proof import MOST_JOBS, Proof
from pfsp_bench.algorithms.bounds.tours import is_a_tour


class Proving(Tactic):
    """The exact search. It gets most of the work once a small instance has stopped improving."""

    runs_alone = True

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._proof = Proof(self.shop, ThreadTeam())

    def share(self, monitor: SearchMonitor, settled: float) -> float:
        tuning, n_jobs = self.tuning, self.shop.n_jobs
        if self._proof.is_too_large:
            return 0
        if not self.shop.is_plain:
            return self._share_under_rules(settled)
        is_in_reach = n_jobs <= tuning.reach_jobs or is_within(monitor, tuning.reach_gap)
        patience = tuning.reach_patience if is_in_reach else tuning.small_patience
        if (
            n_jobs <= tuning.small_jobs
            and settled > tuning.small_settled
            and monitor.work > patience
        ):
            return tuning.small_share
        if is_in_reach and settled > tuning.reach_settled:
            return tuning.settled_reach_share
        is_early = self.spent < tuning.early_work and is_within(monitor, tuning.early_gap)
        if is_early and n_jobs <= tuning.early_jobs:
            return tuning.early_share
        return tuning.reach_share if is_in_reach else tuning.proof_share

    def _share_under_rules(self, settled: float) -> float:
        """Its bounds are weak there, except for a tour."""
        tuning = self.tuning.ruled
        if is_a_tour(self.shop):
            return tuning.tour_share if self.spent < tuning.tour_work * self.shop.n_jobs**2 else 1
        if self.shop.n_jobs <= tuning.provable_jobs:
            return tuning.settled_proof_share if settled > tuning.settled else 1
        return tuning.proof_share if self._proof.has_first_bounds else tuning.first_bounds_share

    def plan(self, work: float, random: Random) -> Slice:
        def run(part: SearchMonitor) -> None:
            part.max_work = work
            self._proof.advance(part)

        return run


class Closing(Tactic):
    """The exact search straight below the best makespan. It gives no bound on the way, but is the
    shortest way to a proof, and with few machines that is usually in reach."""

    runs_alone = True

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self._attempt: Attempt | None = None

    def share(self, monitor: SearchMonitor, settled: float) -> float:
        tuning = self.tuning
        if self.shop.n_jobs > MOST_JOBS or monitor.work < tuning.closing_after:
            return 0
        if not self.shop.is_plain:
            return self._share_under_rules(settled)
        ease = min(
            1, math.pow(tuning.closing_machines / self.shop.n_machines, tuning.closing_steepness)
        )
        return ease * (tuning.closing_share if settled > tuning.closing_settled else 1)

    def _share_under_rules(self, settled: float) -> float:
        """Only the search by sets is fast enough, and each machine multiplies its states."""
        shop, tuning = self.shop, self.tuning.ruled
        if shop.n_jobs > MOST_JOBS_BY_SETS or is_a_tour(shop) or settled < tuning.closing_settled:
            return 0
        machines = shop.n_machines * (2 if shop.model.setups_depend else 1)
        return tuning.closing_share * min(1, (tuning.closing_machines / machines) ** 5)

    def plan(self, work: float, random: Random) -> Slice:
        def run(part: SearchMonitor) -> None:
            part.max_work, cutoff = work, int(part.value)
            # The tree's shape depends on the cutoff, so another tactic's gain calls for a new one.
            if self._attempt is None or self._attempt.cutoff > cutoff:
                self._attempt = Attempt(fastest_search(self.shop, cutoff), cutoff, 0)
            while not self._attempt.is_finished:
                part.check()
                self._attempt.run_round(part, ThreadTeam())
                self._attempt.cutoff = int(part.value)
            part.lower_bound = int(part.value)

        return run
