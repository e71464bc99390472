"""Figures as plain rows, one for each number. A user can edit them, and audit them again."""

import re
from collections import Counter
from decimal import Decimal
from typing import cast, get_args

from pfsp_bench.auditing.figures import FORMULAS, VALUE, Figure, Reading, Statistic, Subject
from pfsp_bench.auditing.known import PLAIN, Problem
from pfsp_bench.auditing.options import FLOWS, OBJECTIVES, check_problem
from pfsp_bench.errors import InputError, unknown
from pfsp_bench.readers.cells import Row
from pfsp_bench.readers.tables.grid import column_letters
from pfsp_bench.suites import catalogue
from pfsp_bench.textfiles.cell_text import parse_number
from pfsp_bench.textfiles.records import Record

_NEEDED = "instance", "algorithm", "statistic", "scale", "number"
HEADINGS = (*_NEEDED, "objective", "flow", "row", "column", "of", "over", "cell")


def as_row(figure: Figure) -> list[str | int | Decimal]:
    scope, instances = figure.subject
    names = [] if scope == "instance" else [scope]
    return [
        " ".join([*names, *map(figure.problem.name_of, instances)]),
        figure.algorithm,
        figure.statistic,
        figure.scale,
        figure.printed if figure.statistic == "order" else figure.number,
        figure.problem.objective,
        figure.problem.flow,
        figure.row,
        figure.column,
        figure.of,
        figure.over,
        figure.cell,
    ]


def are_figure_rows(rows: list[Row]) -> bool:
    return bool(rows) and {cell.lower() for cell in rows[0].cells} >= set(_NEEDED)


def read_figure_rows(rows: list[Row], objective: str | None, flow: str | None) -> Reading:
    """An objective or a flow that is given replaces that of the rows."""
    headings = [cell.lower() for cell in rows[0].cells]
    given = {name: value for name, value in [("objective", objective), ("flow", flow)] if value}
    figures: dict[tuple[int, str], Figure] = {}
    row_ids: dict[tuple[str, str], int] = {}
    for row in rows[1:]:
        cells = dict(zip(headings, row.cells, strict=False)) | given
        record = Record(f"row {row.number}", cells, ",")
        key = record.text("row"), record.text("instance")
        try:
            cell = f"{column_letters(headings.index('number') + 1)}{row.number}"
            figure = _figure(record, row_ids.setdefault(key, len(row_ids) + 1), cell)
        except InputError as error:
            raise InputError(
                f"{record.place}: {str(error).removeprefix(record.place + ': ')}"
            ) from None
        if figures.setdefault((figure.row, figure.column), figure) is not figure:
            raise InputError(
                f"{record.place}: {figure.column} on {key[1]} is listed twice. Tell the two apart "
                "by their row or their column"
            )
    problems = Counter(figure.problem for figure in figures.values())
    problem = problems.most_common(1)[0][0] if problems else PLAIN
    return Reading(list(figures.values()), problem, True, "as the figures name them")


def _figure(record: Record, row: int, cell: str) -> Figure:
    subject, setups = _subject(record.text("instance"))
    problem = Problem(
        _choice(record, "objective", OBJECTIVES), _choice(record, "flow", FLOWS), setups
    )
    check_problem(problem, subject.instances)
    statistic = _choice(record, "statistic", ("result", *get_args(Statistic)))
    scale = _choice(record, "scale", (VALUE, *FORMULAS))
    algorithm = record.text("algorithm")
    return Figure(
        subject,
        problem,
        algorithm,
        cast("Statistic", statistic),
        scale,
        Decimal() if statistic == "order" else record.need("number", parse_number, "a number"),
        record.text("number") or record.text("printed"),
        row,
        record.text("column") or f"{algorithm} {statistic} {scale}".strip(),
        cell,
        record.text("of"),
        record.text("over"),
    )


def _choice(record: Record, column: str, valid: tuple[str, ...]) -> str:
    """An empty cell means the first."""
    if (text := record.text(column).lower() or valid[0]) not in valid:
        raise unknown(column, text, dict.fromkeys(valid))
    return text


def _subject(text: str) -> tuple[Subject, str]:
    """And the suite of its set-ups."""
    scope = match[0] if (match := re.match("mean of|one of|average", text)) else "instance"
    names = [(name, catalogue.bundled_name(name)) for name in text.removeprefix(scope).split()]
    if strange := [name for name, bundled in names if not bundled]:
        raise unknown("instance", strange[0], catalogue.names())
    if scope == "instance" and len(names) > 1:
        raise InputError('several instances must follow "mean of" or "one of"')
    parts = [str(bundled).rpartition("-") for _, bundled in names]
    subject = Subject(scope, tuple(part[2] for part in parts))  # type: ignore[arg-type]
    return subject, parts[0][0] if parts else ""
