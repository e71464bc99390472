"""The reproduction on one screen: the paper's two tables, and a line for each claim."""

import textwrap
from dataclasses import replace

from tabulate import tabulate

from pfsp_bench.analysis.paper.claims import Claim, Verdict
from pfsp_bench.analysis.paper.reproduction import Reproduction
from pfsp_bench.report.tables.model import Table
from pfsp_bench.report.tables.paper import main_tables

_KEY = (
    "LS is the paper's local search, measured here. HH is its rival, as Li, Guo and Tang reprint "
    "it from Wang and Zheng (2003). BRE, ARE and WRE are the errors of the best, mean and worst "
    "run, in % over the customary C*. ART is a run's mean CPU seconds, and MBRE the mean BRE."
)
_WITH_A_FOOTNOTE = {Verdict.PROBABLE: "probably holds (a)", Verdict.DEPENDS: "undecided (a)"}
_FOOTNOTE = "(a) It depends on the paper's C* on three instances, which we do not have."


def brief_reproduction(found: Reproduction) -> list[str]:
    """Paragraphs of at most 100 columns."""
    tables = [_narrow(table).terminal() for table in main_tables(found)]
    return [*tables, textwrap.fill(_KEY, 100) + "\n", _claims(found.claims)]


def _narrow(table: Table) -> Table:
    """The key below the tables says what is measured, and what is published."""
    headings = [heading.partition(" (")[0] for heading in table.headings]
    return replace(table, headings=headings, note="")


def _claims(claims: list[Claim]) -> str:
    rows = [
        [claim.number, claim.stated, _WITH_A_FOOTNOTE.get(claim.verdict, claim.verdict.value)]
        for claim in claims
    ]
    body = tabulate(rows, ["", "The paper says", "Verdict"], disable_numparse=True)
    return f"{body}\n{_FOOTNOTE}\n"
