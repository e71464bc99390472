"""The constants of `auto` and of the beam guide `lookahead`.

They were fitted on generated instances, never on the suites that measure them.
`python -m benchmarks.fit` fits any of them again. Work is counted in cells of the recurrence, at
about a nanosecond each.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class LookaheadTuning:
    """Times are in units of the instance's mean time or of its scatter, so that they carry over.

    `beam` must keep its orders, so these defaults are fixed. `auto` may use others.
    """

    # Each machine is expected to lag the one before by this many mean times.
    lag: float = 0.88
    lag_growth: float = 0.4  # it grows by this share during a pass, as the choice of jobs narrows
    lag_fade: float = 14.0  # and it fades over this many last jobs, which are too few to need it

    # The bound's weight at first, for 80 jobs on 20 machines. Few machines or many jobs raise it,
    # since one machine will then set the makespan.
    focus: float = 0.4
    focus_by_machines: float = 4.0  # powers of 20 / m
    focus_by_jobs: float = 0.8  # and of n / 4m
    least_focus: float = 0.015
    last_focus: float = 0.65  # the weight at the end of a pass, for any size

    # A machine can still become critical if its slack is within so many scatters, times the root
    # of the jobs left plus the base.
    spread: float = 2.5
    spread_base: float = 4.0
    carry: float = 0.3  # the share of a machine's weight that passes to the one before
    early_weight: float = 2.5  # idle time on machine i weighs 1 / (i + this): most on early ones
    weight_fade: float = 0.6  # added to that for each placed job, which evens the weights out

    # Long, uneven and lopsided jobs are hard to fit last, so placing one earns a credit.
    credit: float = 0.5  # its weight at first
    credit_growth: float = 0.5  # and what is added by the end
    long_jobs: float = 0.9
    uneven_jobs: float = 0.3
    uneven_jobs_on_few: float = 0.3
    lopsided_jobs: float = 0.27
    few_machines: float = 18.0  # above this, `long_jobs` and `uneven_jobs_on_few` shrink as 1 / m

    # The first few jobs on each side matter most, so their levels are wider.
    early_width: float = 1.5
    early_width_decay: float = 0.95

    # What one unit of a Variation does. Each gives another order of much the same quality.
    lag_step: float = 0.1
    focus_step: float = 2.2  # a factor
    spread_step: float = 2.0  # a factor
    credit_step: float = 0.3


@dataclass(frozen=True)
class AutoTuning:
    """A share is a claim on the work, relative to that of the lookahead beams, which is 1."""

    lookahead: LookaheadTuning = LookaheadTuning()

    # A slice is this part of the work so far, so any limit finds the tactics near their shares.
    slice_growth: float = 1 / 12
    first_slice: float = 300_000  # less would mostly be spent in Python
    largest_slice: float = 3e10

    # Lookahead beams. They keep their share while one of the last few ends this near the best.
    beam_tolerance: float = 0.02
    correlated_tolerance: float = 0.005  # where jobs differ in size, and beams do badly
    lagging_beam_share: float = 0.06
    jitter: float = 1.7  # the range of the random Variation around the best ones so far
    polish: float = 0.08  # iterated greedy after a pass, as a share of the pass's work
    polish_temperature: float = 0.25  # low, so that it stays near the pass's order

    # Where no one machine sets the makespan, one very wide pass beats many narrower ones.
    wide_pass_focus: float = 0.055  # the sign of that: a first focus below this
    wide_pass_jobs: float = 100
    wide_pass_after: float = 0.12  # of the time, which is enough to learn the speed and a Variation
    wide_pass_gap: float = 0.005  # below this, the other tactics are about to close the gap

    # Iterated greedy. Its share grows as the cube of `few_jobs` over the jobs, if they are fewer.
    greedy_share: float = 0.3
    few_jobs: float = 70
    temperature: float = 0.65
    kick_jobs: float = 100  # with fewer, some slices need stronger kicks to leave a deep optimum

    # Beams with the gap guide, which do well only where the bound is nearly tight.
    gap_beam_gap: float = 0.02
    gap_beam_share: float = 0.15
    gaining_gap_beam_share: float = 0.45

    # The exact search. A run is settled to the extent that it has gone without a better order.
    proof_share: float = 0.06
    reach_gap: float = 0.01  # within this gap, or with `reach_jobs` jobs, a proof is in reach
    reach_jobs: float = 20
    reach_share: float = 0.24
    reach_settled: float = 0.75
    settled_reach_share: float = 0.96
    small_jobs: float = 30  # so few are nearly always optimal once they have settled this much
    small_settled: float = 0.9
    small_patience: float = 2e9  # work before a small instance that is not in reach is trusted
    small_share: float = 30
    # Up to 100 jobs, the first second of proving closes much of the gap that `solve` reports.
    early_jobs: float = 100
    early_gap: float = 0.025
    early_work: float = 1.2e9
    early_share: float = 0.45
