"""The constants of the lookahead guide. `python -m benchmarks.fit lookahead` fits them."""

from typing import NamedTuple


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
