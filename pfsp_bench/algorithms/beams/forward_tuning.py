"""The constants of the forward beam's guide. `python -m benchmarks.fit forward` fits them."""

from typing import NamedTuple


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
