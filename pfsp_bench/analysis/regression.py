"""Two sets of runs, row by row where they are repeatable, and by a test where a clock had a say."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pfsp_bench.analysis.comparison import holm
from pfsp_bench.analysis.errors import PAIR, per_instance, scored, with_references

KEY = [*PAIR, "seed"]
SIGNIFICANCE = 0.01


@dataclass(frozen=True)
class Regression:
    compared: int  # rows
    differences: pd.DataFrame  # KEY and `change`
    effects: pd.DataFrame  # errors before and after, for each affected algorithm and instance
    mean_effects: pd.DataFrame  # MBRE before and after
    tests: pd.DataFrame  # PAIR, mean makespans, `p_holm` and `worse`
    slowdowns: pd.DataFrame  # algorithm and `ratio`, where over the limit

    @property
    def passed(self) -> bool:
        return self.differences.empty and self.slowdowns.empty and not self.tests.worse.any()


def compare(
    baseline: pd.DataFrame,
    candidate: pd.DataFrame,
    instances: pd.DataFrame,
    max_slowdown: float | None,
) -> Regression:
    rows = baseline.drop_duplicates(KEY).merge(
        candidate.drop_duplicates(KEY), "outer", KEY, suffixes=("_old", "_new"), indicator="side"
    )
    both = rows[rows.side == "both"]
    is_exact = both.repeatable_old.astype(bool) & both.repeatable_new.astype(bool)
    has_failed = both.makespan_old.isna() | both.makespan_new.isna()
    differences = pd.concat(
        [
            rows[rows.side == "left_only"][KEY].assign(change="missing from the candidate"),
            rows[rows.side == "right_only"][KEY].assign(change="missing from the baseline"),
            baseline[baseline.duplicated(KEY)][KEY].assign(change="repeated in the baseline"),
            candidate[candidate.duplicated(KEY)][KEY].assign(change="repeated in the candidate"),
            _changes(both[is_exact | has_failed]),
        ]
    )
    tests = _test_for_worsening(both[~has_failed], ~is_exact[~has_failed])
    affected = pd.concat([differences[PAIR], tests[tests.worse][PAIR]]).drop_duplicates()
    effects, mean_effects = _effects(baseline, candidate, instances, affected)

    seconds = both[is_exact].groupby("algorithm")[["cpu_seconds_old", "cpu_seconds_new"]].sum()
    ratios = (seconds.cpu_seconds_new / seconds.cpu_seconds_old).rename("ratio").reset_index()
    slowdowns = ratios[ratios.ratio > (max_slowdown or np.inf)]
    return Regression(len(both), differences, effects, mean_effects, tests, slowdowns)


def _changes(rows: pd.DataFrame) -> pd.DataFrame:
    old, new = (rows[column].fillna("failed").astype(str) for column in ("exact_old", "exact_new"))
    changes = [
        f"makespan {before} became {after}" if before != after else "the order changed"
        for before, after in zip(old, new, strict=True)
    ]
    return rows[KEY].assign(change=changes)[(old != new) | (rows.order_old != rows.order_new)]


def _test_for_worsening(rows: pd.DataFrame, is_clocked: pd.Series) -> pd.DataFrame:
    """One-sided Mann-Whitney tests per instance, and their sum per algorithm, corrected by Holm.

    The sum (van Elteren's test, for equal groups) finds a small worsening on many instances, and
    works with one run each.
    """
    tests = []
    clocked = rows[
        is_clocked.groupby([rows.algorithm, rows.instance]).transform("any").astype(bool)
    ]
    for label, runs in clocked.groupby("algorithm", sort=False):
        from scipy.stats import mannwhitneyu, norm, rankdata

        excess = variance = 0.0
        for name, group in runs.groupby("instance", sort=False):
            old, new, count = group.makespan_old, group.makespan_new, len(group)
            ranks = rankdata([*old, *new]) / (2 * count + 1)
            p = mannwhitneyu(new, old, alternative="greater").pvalue if ranks.var() else 1.0
            tests.append((label, name, old.mean(), new.mean(), p))
            excess += ranks[count:].sum() - count / 2
            variance += ranks.var(ddof=1) * count / 2
        if runs.instance.nunique() > 1:
            p = norm.sf(excess / np.sqrt(variance)) if variance > 1e-12 else 1.0
            tests.append((label, "all", runs.makespan_old.mean(), runs.makespan_new.mean(), p))
    table = pd.DataFrame(tests, columns=[*PAIR, "old", "new", "p"])
    return table.assign(p_holm=holm(table.p), worse=holm(table.p) < SIGNIFICANCE)


def _effects(
    baseline: pd.DataFrame, candidate: pd.DataFrame, instances: pd.DataFrame, affected: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    instances = with_references(instances, pd.concat([baseline, candidate]))
    old, new = (
        per_instance(scored(runs, instances), instances, runs[KEY])
        for runs in (baseline, candidate)
    )
    both = old.merge(new, "outer", PAIR, suffixes=("_old", "_new"))
    # The paper's MBRE is over the Rec instances, so each family has its own.
    both["family"] = both.instance.str.extract(r"^(\D*)")[0]
    effects = both.merge(affected, on=PAIR)
    means = both.groupby(["algorithm", "family"], as_index=False)[["bre_old", "bre_new"]].mean()
    return effects, means.merge(effects[["algorithm", "family"]].drop_duplicates())
