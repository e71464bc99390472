"""Writing CSV, and replacing files safely."""

import csv
import io
import os
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path

from pfsp_bench.textfiles.cell_text import protect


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


@contextmanager
def appending(path: Path) -> Iterator[Callable[[str], None]]:
    """What is appended is safe from a crash at once, and from a power cut soon."""
    synced = time.monotonic()

    def append(text: str) -> None:
        nonlocal synced
        data = text.encode()
        try:
            while data:
                data = data[file.write(data) :]
            if time.monotonic() - synced > 1:
                os.fsync(file.fileno())
                synced = time.monotonic()
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from None

    with path.open("ab", buffering=0) as file:
        yield append
