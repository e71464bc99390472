"""The paper's claims, each with a verdict computed from runs.

`table` is always from `yardsticks.with_bounds`, and `sets` from `yardsticks.seed_sets`.
"""

import math
from enum import StrEnum
from typing import NamedTuple

import pandas as pd

from pfsp_bench.analysis.paper.yardsticks import OUTCOMES
from pfsp_bench.analysis.scores import relative_error
from pfsp_bench.literature import paper


class Verdict(StrEnum):
    HOLDS = "holds"
    DIFFERS = "differs"
    UNCHECKED = "cannot be checked"
    UNCLEAR = "not settled by these runs"
    # These two need the paper's C* on the open instances, which is in the table that we lack.
    PROBABLE = "probably holds; depends on the paper's C*, which we do not have"
    DEPENDS = "depends on the paper's C*, which we do not have"


class Claim(NamedTuple):
    number: str
    stated: str
    found: str
    verdict: Verdict


def judge(table: pd.DataFrame, sets: pd.DataFrame, rebuilt_art: pd.Series | None) -> list[Claim]:
    rec = table.loc[paper.REC]
    return [
        _car_optima(table.loc[paper.CAR]),
        _mbre_of_ls(rec, sets),
        _mbre_of_hh(rec),
        _named_instances(table, sets),
        _generally_better(table),
        _optima(table[~table.is_open]),
        _lower_bounds(table[table.is_open]),
        _speed(table.art, rebuilt_art),
    ]


def mbre_tolerance(sets: pd.DataFrame) -> float:
    """The MBREs of two sets of seeds, as the paper's and ours, are this close 19 times in 20."""
    return 1.96 * math.sqrt(2) * float(sets.groupby("set").bre.mean().std())


def _car_optima(car: pd.DataFrame) -> Claim:
    solved, hh_solved = (car.best == car.reference).sum(), (car.hh_best == car.reference).sum()
    return Claim(
        "1",
        "LS and HH both find the optimum of all 8 Car instances",
        f"LS reaches C* on {solved} (measured), HH on {hh_solved} (published)",
        Verdict.HOLDS if solved == hh_solved == len(car) else Verdict.DIFFERS,
    )


def _mbre_of_ls(rec: pd.DataFrame, sets: pd.DataFrame) -> Claim:
    tolerance, over_bounds = mbre_tolerance(sets), rec.bound_bre.mean(skipna=False)
    # No true lower bound is above our shortest order, so no such yardstick gives less than this.
    least = relative_error(rec.best, rec.shortest.where(rec.is_open, rec.reference)).mean()
    if least > paper.LS_MBRE + tolerance:
        verdict = Verdict.DIFFERS
    elif abs(over_bounds - paper.LS_MBRE) <= tolerance:
        verdict = Verdict.PROBABLE
    else:
        verdict = Verdict.DEPENDS
    return Claim(
        "2a",
        f"MBRE is {paper.LS_MBRE} for LS",
        f"{over_bounds:.2f} over our lower bounds, {rec.bre.mean():.2f} over the customary C* "
        f"(both measured). Two sets of seeds differ by up to {tolerance:.2f} by chance",
        verdict,
    )


def _mbre_of_hh(rec: pd.DataFrame) -> Claim:
    mean, over_twenty = rec.hh_bre.mean(), rec.hh_bre.sum() / (len(rec) - 1)
    return Claim(
        "2b",
        f"MBRE is {paper.HH_MBRE} for HH",
        f"HH's reprinted BREs average {mean:.2f} (published). Their sum over {len(rec) - 1}, "
        f"not {len(rec)}, is {over_twenty:.2f}; whether that is the cause is unknown",
        Verdict.HOLDS if round(mean, 2) == paper.HH_MBRE else Verdict.DIFFERS,
    )


