"""The paper's two tables, and its claims."""

import pandas as pd

from pfsp_bench.analysis.study import Study
from pfsp_bench.literature import paper
from pfsp_bench.literature.published import SOURCES
from pfsp_bench.report.table import Cell, Table, amount, fixed

_ERRORS = ("bre", "are", "wre")


def paper_tables(study: Study) -> list[Table]:
    tables = []
    if label := study.rebuilt_label:
        title = f"{label}, our reconstruction, beside the published HH"
        tables.append(_errors("hh_rebuilt", title, label, study.beside_hh(label).loc[paper.REC]))
    if label := study.paper_label:
        rows = study.beside_hh(label)
        claims: list[list[Cell]] = [
            [c.number, c.stated, c.found, c.verdict] for c in study.claims(label)
        ]
        tables += [
            _errors("table1", "Table 1: Car instances", label, rows.loc[paper.CAR]),
            _errors("table2", "Table 2: Rec instances", label, rows.loc[paper.REC]),
            _outcomes(label, rows),
            Table(
                "claims",
                "The claims of Huang and Wang (2006)",
                ["Claim", "The paper says", "We find", "Verdict"],
                claims,
            ),
        ]
    return tables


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
    return Table(name, title, headings, rows, note)


def _outcomes(label: str, table: pd.DataFrame) -> Table:
    return Table(
        "against_hh",
        f"Best makespans: {label} against HH",
        [
            "Instance",
            f"{label} best (measured)",
            "HH best (published)",
            "We find",
            "The paper says",
        ],
        [
            [str(name), amount(row.best), amount(row.hh_best), row.outcome, row.stated]
            for name, row in table.iterrows()
        ],
        "HH's best is the whole makespan that its published BRE implies.",
        {at for at, differs in enumerate(table.outcome != table.stated) if differs},
    )
