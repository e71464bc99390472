"""The tables of any experiment."""

from typing import Any

import pandas as pd

from pfsp_bench.analysis import comparison
from pfsp_bench.analysis.scores import per_group
from pfsp_bench.analysis.study import Study
from pfsp_bench.literature.published import SOURCES
from pfsp_bench.problem.rules import NOUNS
from pfsp_bench.report.tables.model import Cell, PValue, Table, amount, fixed

REFERENCES = {
    "cstar": "the customary C*",
    "best_known": "the best known {}",
    "lower_bound": "the proven lower bound",
    "best_found": "the best {} found in these runs, for want of a reference value",
}
_FIGURES = ["BRE", "ARE", "ARE ± (95%)", "WRE", "ART", "Hits %"]
_SHOWN_FAILURES = 200
_SHOWN_BESTS = 5


def warnings(study: Study) -> list[str]:
    """What a reader must know before any figure."""
    found = _gaps(study) + _new_bests(study)
    for row in study.summary[study.summary.best < study.summary.lower_bound].itertuples():
        found.append(
            f"The lower bound given for {row.instance} is wrong: {row.algorithm} beats it."
        )
    return found


def _new_bests(study: Study) -> list[str]:
    rows = study.summary[study.summary.new_best]
    if (count := rows.instance.nunique()) > _SHOWN_BESTS:
        return [
            f"The best known value is beaten on {count} instances, which `new_best` marks in "
            "summary.csv. Newer tables may exist, so these need not be records."
        ]
    return [
        f"New best on {row.instance}, by {row.algorithm}: {amount(row.best)} beats the best known "
        f"{amount(row.best_known)}."
        for row in rows.itertuples()
    ]


def _gaps(study: Study) -> list[str]:
    total, gaps = len(study.runs) + study.missing, []
    if study.missing:
        gaps.append(f"Unfinished: {study.missing} of {total} planned runs are missing.")
    if failed := len(study.failures):
        gaps.append(f"{failed} of {total} runs failed, and are left out of every figure.")
    for label, versions in study.code.items():
        if (count := sum(map(bool, versions))) > 1:
            gaps.append(f"The code of {label} changed: its runs mix {count} versions.")
    return gaps


def overview(study: Study) -> Table:
    rows: list[list[Cell]] = [
        [row.algorithm, row.instances, *_figures(row)]
        for row in per_group(study.summary, ["algorithm"]).itertuples()
    ]
    note = "Measured. Means over all instances; the interval is over instances."
    return Table(
        "overview", "Overview", ["Algorithm", "Instances", *_FIGURES], rows, _noted(note, study)
    )


def totals(study: Study) -> list[Table]:
    """For tardiness, whose relative errors say little near 0."""
    if study.objective != "tardiness" and not study.zero_references:
        return []
    done = study.summary[study.summary.runs > 0]
    sums = done.groupby("algorithm", sort=False).agg(
        count=("mean", "size"),
        total=("mean", "sum"),
        reference=("reference", "sum"),
        rdi=("rdi", "mean"),
    )
    rows: list[list[Cell]] = [
        [
            label,
            count,
            fixed(total, 1),
            amount(reference),
            fixed(100 * (total / reference - 1)) if reference else None,
            fixed(rdi),
        ]
        for label, count, total, reference, rdi in sums.itertuples()
    ]
    headings = [
        "Algorithm",
        "Instances",
        f"Summed {_noun(study)}",
        "Summed references",
        "Excess %",
        "RDI",
    ]
    note = (
        "Measured. Each instance counts with the mean of its runs. RDI, the relative deviation "
        "index, is a run's place from 0 to 100 between the best and the worst result on its "
        "instance, the reference included."
    )
    return [Table("totals", "Totals", headings, rows, " ".join([*_gaps(study), note]))]


def by_class(study: Study) -> Table:
    ordered = study.summary.sort_values(["jobs", "machines"], kind="stable")
    rows: list[list[Cell]] = [
        [row.size_class, row.algorithm, row.instances, *_figures(row)]
        for row in per_group(ordered, ["size_class", "algorithm"]).itertuples()
    ]
    headings = ["n x m", "Algorithm", "Instances", *_FIGURES]
    note = _noted("Measured. Means over instances; the interval is over instances.", study)
    return Table("by_class", "By size class", headings, rows, note)


def by_instance(study: Study) -> Table:
    rank = {name: at for at, name in enumerate(study.instances.index)}
    ordered = study.summary.sort_values(
        "instance", key=lambda names: names.map(rank), kind="stable"
    )
    rows: list[list[Cell]] = [
        [
            *(row.instance, row.size_class, amount(row.reference), row.kind.replace("_", " ")),
            *(row.algorithm, row.runs, amount(row.best), *_figures(row), _remark(row)),
        ]
        for row in ordered.itertuples()
    ]
    headings = [
        "Instance",
        "n x m",
        "Reference",
        "Kind",
        "Algorithm",
        "Runs",
        "Best",
        *_FIGURES,
        "Remark",
    ]
    note = _noted("Measured. The interval is over runs.", study)
    new_bests = {at for at, is_new in enumerate(ordered.new_best) if is_new}
    return Table("by_instance", "By instance", headings, rows, note, new_bests)


