"""Algorithms against each other. The unit is the instance: pooled runs would not be independent."""

from itertools import combinations

import numpy as np
import pandas as pd
import scipy  # it loads the slow scipy.stats only when a test is made
from numpy.typing import ArrayLike, NDArray

from pfsp_bench.analysis.scores import per_group

_TIE = 1e-9
_PUBLISHED_TIE = 0.005 + _TIE  # published errors have two decimals


def holm(p_values: ArrayLike) -> NDArray[np.float64]:
    """P-values corrected for their number (Holm 1979)."""
    raw = np.asarray(p_values, float)
    order = raw.argsort()
    corrected = np.empty_like(raw)
    corrected[order] = np.maximum.accumulate(raw[order] * np.arange(len(raw), 0, -1))
    return corrected.clip(max=1)


def error_matrix(summary: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """ARE by instance, with a column for each (algorithm, "measured" or "published")."""
    columns = {}
    for origin, figures in ("measured", summary), ("published", published):
        errors = pd.Series(figures.are.to_numpy(float), figures.instance)
        for label in figures.algorithm.unique():
            columns[label, origin] = errors[(figures.algorithm == label).to_numpy()]
    return pd.DataFrame(columns).dropna(axis="columns", how="all")


def pairwise(errors: pd.DataFrame) -> pd.DataFrame:
    """Wins, ties, losses and Wilcoxon's signed-rank test, for each pair with a measured member."""
    rows = []
    for first, second in combinations(errors.columns, 2):
        difference = (errors[first] - errors[second]).dropna()
        if first[1] == "published" or difference.empty:
            continue
        tie = _PUBLISHED_TIE if second[1] == "published" else _TIE
        decided = difference[difference.abs() > tie].round(9)
        wins, losses = int((decided < 0).sum()), int((decided > 0).sum())
        p = float(scipy.stats.wilcoxon(decided).pvalue) if len(decided) > 1 else 1.0
        rows.append(
            (first, second, wins, len(difference) - len(decided), losses, difference.mean(), p)
        )
    table = pd.DataFrame(
        rows, columns=["first", "second", "wins", "ties", "losses", "difference", "p"]
    )
    return table.assign(p_holm=holm(table.p))


def friedman(errors: pd.DataFrame) -> tuple[pd.Series, int, float]:
    """Mean ranks, the number of instances that all algorithms have, and the test's p (or NaN)."""
    has_published = any(origin == "published" for _, origin in errors.columns)
    common = errors.dropna().round(2 if has_published else 9)
    ranks = common.rank(axis="columns")
    is_testable = (
        common.shape[1] > 2 and len(common) > 1 and (common.nunique(axis="columns") > 1).any()
    )
    p = scipy.stats.friedmanchisquare(*common.to_numpy().T).pvalue if is_testable else np.nan
    return ranks.mean().sort_values(), len(common), float(p)


def standings(summary: pd.DataFrame, measure: str = "are") -> pd.DataFrame:
    """Means by algorithm, best `score` first, over the instances that all have a result on.

    The score's `margin` is over those instances or, if there is only one, over its runs.
    """
    done = summary[summary[measure].notna()]
    is_common = done.groupby("instance").algorithm.transform("size") == done.algorithm.nunique()
    common = done[is_common]
    table = per_group(common.assign(are=common[measure]), ["algorithm"])
    if common.instance.nunique() == 1 and measure == "are":
        table["margin"] = common.margin.to_numpy()
    return table.assign(score=table.are).sort_values("score", kind="stable")
