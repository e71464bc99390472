"""The constants of `auto` and of the beam guides.

They were fitted on generated instances, never on the suites that measure them.
`python -m benchmarks.fit` fits any of them again. Work is counted in cells of the recurrence, at
about a nanosecond each.
"""

from typing import NamedTuple

from pfsp_bench.algorithms.common.path_tuning import PathTuning


class LookaheadTuning(NamedTuple):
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


class ForwardTuning(NamedTuple):
    """The guide of the beam under rules. FORWARD_TUNINGS has a fit for each kind of problem."""

    # These mean what they do in LookaheadTuning.
    lag: float = 0.7
    lag_growth: float = 0.0
    lag_fade: float = 10.0
    focus: float = 0.05
    last_focus: float = 0.3
    spread: float = 4.0
    early_weight: float = 2.5
    weight_fade: float = 0.6
    evenness: float = 0.2  # a weight of idle time that all machines share alike
    tilt: float = 0.0  # more weight on the later machines
    last_tilt: float = 0.0  # what is added to that near the end
    arch: float = 0.0  # more weight on the middle machines
    early_width: float = 0.5  # the first level is wider than the last by this share

    # The idle time that a job will cause if it is left till late, by its traits.
    long_jobs: float = 0.3
    uneven_jobs: float = 0.3
    lopsided_jobs: float = 0.15
    hardening: float = 0.5  # those three grow by this share during a pass
    rising_jobs: float = 0.0  # whose times grow from machine to machine
    late_rising_jobs: float = 0.3  # what is added to that by the end
    before_a_tail: float = 1.0  # the share of that which holds if the last jobs are kept
    setups_before: float = 0.7
    setups_after: float = 0.5

    # For a sum.
    cost: float = 1.0  # the weight of the cost so far
    forecast: float = 1.0  # and of what the jobs left are expected to cost
    pace: float = 1.0  # a job delays later ones by this much of the usual step between two ends
    size: float = 1.0  # and by this much of its time above the average
    own_length: float = 0.3  # the share of that time which shows in its own end
    chance: float = 0.5  # from 0, if it will get its best later position, to 1, an average one
    smoothing: float = 0.05  # the share of the jobs over which the forecast's ends are averaged
    survival: float = 0.7  # of a delay, past a job that had to wait for its release

    # For tardiness. The forecast is uncertain, so a due date is blurred by some mean times.
    softness: float = 3.0  # in the price of a delay
    blur: float = 3.0  # in a job's own cost
    least_price: float = 0.03  # of delaying an early job, as a share of its weight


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
    polish_annealing: AnnealingTuning = AnnealingTuning(hot=0.55, cold=0.35)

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
    irregular_greedy_share: float = 2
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


FORWARD_TUNINGS = {
    "flowtime": ForwardTuning(
        lag=0.54,
        lag_growth=-0.29,
        lag_fade=15.3,
        focus=0.038,
        last_focus=0.3,
        spread=3.63,
        early_weight=12.4,
        weight_fade=1.68,
        evenness=0.61,
        long_jobs=0,
        uneven_jobs=0.076,
        lopsided_jobs=-0.034,
        rising_jobs=0.14,
        late_rising_jobs=0.19,
        hardening=0.059,
        cost=1.31,
        forecast=0.18,
        pace=0.63,
        size=1.44,
        own_length=0.61,
        chance=1.12,
    ),
    "tardiness": ForwardTuning(
        lag=0.27,
        focus=0.03,
        spread=5.56,
        weight_fade=0.67,
        evenness=0.41,
        long_jobs=0.22,
        uneven_jobs=0.12,
        lopsided_jobs=0.079,
        rising_jobs=0.088,
        cost=1.14,
        forecast=1.17,
        pace=0.7,
        size=0.82,
        own_length=0.28,
        chance=0.48,
        softness=3.01,
        blur=9.03,
        least_price=0.036,
    ),
    "blocking": ForwardTuning(
        lag=0.0,
        lag_fade=6.7,
        focus=0.023,
        last_focus=0.28,
        spread=10.6,
        early_weight=12.3,
        weight_fade=0.87,
        evenness=0.8,
        tilt=0.36,
        last_tilt=-0.45,
        arch=0.38,
        early_width=0.0,
        long_jobs=-0.65,
        uneven_jobs=0.6,
        lopsided_jobs=-0.22,
        rising_jobs=0.49,
        late_rising_jobs=1.1,
        before_a_tail=0.05,
        hardening=-0.43,
    ),
    "setups": ForwardTuning(
        lag=1.14,
        lag_growth=0.19,
        lag_fade=6.9,
        focus=0.086,
        last_focus=0.72,
        spread=9.4,
        early_weight=1.35,
        weight_fade=0.36,
        evenness=2.2,
        tilt=-0.17,
        last_tilt=0.63,
        arch=0.28,
        early_width=0.05,
        long_jobs=0.3,
        uneven_jobs=0.22,
        lopsided_jobs=-0.05,
        rising_jobs=0.93,
        late_rising_jobs=0.48,
        before_a_tail=0.4,
        hardening=0.67,
        setups_before=1.19,
        setups_after=0.89,
    ),
    "mixed": ForwardTuning(
        lag=0.28,
        focus=0.032,
        evenness=4,
        uneven_jobs=0.61,
        long_jobs=-0.48,
        setups_before=0.95,
        setups_after=0.43,
        cost=1.07,
        forecast=1.23,
        pace=0.9,
        size=0.45,
        own_length=0.78,
        chance=0.11,
        softness=13.6,
        blur=7.05,
        least_price=0.015,
        survival=0.66,
    ),
}
