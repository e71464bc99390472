"""Whether runs that a clock steered have become worse, beyond what a rerun would give.

Three tests share a 0.5% chance of a false alarm:

- the ranks on each instance (Mann and Whitney), which see a small, steady change in many runs;
- the size of the change on each instance (Student), which sees a large one in few runs;
- the ranks summed over an algorithm's instances (van Elteren), which see a change all over.

Sizes are differences of logarithms, so 0.01 is about 1%. benchmarks/reruns.py counts the false
alarms and the detections on real runs.
"""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy  # it loads the slow scipy.stats only when a test is made
from numpy.typing import NDArray
from scipy import special

from pfsp_bench.analysis.comparison import holm

SIGNIFICANCE = 0.005  # so that a true rerun passes 99 times in 100, with room to spare
ALL = "all"  # in place of an instance's name

# A few runs can agree by luck, so the noise is taken to be at least this, over their number.
_LEAST_NOISE = 0.03
# That floor counts as so many degrees of freedom.
_PRIOR_FREEDOM = 8
# New runs that scatter more than this, over the root of their number, and thrice as much as the
# old ones, are a change in themselves. They must not hide it by passing for noise.
_MOST_NEW_NOISE = 0.04
# With one seed on both sides, a slightly slower machine is never better and sometimes worse. So a
# change over all instances must be at least this, over the number of runs on each.
_LEAST_MEAN_CHANGE = 0.001


class Sample(NamedTuple):
    """One algorithm's results on one instance, for the same seeds."""

    instance: str
    old: NDArray[np.float64]
    new: NDArray[np.float64]
    floor: float = 0.0  # added to each result before sizes are compared


def find_worsening(samples: dict[str, list[Sample]]) -> pd.DataFrame:
    """A row for each algorithm and instance, and for each algorithm over all its instances.

    `p` is corrected for all the tests. `can_rank` says whether the runs are enough for their ranks
    to fail, and `least_change` is the smallest worsening of the mean that fails by its size.
    """
    singles = pd.DataFrame(
        [row for label, group in samples.items() for row in _test_each(label, group)],
        columns=["algorithm", "instance", "old", "new", "p", "least_p", "error", "freedom", "base"],
    )
    sums = pd.DataFrame(
        [_test_sum(label, group) for label, group in samples.items() if len(group) > 1],
        columns=["algorithm", "instance", "old", "new", "p", "least_p"],
    )
    families = [family for family in (singles, sums) if not family.empty] or [singles]
    level = SIGNIFICANCE / len(families)
    quantiles = special.stdtrit(singles.freedom.astype(float), 1 - level / max(2 * len(singles), 1))
    singles["least_change"] = (
        singles.base * np.expm1(quantiles * singles.error.astype(float))
    ).astype(float)
    for family in families:
        family["p"] = (len(families) * holm(family.p)).clip(max=1)
        family["can_rank"] = family.least_p * len(family) < level
    tests = pd.concat(families, ignore_index=True).drop(
        columns=["least_p", "error", "freedom", "base"]
    )
    return tests.assign(worse=tests.p < SIGNIFICANCE)


def _test_each(label: str, samples: list[Sample]) -> list[tuple[object, ...]]:
    logs = [_logarithms(sample) for sample in samples]
    typical = _typical_noise(logs)
    rows: list[tuple[object, ...]] = []
    for sample, (old, new) in zip(samples, logs, strict=True):
        count = len(old)
        error = max(_own_noise(old, new), typical, _LEAST_NOISE / count) * math.sqrt(2 / count)
        freedom = 2 * count - 2 + _PRIOR_FREEDOM
        by_size = special.stdtr(freedom, (old.mean() - new.mean()) / error)
        p = 2 * min(by_size, _rank_p(sample))
        least_p = 2 / math.comb(2 * count, count)
        means = sample.old.mean(), sample.new.mean()
        base = sample.old.mean() + _shift(sample)  # of which the sizes are shares
        rows.append((label, sample.instance, *means, p, least_p, error, freedom, base))
    return rows


def _test_sum(label: str, samples: list[Sample]) -> tuple[object, ...]:
    excess, variance = np.sum([_rank_excess(sample) for sample in samples], axis=0)
    p = special.ndtr(-excess / math.sqrt(variance)) if variance > 1e-12 else 1.0
    change = np.mean([new.mean() - old.mean() for old, new in map(_logarithms, samples)])
    if change < _LEAST_MEAN_CHANGE / np.mean([len(sample.old) for sample in samples]):
        p = 1.0

    ranks = [np.arange(2.0 * len(sample.old)) for sample in samples]
    apart = [Sample("", *np.split(each, 2)) for each in ranks]  # every new run is worse
    excess, variance = np.sum([_rank_excess(sample) for sample in apart], axis=0)
    old, new = np.mean([(sample.old.mean(), sample.new.mean()) for sample in samples], axis=0)
    return label, ALL, old, new, p, special.ndtr(-excess / math.sqrt(variance))


def _logarithms(sample: Sample) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    return np.log(sample.old + _shift(sample)), np.log(sample.new + _shift(sample))


def _shift(sample: Sample) -> float:
    return sample.floor or (0.0 if min(sample.old.min(), sample.new.min()) > 0 else 1.0)


def _own_noise(old: NDArray[np.float64], new: NDArray[np.float64]) -> float:
    if len(old) == 1:
        return 0.0
    before = old.std(ddof=1)
    after = min(new.std(ddof=1), max(3 * before, _MOST_NEW_NOISE / math.sqrt(len(old))))
    return math.sqrt((before**2 + after**2) / 2)


def _typical_noise(logs: list[tuple[NDArray[np.float64], NDArray[np.float64]]]) -> float:
    """Over the instances. With single runs, the gains show how large a loss can be by chance."""
    if spreads := [_own_noise(old, new) for old, new in logs if len(old) > 1]:
        return float(np.median(spreads))
    gains = np.array([old[0] - new[0] for old, new in logs if new[0] < old[0]])
    return math.sqrt(np.mean(gains**2) / 2) if len(gains) > 2 else 0.0


def _rank_p(sample: Sample) -> float:
    excess, variance = _rank_excess(sample)
    if len(sample.old) < 5 or excess <= 2 * math.sqrt(variance):
        return 1.0  # too far from failing to be worth the slow, exact test
    return float(scipy.stats.mannwhitneyu(sample.new, sample.old, alternative="greater").pvalue)


def _rank_excess(sample: Sample) -> tuple[float, float]:
    """How far the new runs' scaled ranks exceed their expected sum, and that sum's variance."""
    count = len(sample.old)
    values = np.concatenate([sample.old, sample.new])
    ordered = np.sort(values)
    below, up_to = ordered.searchsorted(values, "left"), ordered.searchsorted(values, "right")
    ranks = (below + up_to + 1) / 2 / (2 * count + 1)
    return ranks[count:].sum() - count / 2, ranks.var(ddof=1) * count / 2
