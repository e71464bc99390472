"""Two sets of runs, row by row where they are repeatable, and by a test where a clock had a say."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pfsp_bench.analysis.scores import PAIR, per_instance, scored, with_references
from pfsp_bench.analysis.worsening import Sample, find_worsening
from pfsp_bench.wording import significant

KEY = [*PAIR, "seed"]

# A rerun follows a repeatable run's path until its clock stops it. If it had this many times as
# long, and the margin in seconds, no slow machine explains why it did not arrive.
_AMPLE_TIME = 20
_TIME_MARGIN = 0.1


@dataclass(frozen=True)
class Regression:
    compared: int  # rows
    clocked: int  # of them, those that could be compared only by a test
    differences: pd.DataFrame  # KEY and `change`
    effects: pd.DataFrame  # errors before and after, for each affected algorithm and instance
    mean_effects: pd.DataFrame  # MBRE before and after
    tests: pd.DataFrame  # as from `find_worsening`
    slowdowns: pd.DataFrame  # algorithm, `measure` and `ratio`, where over the limit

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
    has_failed = both.value_old.isna() | both.value_new.isna()
    differences = pd.concat(
        [
            rows[rows.side == "left_only"][KEY].assign(change="missing from the candidate"),
            rows[rows.side == "right_only"][KEY].assign(change="missing from the baseline"),
            baseline[baseline.duplicated(KEY)][KEY].assign(change="repeated in the baseline"),
            candidate[candidate.duplicated(KEY)][KEY].assign(change="repeated in the candidate"),
            _changes(both[is_exact | has_failed]),
            _lost_results(both[~is_exact]),
        ]
    )
    tests = find_worsening(_samples(both.assign(is_clocked=~is_exact)[~has_failed]))
    affected = pd.concat([differences[PAIR], tests[tests.worse][PAIR]]).drop_duplicates()
    effects, mean_effects = _effects(baseline, candidate, instances, affected)

    ratios = _time_ratios(both[~has_failed])
    slowdowns = ratios[ratios.ratio > (max_slowdown or np.inf)]
    clocked = int((~is_exact & ~has_failed).sum())
    return Regression(len(both), clocked, differences, effects, mean_effects, tests, slowdowns)


def _changes(rows: pd.DataFrame) -> pd.DataFrame:
    changes = [
        _became(before, after) if before != after else "the order changed"
        for before, after in zip(rows.exact_old, rows.exact_new, strict=True)
    ]
    has_changed = (rows.exact_old != rows.exact_new) | (rows.order_old != rows.order_new)
    return rows[KEY].assign(change=changes)[has_changed]


def _became(before: str, after: str) -> str:
    return f"{before} became {after.removeprefix('makespan ')}"


def _lost_results(rows: pd.DataFrame) -> pd.DataFrame:
    """Runs that had ended by themselves, and now end worse in far more time."""
    had_ended = rows.repeatable_old.astype(bool) | (rows.stop_reason_old == "optimal")
    had_time = rows.cpu_seconds_new > _AMPLE_TIME * rows.cpu_seconds_old + _TIME_MARGIN
    lost = rows[had_ended & had_time & (rows.value_new > rows.value_old)]
    changes = [
        _became(
            f"{row.exact_old} ({row.stop_reason_old}, in {significant(row.cpu_seconds_old)} s)",
            f"{row.exact_new} ({row.stop_reason_new}, in {significant(row.cpu_seconds_new)} s)",
        )
        for row in lost.itertuples()
    ]
    return lost[KEY].assign(change=changes)


def _samples(rows: pd.DataFrame) -> dict[str, list[Sample]]:
    """All runs of each algorithm and instance that has a clocked one."""
    samples: dict[str, list[Sample]] = {}
    clocked = rows.merge(rows[rows.is_clocked][PAIR].drop_duplicates())
    for (label, name), runs in clocked.groupby(PAIR, sort=False):
        # A tardiness near 0 can double by chance, so it is measured on top of the makespan.
        floor = runs.span_old.mean() if runs.objective_old.iloc[0] == "tardiness" else 0.0
        sample = Sample(name, runs.value_old.to_numpy(), runs.value_new.to_numpy(), floor)
        samples.setdefault(label, []).append(sample)
    return samples


def _time_ratios(rows: pd.DataFrame) -> pd.DataFrame:
    """New over old. Clocked runs are kept apart, since their fixed time would hide the others',
    and a slower search shows in them as fewer iterations."""
    ratios = []
    for (label, had_ended), runs in rows.groupby(["algorithm", "repeatable_old"], sort=False):
        before, after = runs.cpu_seconds_old.sum(), runs.cpu_seconds_new.sum()
        if not before:
            continue
        measure = "CPU time" if had_ended else "CPU time of clocked runs"
        ratios.append((label, measure, after / before))
        if not had_ended and runs.iterations_old.sum():
            fewer = runs.iterations_old.sum() / max(runs.iterations_new.sum(), 1)
            ratios.append((label, "CPU time an iteration", after / before * fewer))
    return pd.DataFrame(ratios, columns=["algorithm", "measure", "ratio"])


def _effects(
    baseline: pd.DataFrame, candidate: pd.DataFrame, instances: pd.DataFrame, affected: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    if affected.empty:
        return affected, affected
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
