"""The constants of `auto`.

They were fitted on generated instances, never on the suites that measure them.
`python -m benchmarks.fit auto` fits them again. Work is counted in cells of the recurrence, at
about a nanosecond each.
"""

from typing import NamedTuple

from pfsp_bench.algorithms.beams.lookahead_tuning import LookaheadTuning
from pfsp_bench.algorithms.beams.path_tuning import PathTuning


class AnnealingTuning(NamedTuple):
    """The first and the last temperature are in a unit that is made of the shop's own means."""

    hot: float
    cold: float
    by_time: float = 0.05  # the mean processing time's part in that unit
    by_setup: float = 0.115  # and that of the mean set-up between jobs
    longer: float = 0.6  # the chance that segments of the next length are tried too


class RuledTuning(NamedTuple):
    """`auto` under rules. A share is relative to that of the beam passes, which is 1."""

    jitter: float = 0.3  # the range of the random change to a guide's constants
    polish: float = 0.12  # iterated greedy after a pass, as a share of the pass's work
    annealing_polish: float = 0.3  # the same, where annealing takes its place
    polish_temperature: float = 0.25  # times `temperature`
    # For the makespan, a job that has stood beside idle time is placed sooner in later passes.
    learning: float = 0.5
    memory: float = 10  # the passes over which that is averaged

    # Iterated greedy. Its share grows as the square of `few_jobs` over the jobs, if they are fewer.
    greedy_share: float = 0.4
    few_jobs: float = 80
    destroy: float = 8  # on average
    adjacent: float = 0.5
    temperature: float = 0.35
    walk_jobs: float = 25  # with so few, one long and warm walk beats many returns to the best
    walk_temperature: float = 1.8

    # For a makespan, annealing takes its place. It falls behind the beams above `annealing_jobs`.
    annealing_jobs: float = 44
    annealing_steepness: float = 6  # its share falls as this power of the jobs
    annealing: AnnealingTuning = AnnealingTuning(hot=1.4, cold=0.85, longer=0.8)  # at those jobs
    warmest_jobs: float = 22  # down to so many, fewer jobs make it warmer in proportion
    polish_cooling: AnnealingTuning = AnnealingTuning(hot=0.55, cold=0.35)

    # For a makespan, a pass keeps the best order's last jobs: a share of m + 4, in this range.
    least_tail: float = 0.5
    most_tail: float = 1.0
    head_chance: float = 0.4  # that it keeps some of the first jobs too
    most_head: float = 0.5  # their largest share of the jobs

    # The wide pass, as in AutoTuning.
    wide_pass_part: float = 0.75
    wide_pass_jobs: float = 35
    wide_pass_makespan_jobs: float = 300  # passes for a makespan learn from each other

    # The exact search. A tour is usually proven within `tour_work` times the square of the jobs.
    tour_share: float = 30
    tour_work: float = 20_000
    provable_jobs: float = 18  # so few get most of the work once they have settled
    settled: float = 0.8
    settled_proof_share: float = 100
    proof_share: float = 0.02  # with more, it only raises the bound a little
    first_bounds_share: float = 1.5  # until the bounds from pairs of machines and tours are in

    # The search straight below the best value. With more machines, its share falls steeply.
    closing_machines: float = 5
    closing_settled: float = 0.5
    closing_share: float = 20


class AutoTuning(NamedTuple):
    """A share is a claim on the work, relative to that of the leading beams, which is 1."""

    lookahead: LookaheadTuning = LookaheadTuning()
    paths: PathTuning = PathTuning()
    ruled: RuledTuning = RuledTuning()

    # A slice is this part of the work so far, so any limit finds the tactics near their shares.
    slice_growth: float = 1 / 20
    first_slice: float = 300_000  # less would mostly be spent in Python
    largest_slice: float = 3e10

    # With many jobs, one very wide pass finds a better order than many narrower ones.
    wide_pass_after: float = 0.1  # of the time, which is enough to learn the speed
    wide_pass_part: float = 0.42  # of the time that is then left. The rest improves on its order
    wide_pass_jobs: float = 90
    wide_pass_machines: float = 30  # with fewer, one machine tends to set the makespan
    wide_pass_gap: float = 0.005  # below this, the other tactics are about to close the gap

    # Path beams. They lead, unless the times are irregular and they have stopped gaining.
    path_jitter: float = 0.7  # how far a pass's guide is from the fitted one
    window_chance: float = 0.9  # that a pass keeps the ends of the best order
    most_kept: float = 0.55  # the largest share of the jobs in those ends
    polish: float = 0.08  # iterated greedy after any pass, as a share of the pass's work
    polish_temperature: float = 0.25  # low, so that it stays near the pass's order

    # Lookahead beams lead otherwise, while one of the last few ends this near the best.
    beam_tolerance: float = 0.01
    jitter: float = 1.7  # the range of their random Variation
    lagging_share: float = 0.03  # of a beam that does not lead

    # Iterated greedy. Its share is the cube of `few_jobs` over the jobs, or one of these if larger.
    greedy_share: float = 0.04
    irregular_greedy_share: float = 6
    few_jobs: float = 30
    temperature: float = 1.15  # times the scatter over the mean time, which is 0.55 if uniform
    warming: float = 2.5  # a slice is up to so much warmer again, to leave a deep optimum

    # The exact search. A run is settled to the extent that it has gone without a better order.
    proof_share: float = 0.06
    reach_gap: float = 0.01  # within this gap, or with `reach_jobs` jobs, a proof is in reach
    reach_jobs: float = 20
    reach_share: float = 0.24
    reach_settled: float = 0.75
    settled_reach_share: float = 0.96
    small_jobs: float = 30  # so few are nearly always optimal once they have settled this much
    small_settled: float = 0.9
    reach_patience: float = 4e8  # and have had so much work
    small_patience: float = 2e9  # or this much, if a proof is not in reach
    small_share: float = 30
    # Up to 100 jobs, the first second of proving closes much of the gap that `solve` reports.
    early_jobs: float = 100
    early_gap: float = 0.025
    early_work: float = 1.2e9
    early_share: float = 0.45

    # The search straight below the best makespan. With more machines, its share falls steeply.
    closing_machines: float = 10
    closing_steepness: float = 10  # a power of the machines
    closing_after: float = 1e7  # work, by which the best order is usually near the optimum
    closing_settled: float = 0.1
    closing_share: float = 8  # once it has settled so much; before, it is 1
