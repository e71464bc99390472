"""Writing CSV, and replacing files safely."""

import csv
import io
import os
from collections.abc import Iterable
from decimal import Decimal
from pathlib import Path

from pfsp_bench.textfiles.cells import protect


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Rows as CSV. Strings are protected; numbers are written in full."""
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(_csv_cell, row) for row in rows)
    return out.getvalue()


def _csv_cell(value: object) -> object:
    if isinstance(value, str):
        return protect(value)
    return f"{value:f}" if isinstance(value, Decimal) else value


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace a file in one step, so that a crash or a full disk leaves the old one whole."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        with draft.open("wb") as file:
            file.write(content.encode() if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