def published(study: Study) -> list[Table]:
    if study.published.empty:
        return []
    means = study.published.groupby(["algorithm", "source"], sort=False).agg(
        count=("instance", "size"), bre=("bre", "mean"), are=("are", "mean"), wre=("wre", "mean")
    )
    rows: list[list[Cell]] = [
        [label, count, fixed(bre), fixed(are), fixed(wre), source]
        for (label, source), count, bre, are, wre in means.itertuples()
    ]
    headings = [
        "Algorithm",
        "Instances",
        *(f"{key} (published)" for key in ("BRE", "ARE", "WRE")),
        "Source",
    ]
    cited = [f"{key}: {SOURCES[key]}." for key in study.published.source.unique() if key in SOURCES]
    note = " ".join(
        ["Means over those of this experiment's instances that each source covers.", *cited]
    )
    return [Table("published", "Published figures", headings, rows, note)]


def comparisons(study: Study) -> list[Table]:
    if study.errors.shape[1] < 2:
        return []
    pairs = Table(
        "pairwise",
        f"Pairwise comparison of {study.measure.upper()}",
        ["Algorithm", "Against", "Wins", "Ties", "Losses", "Mean difference", "p", "p (Holm)"],
        [
            [
                *(_origin(row.first), _origin(row.second), row.wins, row.ties, row.losses),
                *(fixed(row.difference, 3), PValue(row.p), PValue(row.p_holm)),
            ]
            for row in comparison.pairwise(study.errors).itertuples()
        ],
        "Wilcoxon's two-sided signed-rank test, over the instances that both have. A published "
        "figure ties within its rounding, and comes from another computer and stop rule.",
    )
    ranks, count, p = comparison.friedman(study.errors)
    test = (
        f"Friedman's test gives p = {PValue(p)}."
        if pd.notna(p)
        else "Friedman's test does not apply."
    )
    ranking = Table(
        "ranks",
        f"Friedman ranks of {study.measure.upper()}",
        ["Algorithm", "Mean rank"],
        [[_origin(key), fixed(rank)] for key, rank in ranks.items()],
        f"Over the {count} instances that all have; 1 is best. {test}",
    )
    return [pairs, ranking]


def failures(study: Study) -> list[Table]:
    shown = study.failures[["algorithm", "instance", "seed", "error"]].head(_SHOWN_FAILURES)
    if shown.empty:
        return []
    note = f"The first {len(shown)}; runs.csv has all." if len(shown) < len(study.failures) else ""
    headings = ["Algorithm", "Instance", "Seed", "Reason"]
    return [Table("failures", "Failed runs", headings, shown.to_numpy().tolist(), note)]


def summary(study: Study) -> Table:
    """The per-instance figures for programs. docs/formats.md describes the columns."""
    header = (
        "algorithm,instance,cstar,bre,are,wre,art,reference_kind,jobs,machines,runs,failed,planned,"
        "best,mean,worst,are_margin,hit_rate,new_best,objective,flow,rdi"
    )
    rows: list[list[Cell]] = [
        [
            *(row.algorithm, row.instance, amount(row.reference)),
            *(fixed(value, 6) for value in (row.bre, row.are, row.wre, row.art)),
            *(row.kind, row.jobs, row.machines, row.runs, row.failed, row.planned),
            *(amount(row.best), fixed(row.mean, 6), amount(row.worst), fixed(row.margin, 6)),
            *(fixed(row.hit_rate), "yes" if row.new_best else "no"),
            *(row.objective, row.flow, fixed(row.rdi, 6)),
        ]
        for row in study.summary.itertuples()
    ]
    return Table("summary", "Summary", header.split(","), rows)


def _figures(row: Any) -> list[Cell]:
    errors = (fixed(value) for value in (row.bre, row.are, row.margin, row.wre))
    return [*errors, fixed(row.art, 4), fixed(row.hit_rate, 0)]


def _remark(row: Any) -> str:
    remarks = {
        "new best": row.new_best,
        f"mean {row.mean:.6g}": row.reference == 0 and row.runs,
        f"{row.failed} failed": row.failed,
        f"{row.planned - row.finished} missing": row.planned > row.finished,
    }
    return ", ".join(text for text, applies in remarks.items() if applies)


def _origin(key: Any) -> str:
    return "{} ({})".format(*key)


def _noted(note: str, study: Study) -> str:
    kinds = ", or else ".join(
        text.format(_noun(study))
        for kind, text in REFERENCES.items()
        if kind in set(study.instances.kind)
    )
    units = f"Errors are in % over {kinds}. A hit is a run at or below it. ART is in CPU seconds."
    if study.zero_references:
        units += f" Errors leave out the {study.zero_references} instances whose reference is 0."
    return " ".join([*_gaps(study), note, units])


def _noun(study: Study) -> str:
    """The objective, and any flow that all instances have."""
    flows = study.instances.flow.unique()
    flow = f"{flows[0]} " if len(flows) == 1 and flows[0] != "buffered" else ""
    return flow + NOUNS.get(str(study.objective), "value")
