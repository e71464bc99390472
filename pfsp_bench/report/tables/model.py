"""A table of finished cells, and its forms. Text stays text in every one of them."""

import math
import textwrap
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING

from tabulate import tabulate

from pfsp_bench.textfiles.writing import csv_text

if TYPE_CHECKING:
    import pandas as pd


class PValue(float):
    """Always two digits and an exponent, so that a column of them compares at a glance."""

    def __str__(self) -> str:
        return f"{float(self):.1e}"


Cell = str | int | Decimal | PValue | None

_LATEX = {
    **{symbol: f"\\{symbol}" for symbol in "&%$#_{}"},
    **{symbol: f"{{{symbol}}}" for symbol in "[]*"},  # these could join the \\ before them
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "±": r"$\pm$",
}
_MARKDOWN = {
    **{symbol: f"\\{symbol}" for symbol in "\\`*_[]|~$"},
    "&": "&amp;",
    "<": "&lt;",
    ">": "&gt;",
}
_WRAP = 48


def fixed(value: float, places: int = 2) -> Decimal | None:
    """Rounded for display. There is no -0.00."""
    return Decimal(f"{value:z.{places}f}") if math.isfinite(value) else None


def amount(value: float) -> Decimal | None:
    """A makespan, with no more decimals than it has."""
    return Decimal(f"{Decimal(repr(float(value))).normalize():f}") if math.isfinite(value) else None


def _plain(cell: Cell) -> str | float:
    """As pandas would read the cell from a CSV file."""
    if isinstance(cell, Decimal):
        return int(cell) if cell.as_tuple().exponent == 0 else float(cell)
    if isinstance(cell, PValue):
        return float(cell)
    return math.nan if cell is None else cell


def markdown_text(text: str) -> str:
    return text.translate(str.maketrans(_MARKDOWN))


def latex_text(text: str) -> str:
    return text.translate(str.maketrans(_LATEX))


@dataclass
class Table:
    name: str  # of its files
    title: str
    headings: list[str]
    rows: list[list[Cell]]
    note: str = ""
    highlighted: set[int] = field(default_factory=set)  # rows

    @property
    def is_numeric(self) -> list[bool]:
        return [
            not any(isinstance(row[column], str) and row[column] for row in self.rows)
            for column in range(len(self.headings))
        ]

    def texts(self, escape: Callable[[str], str] = str) -> list[list[str]]:
        return [["" if cell is None else escape(str(cell)) for cell in row] for row in self.rows]

    def terminal(self) -> str:
        headings = [textwrap.fill(heading, 11, break_long_words=False) for heading in self.headings]
        body = self._tabulate(
            self.texts(lambda text: textwrap.fill(text, _WRAP)), headings, "simple"
        )
        return f"{self.title}\n\n{body}\n{textwrap.fill(self.note, 100)}".rstrip() + "\n"

    def markdown(self) -> str:
        body = self._tabulate(
            self.texts(markdown_text), list(map(markdown_text, self.headings)), "pipe"
        )
        return (
            f"## {markdown_text(self.title)}\n\n{body}\n\n{markdown_text(self.note)}".rstrip()
            + "\n"
        )

    def latex(self) -> str:
        headings = [
            r"\shortstack{"
            + r"\\".join(map(latex_text, textwrap.wrap(h, 11, break_long_words=False)))
            + "}"
            for h in self.headings
        ]
        body = self._tabulate(self.texts(latex_text), headings, "latex_raw")
        columns = "".join(map(self._latex_column, range(len(self.headings)), self.is_numeric))
        lines = [
            r"\begin{table}",
            r"\centering\footnotesize",
            rf"\caption{{{latex_text(f'{self.title}. {self.note}'.strip())}}}",
            rf"\begin{{tabular}}{{{columns}}}",
            *body.splitlines()[1:],
            r"\end{table}",
        ]
        return "\n".join(lines) + "\n"

    def frame(self) -> "pd.DataFrame":
        import pandas as pd

        rows = [list(map(_plain, row)) for row in self.rows]
        return pd.DataFrame(rows, columns=self.headings).infer_objects()

    def csv(self) -> str:
        return csv_text([self.headings, *self.rows])

    def _latex_column(self, column: int, is_numeric: bool) -> str:
        if is_numeric:
            return "r"
        is_prose = any(len(str(row[column])) > _WRAP for row in self.rows)
        return r"p{0.26\linewidth}" if is_prose else "l"

    def _tabulate(self, rows: list[list[str]], headings: list[str], form: str) -> str:
        align = ["right" if numeric else "left" for numeric in self.is_numeric]
        text: str = tabulate(
            rows, headings, form, disable_numparse=True, colalign=align if rows else None
        )
        return text
