"""Instances from names, files and data."""

from collections.abc import Sequence
from typing import Any

from pfsp_bench.instance import Instance, instance_of
from pfsp_bench.readers.reading import Axis
from pfsp_bench.readers.sources import make_options, read


def load(
    source: Any,
    *,
    rows: Axis | None = None,
    columns: str | Sequence[str | int] | None = None,
    sheet: str | int | None = None,
) -> Instance:
    """An instance from a bundled name, a path, "FILE:NAME" or "FILE:3", an array or a DataFrame.

    `rows` says whether a row is a job or a machine, `columns` which columns hold times (headings,
    or numbers from 1), and `sheet` which sheet of a workbook. They are needed only where the data
    does not tell, and the InputError then names the one to give.
    """
    options = make_options(rows, columns, sheet)
    return source if isinstance(source, Instance) else instance_of(read(source, options).shop)
