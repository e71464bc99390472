"""The paper's claims, each with a verdict computed from runs."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from pfsp_bench.literature import paper

# About twice the standard deviation of MBRE between independent sets of 20 seeds.
MBRE_TOLERANCE = 0.05

OUTCOMES = {-1: "better", 0: "equal", 1: "worse"}


class Claim(NamedTuple):
    number: str
    stated: str
    found: str
    holds: bool | None

    @property
    def verdict(self) -> str:
        return "cannot be checked" if self.holds is None else "holds" if self.holds else "differs"


def against_hh(summary: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """One algorithm's summary beside HH's published errors, by instance.

    Published errors have two decimals, so the best results are compared as whole makespans.
    """
    hh = published[published.algorithm == "HH"].drop_duplicates("instance").set_index("instance")
    table = summary.set_index("instance").join(
        hh[["bre", "are", "wre"]].add_prefix("hh_"), how="inner"
    )
    hh_best = (table.reference * (1 + table.hh_bre / 100)).round()
    stated = dict.fromkeys(paper.LS_BETTER, "better") | dict.fromkeys(paper.LS_WORSE, "worse")
    return table.assign(
        hh_best=hh_best,
        outcome=np.sign(table.best - hh_best).map(OUTCOMES),
        stated=[stated.get(name, "equal") for name in table.index],
    )


def judge(table: pd.DataFrame, proofs: pd.DataFrame, rebuilt_art: pd.Series | None) -> list[Claim]:
    """`table` is from `against_hh`. `proofs` has our best makespan and lower bound by instance."""
    car, rec = table.loc[paper.CAR], table.loc[paper.REC]
    solved, hh_solved = (car.best == car.reference).sum(), (car.hh_best == car.reference).sum()
    counts = {outcome: int((table.outcome == outcome).sum()) for outcome in OUTCOMES.values()}
    tally = ", ".join(f"{outcome} on {count}" for outcome, count in counts.items())
    odd = table[table.outcome != table.stated]
    surprises = ", ".join(f"{name} ({outcome})" for name, outcome in odd.outcome.items())
    return [
        Claim(
            "1",
            "LS and HH both find the optimum of all 8 Car instances",
            f"LS reaches C* on {solved} (measured), HH on {hh_solved} (published)",
            bool(solved == hh_solved == len(car)),
        ),
        Claim(
            "2a",
            f"MBRE is {paper.LS_MBRE} for LS",
            f"{rec.bre.mean():.2f} (measured; within {MBRE_TOLERANCE} would be chance)",
            bool(abs(rec.bre.mean() - paper.LS_MBRE) <= MBRE_TOLERANCE),
        ),
        Claim(
            "2b",
            f"MBRE is {paper.HH_MBRE} for HH",
            f"HH's reprinted BREs average {rec.hh_bre.mean():.2f} (published)",
            bool(round(rec.hh_bre.mean(), 2) == paper.HH_MBRE),
        ),
        Claim(
            "3",
            f"LS's best order is better than HH's on {len(paper.LS_BETTER)} named instances, "
            f"worse on {len(paper.LS_WORSE)}, equal on the rest",
            tally + (f"; unlike the paper on {surprises}" if surprises else ""),
            odd.empty,
        ),
        Claim("4", "LS generally beats HH", tally, counts["better"] > counts["worse"]),
        *_yardstick_claims(table, proofs.reindex(table.index)),
        _speed_claim(table.art, rebuilt_art),
    ]


def _yardstick_claims(table: pd.DataFrame, proofs: pd.DataFrame) -> list[Claim]:
    best = np.fmin(proofs.makespan, table.best)
    is_open = table.index.isin(paper.CSTAR_IS_A_BOUND)
    is_beaten, is_bound = best < table.reference, proofs.lower_bound >= table.reference
    proven = int((is_bound & (best == table.reference))[~is_open].sum())
    is_refuted = (is_beaten | (proofs.lower_bound > table.reference))[~is_open].any()
    beaten = "; ".join(
        f"{name} has an order of {best[name]:.0f}, below C* = {table.reference[name]:.0f}"
        for name in table.index[is_open & is_beaten]
    )
    closed = int((~is_open).sum())
    return [
        Claim(
            "5a",
            f"C* is the optimum on {closed} instances",
            f"our exact search proves it on {proven}",
            False if is_refuted else True if proven == closed else None,
        ),
        Claim(
            "5b",
            f"C* is a lower bound on {', '.join(paper.CSTAR_IS_A_BOUND)}",
            beaten or "no order below C* was found",
            False if beaten else True if is_bound[is_open].all() else None,
        ),
    ]


def _speed_claim(art: pd.Series, rebuilt_art: pd.Series | None) -> Claim:
    found = "the published times are not available"
    if rebuilt_art is None:
        found += "; configs/hh.toml has an indicative test"
    else:
        is_faster = art < rebuilt_art.reindex(art.index)
        agree = (is_faster == art.index.isin(paper.LS_FASTER)).sum()
        found += (
            f". Indicative only: LS is faster than hh-rebuilt, which is not HH, on "
            f"{is_faster.sum()} of {len(art)} instances, which matches the claim on {agree}"
        )
    return Claim(
        "6", "LS is faster than HH on the Car instances, rec07, rec11 and rec35 only", found, None
    )
