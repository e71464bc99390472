"""The paper's two tables, and its claims."""

import pandas as pd

from pfsp_bench.analysis.paper.claims import Claim
from pfsp_bench.analysis.paper.reproduction import Reproduction
from pfsp_bench.analysis.study import Study
from pfsp_bench.literature import paper
from pfsp_bench.literature.published import SOURCES
from pfsp_bench.report.tables.model import Cell, Table, amount, fixed

_ERRORS = ("bre", "are", "wre")


def paper_tables(study: Study) -> list[Table]:
    tables = []
    if label := study.rebuilt_label:
        title = f"{label}, our reconstruction, beside the published HH"
        tables.append(_errors("hh_rebuilt", title, label, study.beside_hh(label).loc[paper.REC]))
    if found := study.reproduction:
        tables += [
            *main_tables(found),
            _yardsticks(found),
            _outcomes(found),
            _claims("claims", "The claims of Huang and Wang (2006)", found.claims),
        ]
    if study.introduction:
        note = (
            "Measured on Car and Rec, over the customary C*. The tests are Wilcoxon's, by "
            "instance, with Holm's correction. sa, ga and tsab are our reconstructions."
        )
        title = "The claims of the introduction of Huang and Wang (2006)"
        tables.append(_claims("introduction", title, study.introduction, note))
    return tables


def main_tables(found: Reproduction) -> list[Table]:
    return [
        _errors("table1", "Table 1: Car instances", found.label, found.table.loc[paper.CAR]),
        _errors("table2", "Table 2: Rec instances", found.label, found.table.loc[paper.REC]),
    ]


def _errors(name: str, title: str, label: str, table: pd.DataFrame) -> Table:
    def figures(row: pd.Series) -> list[Cell]:
        measured, published = ([fixed(row[who + key]) for key in _ERRORS] for who in ("", "hh_"))
        return [*measured, fixed(row.art, 4), *published]

    rows: list[list[Cell]] = [
        [str(instance), row.size_class, amount(row.reference), *figures(row)]
        for instance, row in table.iterrows()
    ]
    rows.append(["Mean (MBRE)", "", None, *figures(table.mean(numeric_only=True))])
    headings = [
        "Instance",
        "n x m",
        "C*",
        *(f"{label} {key} (measured)" for key in ("BRE", "ARE", "WRE", "ART")),
        *(f"HH {key} (published)" for key in ("BRE", "ARE", "WRE")),
    ]
    note = (
        f"Errors are in % over the customary C*, in {paper.RUNS} runs; ART is in CPU seconds. "
        f"MBRE is the mean BRE. Published figures: {SOURCES['li-guo-tang']}."
    )
    if name == "table2":
        note += " The paper says that it measured from lower bounds: see the two yardsticks."
    return Table(name, title, headings, rows, note, has_footer=True)


def _yardsticks(found: Reproduction) -> Table:
    def figures(row: pd.Series, prefix: str) -> list[Cell]:
        return [fixed(row[prefix + key]) for key in _ERRORS]

    rec = found.table.loc[paper.REC]
    rows: list[list[Cell]] = [
        [
            *(str(name), amount(row.reference), *figures(row, "")),
            *(amount(row.bound), *figures(row, "bound_"), None, fixed(row.hh_bre)),
        ]
        for name, row in rec[rec.is_open].iterrows()
    ]
    means = rec.mean(numeric_only=True)
    rows.append(
        [
            *(f"All {len(rec)} (MBRE)", None, *figures(means, "")),
            *(None, *figures(means, "bound_"), fixed(paper.LS_MBRE), fixed(means.hh_bre)),
        ]
    )
    headings = [
        "Instance",
        "Customary C*",
        *(f"{key.upper()} over C* (measured)" for key in _ERRORS),
        "Our lower bound",
        *(f"{key.upper()} over bound (measured)" for key in _ERRORS),
        "LS BRE (published)",
        "HH BRE (published)",
    ]
    by_set = found.sets.groupby("set")[["bre", "bound_bre"]].mean()
    note = (
        "The paper says that its C* on these three is a lower bound; its values are in a table "
        "that we lack. The bounds here are proven by our exact search, and are not the paper's. "
        f"On the other instances both yardsticks are the optimum. Over {len(by_set)} sets of "
        f"{paper.RUNS} seeds, MBRE averages {by_set.bre.mean():.2f} over C* and "
        f"{by_set.bound_bre.mean():.2f} over the bounds, with a standard deviation of "
        f"{by_set.bre.std():.3f}."
    )
    return Table(
        "yardsticks",
        f"Two yardsticks for {found.label} on Rec",
        headings,
        rows,
        note,
        has_footer=True,
    )


def _outcomes(found: Reproduction) -> Table:
    table, by_instance = found.table, found.sets.groupby("instance")
    counts, agreeing = by_instance.size(), by_instance[["agrees", "bound_agrees"]].sum()
    rows: list[list[Cell]] = []
    for name, row in table.iterrows():
        seeds = [f"{agreeing[key][name]} of {counts[name]}" for key in agreeing if name in counts]
        over_cstar, over_bound = seeds or ["", ""]
        rows.append(
            [
                *(str(name), amount(row.best), amount(row.hh_best), row.outcome, row.stated),
                over_cstar,
                f"{row.bound_outcome}; {over_bound} agree" if row.is_open else "",
            ]
        )
    headings = [
        "Instance",
        f"{found.label} best (measured)",
        "HH best (published)",
        "We find",
        "The paper says",
        "Seed sets that agree with it",
        "Over our lower bound",
    ]
    note = (
        "HH's best is the whole makespan that its published BRE implies over the customary C*. "
        f"The seed sets are stored reruns of the whole experiment on Rec, {paper.RUNS} seeds each."
    )
    unlike = {at for at, differs in enumerate(table.outcome != table.stated) if differs}
    title = f"Best makespans: {found.label} against HH"
    return Table("against_hh", title, headings, rows, note, unlike)


def _claims(name: str, title: str, claims: list[Claim], note: str = "") -> Table:
    return Table(
        name,
        title,
        ["Claim", "The paper says", "We find", "Verdict"],
        [[claim.number, claim.stated, claim.found, claim.verdict.value] for claim in claims],
        note,
    )
