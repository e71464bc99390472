"""The paper's LS beside HH, on both yardsticks.

The paper says that its C* on the three open instances is a lower bound, and we do not have its
values. The literature's customary values are makespans of orders, and so lie above any bound. So
each error is measured twice: from the customary values, and from the bounds that we have proven.
"""

import numpy as np
import pandas as pd

from pfsp_bench.analysis.scores import relative_error
from pfsp_bench.literature import paper

OUTCOMES = {-1: "better", 0: "equal", 1: "worse"}
STATED = {
    **dict.fromkeys(paper.CAR + paper.REC, "equal"),
    **dict.fromkeys(paper.LS_BETTER, "better"),
    **dict.fromkeys(paper.LS_WORSE, "worse"),
}


def against_hh(summary: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """One algorithm's summary beside HH's published errors, by instance."""
    hh = published[published.algorithm == "HH"].drop_duplicates("instance").set_index("instance")
    table = summary.set_index("instance").join(
        hh[["bre", "are", "wre"]].add_prefix("hh_"), how="inner"
    )
    return table.assign(
        hh_best=_implied_best(table.reference, table.hh_bre),
        outcome=_outcome(table.best, table.reference, table.hh_bre),
        stated=table.index.map(STATED),
    )


def with_bounds(table: pd.DataFrame, proofs: pd.DataFrame) -> pd.DataFrame:
    """Add to a table of `against_hh` what `proofs` show, and the errors over their bounds.

    `bound` is C* except on the open instances, where it is our lower bound.
    """
    found = proofs.groupby("instance").agg({"value": "min", "lower_bound": "max"})
    found = found.reindex(table.index)
    is_open = table.index.isin(paper.CSTAR_IS_A_BOUND)
    bound = found.lower_bound.where(is_open, table.reference)
    return table.assign(
        is_open=is_open,
        shortest=np.fmin(found["value"], table.best),
        proven=found.lower_bound,
        bound=bound,
        bound_bre=relative_error(table.best, bound),
        bound_are=relative_error(table["mean"], bound),
        bound_wre=relative_error(table.worst, bound),
        bound_outcome=_outcome(table.best, bound, table.hh_bre),
    )


def seed_sets(runs: pd.DataFrame, table: pd.DataFrame) -> pd.DataFrame:
    """The paper's experiment once for each whole set of 20 seeds: a row for each set and instance.

    `table` is from `with_bounds`.
    """
    groups = runs.groupby([(runs.seed // paper.RUNS).rename("set"), "instance"]).value
    sets = groups.min()[groups.count() == paper.RUNS].rename("best").reset_index()
    sets = sets.join(table[["reference", "bound", "hh_bre", "stated"]], on="instance")
    outcome = _outcome(sets.best, sets.reference, sets.hh_bre)
    return sets.assign(
        outcome=outcome,
        bre=relative_error(sets.best, sets.reference),
        bound_bre=relative_error(sets.best, sets.bound),
        agrees=outcome == sets.stated,
        bound_agrees=_outcome(sets.best, sets.bound, sets.hh_bre) == sets.stated,
    )


def _implied_best(yardstick: pd.Series, bre: pd.Series) -> pd.Series:
    """Published errors have two decimals, so best results are compared as whole makespans."""
    return (yardstick * (1 + bre / 100)).round()


def _outcome(best: pd.Series, yardstick: pd.Series, hh_bre: pd.Series) -> pd.Series:
    return np.sign(best - _implied_best(yardstick, hh_bre)).map(OUTCOMES)