def _named_instances(table: pd.DataFrame, sets: pd.DataFrame) -> Claim:
    """An outcome unlike the paper's is chance if other seeds give the paper's, or fall on both
    sides of it."""
    agreeing = sets.groupby("instance")[["agrees", "bound_agrees"]].sum()
    agreeing, count = agreeing.reindex(table.index, fill_value=0), sets.set.nunique()
    is_odd, is_odd_over_bound = table.outcome != table.stated, table.bound_outcome != table.stated
    always_odd = is_odd & is_odd_over_bound
    straddled = set(sets.instance[sets.outcome == "better"]) & set(
        sets.instance[sets.outcome == "worse"]
    )
    sentences = [f"As the paper says on {(~is_odd & ~is_odd_over_bound).sum()} of {len(table)}"]
    for name, row in table[is_odd | is_odd_over_bound].iterrows():
        if row.is_open:
            sentences.append(
                f"{name}, {row.stated} in the paper: {row.bound_outcome} with LS's error over our "
                f"lower bound ({agreeing.bound_agrees[name]} of {count} seed sets agree with the "
                f"paper), {row.outcome} over the customary C* ({agreeing.agrees[name]} of {count})"
                + _shorter_order(row)
            )
        else:
            sentences.append(
                f"{name}, {row.stated} in the paper: {row.outcome} here "
                f"({agreeing.agrees[name]} of {count} seed sets agree with the paper; "
                f"they are {_tally(sets.outcome[sets.instance == name])})"
                + (", so the paper's outcome lies between ours" if name in straddled else "")
            )

    never_agrees = always_odd & (agreeing.agrees == 0) & ~table.index.isin(straddled)
    most_by_chance = (~sets.agrees & ~sets.bound_agrees).groupby(sets.set).sum().max()
    if (never_agrees & ~table.is_open).any() or always_odd.sum() > 2 * most_by_chance:
        verdict = Verdict.DIFFERS
    elif (table.is_open & is_odd_over_bound & (agreeing.bound_agrees == 0)).any():
        verdict = Verdict.DEPENDS
    else:
        verdict = Verdict.PROBABLE
    stated = (
        f"LS's best beats HH's on {len(paper.LS_BETTER)} named instances, "
        f"loses on {len(paper.LS_WORSE)}, ties on the rest"
    )
    return Claim("3", stated, ". ".join(sentences), verdict)


def _shorter_order(row: pd.Series) -> str:
    if row.outcome != "better":
        return ""
    return (
        ". If HH's errors are over the customary C*, LS has the shorter order there: "
        f"{row.best:.0f} against {row.hh_best:.0f}"
    )


def _generally_better(table: pd.DataFrame) -> Claim:
    both = table.bound_outcome, table.outcome
    leads = [(each == "better").sum() > (each == "worse").sum() for each in both]
    return Claim(
        "4",
        "LS generally beats HH",
        "Over our lower bounds, {}. Over the customary C*, {}".format(*map(_tally, both)),
        Verdict.HOLDS if all(leads) else Verdict.DEPENDS if any(leads) else Verdict.DIFFERS,
    )


def _tally(outcomes: pd.Series) -> str:
    counts = outcomes.value_counts()
    return ", ".join(f"{counts[each]} {each}" for each in OUTCOMES.values() if each in counts)


def _optima(closed: pd.DataFrame) -> Claim:
    is_proven = (closed.proven == closed.reference) & (closed.shortest == closed.reference)
    if ((closed.shortest < closed.reference) | (closed.proven > closed.reference)).any():
        verdict = Verdict.DIFFERS
    else:
        verdict = Verdict.HOLDS if is_proven.all() else Verdict.UNCHECKED
    return Claim(
        "5a",
        f"C* is the optimum on {len(closed)} instances",
        f"Our exact search proves it on {is_proven.sum()}",
        verdict,
    )


def _lower_bounds(opened: pd.DataFrame) -> Claim:
    found = "The paper's three values are in a table that we lack. "
    beaten = opened[opened.shortest < opened.reference]
    if not beaten.empty:
        pairs = (
            f"{row.shortest:.0f} < {row.reference:.0f} on {row.Index}"
            for row in beaten.itertuples()
        )
        found += (
            f"The customary values are not lower bounds: we have orders of {', '.join(pairs)}. "
        )
    found += "The bounds that we prove are ours, not the paper's: "
    found += ", ".join(f"{bound:.0f}" for bound in opened.proven)
    return Claim("5b", f"C* is a lower bound on {', '.join(opened.index)}", found, Verdict.DEPENDS)


def _speed(art: pd.Series, rebuilt_art: pd.Series | None) -> Claim:
    found = "The published times are not available"
    if rebuilt_art is None:
        found += "; configs/hh.toml has an indicative test"
    else:
        is_faster = art < rebuilt_art.reindex(art.index)
        agree = (is_faster == art.index.isin(paper.LS_FASTER)).sum()
        found += (
            f". Indicative only: LS is faster than hh-rebuilt, which is not HH, on "
            f"{is_faster.sum()} of {len(art)} instances, which matches the claim on {agree}"
        )
    stated = "LS is faster than HH on the Car instances, rec07, rec11 and rec35 only"
    return Claim("6", stated, found, Verdict.UNCHECKED)
