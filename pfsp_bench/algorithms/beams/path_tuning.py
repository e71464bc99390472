"""The constants of the path beam's guide. `python -m benchmarks.fit paths` fits them."""

import math
from typing import NamedTuple

import numpy as np

from pfsp_bench.kernels.interface import Floats

# The ranges that the fit has seen. Outside them, a trend stays level.
_MACHINES = 5, 80
_WIDTHS = 16, 30_000
_MANY_JOBS = 120, 800
_LONGEST = 6  # jobs left for each machine


class Trend(NamedTuple):
    """A value that changes during a pass, and with the size of the shop and of the beam."""

    base: float  # with 25 jobs left, 20 machines and a width of 100
    by_jobs_left: float = 0  # what is added when these grow by a factor of e
    by_machines: float = 0
    by_width: float = 0
    at_first: float = 0  # added at the first level, and fading over the first ten or so
    by_length: float = 0  # as by jobs left for each machine, once there are over two
    by_many_machines: float = 0  # as `by_machines`, above 20
    by_many_jobs: float = 0  # takes over from `by_jobs_left` above 120

    def along(self, terms: list[Floats | float]) -> Floats:
        return np.asarray(sum(slope * term for slope, term in zip(self, terms, strict=True)))


def trend_terms(left: Floats, n_jobs: int, n_machines: int, width: float) -> list[Floats | float]:
    """What each field of a Trend multiplies, for levels that have so many jobs `left`."""
    machines, many = np.clip(n_machines, *_MACHINES), _MANY_JOBS[0]
    length = (left.clip(max=many) / n_machines).clip(max=_LONGEST)
    return [
        1.0,
        np.log((left + 2).clip(max=many) / 25),
        math.log(machines / 20),
        math.log(np.clip(width, *_WIDTHS) / 100),
        np.exp((left + 1 - n_jobs) / 10),
        np.log(1 + (length / 2) ** 2) / 2,
        math.log(max(machines, 20) / 20),
        np.log(left.clip(*_MANY_JOBS) / many),
    ]


class PathTuning(NamedTuple):
    """Times are in scatters: the spread that is left once the jobs' and machines' means are out."""

    # Logarithm of the extra length that doubles a path's weight: how unsure the estimates are.
    softness: Trend = Trend(
        0.22,
        by_jobs_left=0.39,
        by_machines=0.4,
        by_width=0.07,
        at_first=-0.38,
        by_length=-0.05,
        by_many_machines=-0.02,
        by_many_jobs=0.13,
    )
    # Logit of the share of a machine's unplaced work that counts in a path along it.
    trust: Trend = Trend(
        0.87,
        by_jobs_left=-0.21,
        by_machines=-0.55,
        by_width=0.03,
        at_first=-0.95,
        by_length=0.32,
        by_many_machines=-0.06,
        by_many_jobs=-0.18,
    )
    # What it takes a path to cross a machine, above the mean time.
    lag: Trend = Trend(
        0.53,
        by_jobs_left=-0.05,
        by_machines=0.39,
        by_width=-0.01,
        at_first=-0.35,
        by_length=0.04,
        by_many_machines=-0.17,
        by_many_jobs=0.04,
    )
    # Logarithm of the weight of the plain machine bound, which matters where it is tight.
    focus: Trend = Trend(
        -1.86,
        by_jobs_left=-1.19,
        by_machines=-1.3,
        by_width=0.2,
        at_first=-4.15,
        by_length=3.77,
        by_many_machines=0.6,
        by_many_jobs=0.5,
    )
    # Crossing takes longer on the first and last machines, and on those with much work left.
    outer_lag: Trend = Trend(0.17, by_machines=-0.02, by_many_jobs=-0.11)
    lag_by_load: Trend = Trend(1.8, by_jobs_left=-0.03, by_machines=0.15, by_many_jobs=-0.71)
    # The price of unplaced work on a machine that the longest path will follow or cross.
    crossing_price: Trend = Trend(
        1.27, by_jobs_left=0.06, by_machines=-0.14, by_width=-0.06, by_many_jobs=-0.2
    )
    # Prices for leaving jobs that are hard to fit, for each standard deviation of the trait.
    uneven_jobs: Trend = Trend(0.039, by_jobs_left=-0.016, by_machines=0.003, by_many_jobs=-0.006)
    lopsided_jobs: Trend = Trend(
        -0.012, by_jobs_left=-0.001, by_machines=0.023, at_first=-0.037, by_many_jobs=-0.013
    )
    # Logarithm of a level's share of the width.
    width: Trend = Trend(0, by_jobs_left=-0.45, at_first=0.45, by_length=-0.15)
    run: float = 5  # jobs placed on one side before the other has its turn
    back_share: float = 0.5  # of those turns, which decides where the two sides meet
    most_focus: float = 0.6
    crossing_base: float = 4.5  # `crossing_price` is spread over the jobs left, plus this


# Changes to a trend's base that matter about equally.
STEPS = {
    "softness": 0.25,
    "trust": 0.85,
    "lag": 0.12,
    "focus": 1.4,
    "outer_lag": 0.2,
    "lag_by_load": 0.5,
    "crossing_price": 0.35,
    "uneven_jobs": 0.035,
    "lopsided_jobs": 0.035,
    "width": 0.5,
}
