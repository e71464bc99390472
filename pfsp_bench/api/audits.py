"""Audits a published table."""

import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from pfsp_bench.auditing import figure_rows
from pfsp_bench.auditing.audited_table import AuditedTable, audit_one_of
from pfsp_bench.auditing.options import Options
from pfsp_bench.errors import InputError
from pfsp_bench.readers import limits
from pfsp_bench.readers.file_content import read_data
from pfsp_bench.readers.result_tables import PrintedTable, table_of_frame, tables_of_file
from pfsp_bench.report import audit as forms
from pfsp_bench.textfiles.writing import csv_text, write_atomically

if TYPE_CHECKING:
    import pandas as pd

FIGURES_FILE, PAGE_FILE = "figures.csv", "audit.html"


class Audit:
    """What `audit` gives. Printing it shows the verdict, the findings and how it was read."""

    def __init__(self, audited: AuditedTable, source: Path | None) -> None:
        self._audited, self._source = audited, source

    @property
    def passed(self) -> bool:
        """Whether no finding is impossible."""
        return self._audited.passed

    @cached_property
    def findings(self) -> "pd.DataFrame":
        """A row for each: level, kind, instance, column, printed, why and cell."""
        import pandas as pd

        return pd.DataFrame(forms.data(self._audited)["findings"], columns=forms.FINDING_KEYS)

    @cached_property
    def figures(self) -> "pd.DataFrame":
        """A row for each number or order: the columns of figures.csv, and the text as printed."""
        import pandas as pd

        figures = self._audited.reading.figures
        frame = pd.DataFrame(map(figure_rows.as_row, figures), columns=figure_rows.HEADINGS)
        return frame.assign(
            number=[None if each.statistic == "order" else float(each.number) for each in figures],
            printed=[each.printed for each in figures],
        )

    def report(self, out: str | os.PathLike[str]) -> Path:
        """Write figures.csv and audit.html into a folder. The page's path is returned."""
        folder = Path(out)
        folder.mkdir(parents=True, exist_ok=True)
        figures = folder / FIGURES_FILE
        if not (self._source and figures.exists() and figures.samefile(self._source)):
            rows = map(figure_rows.as_row, self._audited.reading.figures)
            _write_beside_edits(figures, csv_text([figure_rows.HEADINGS, *rows]))
        write_atomically(folder / PAGE_FILE, forms.page(self._audited))
        return folder / PAGE_FILE

    def __repr__(self) -> str:
        return forms.text(self._audited)


def _write_beside_edits(path: Path, text: str) -> None:
    """Other figures may hold a user's corrections, so they are kept under a number."""
    if path.exists() and path.read_bytes() != text.encode():
        backups = (path.with_stem(f"{path.stem}-{number}") for number in range(1, 10**6))
        path.rename(next(each for each in backups if not each.exists()))
    write_atomically(path, text)


def data_of(result: Audit) -> dict[str, Any]:
    return forms.data(result._audited)


def audit(
    source: "str | os.PathLike[str] | IO[Any] | pd.DataFrame",
    *,
    suite: str | None = None,
    instances: str | list[str] | None = None,
    objective: str | None = None,
    flow: str | None = None,
    columns: Mapping[str, str] | None = None,
    decimal_mark: str | None = None,
    table: int | None = None,
    range: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Audit:
    """Check a table of results: a file, an open file, its text, or a DataFrame.

    Each other argument replaces a guess, as the flag of that name does. `columns` maps a heading
    to its roles, as in `{"GA": "mean percent", "Time": "ignore"}`.
    """
    names = ",".join(instances) if isinstance(instances, list | tuple) else instances
    options = Options(suite, names, objective, flow, columns or {}, decimal_mark, table, range)
    is_path = isinstance(source, os.PathLike) or (isinstance(source, str) and "\n" not in source)
    path = Path(source) if is_path else None  # type: ignore[arg-type]
    try:
        tables = _tables(path or source, None if sheet is None else str(sheet), encoding)
        return Audit(audit_one_of(tables, path.name if path else "", options), path)
    except InputError as error:
        raise InputError(f"{path}: {error}" if path else str(error)) from None


def _tables(source: Any, sheet: str | None, encoding: str | None) -> list[PrintedTable]:
    if hasattr(source, "columns"):
        return [table_of_frame(source)]
    if isinstance(source, Path):
        source = read_data(source)
    elif hasattr(source, "read"):
        source = source.read(limits.MAX_BYTES + 1)
    if isinstance(source, str):
        source, encoding = source.encode(errors="replace"), "utf-8"
    if not isinstance(source, bytes):
        raise InputError(f"expected a file, text or a DataFrame, not {type(source).__name__}")
    if len(source) > limits.MAX_BYTES:
        raise InputError(f"the text is over the limit of {limits.MAX_BYTES >> 20} MB")
    return tables_of_file(source, sheet, encoding)
