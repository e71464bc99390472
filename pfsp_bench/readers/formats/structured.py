"""Data that arrives already parsed: JSON, arrays and DataFrames."""

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from pfsp_bench.errors import InputError
from pfsp_bench.problem.arrays import exact_times
from pfsp_bench.readers import limits
from pfsp_bench.readers.cells import Matrix, Row, cell_text, make_row, parse_times
from pfsp_bench.readers.reading import Axis, Options, Reading, benchmark_rows, job_shop, oriented
from pfsp_bench.readers.tables.wide_form import read_table

_MATRIX_KEYS = ("times", "processing_times", "durations", "matrix", "instance", "data", "p")


def read_array(array: Any, options: Options) -> Reading:
    if options.columns:
        raise InputError("`columns` is for tables; slice the array instead")
    return oriented(Matrix(*exact_times(array)), options.rows or "jobs")


def read_frame(frame: Any, options: Options) -> Reading:
    """Rows count as in the frame's CSV file: the header is row 1."""
    if frame.size > limits.MAX_CELLS:
        raise limits.too_large("the DataFrame")
    has_labels = frame.index.name is not None or frame.index.dtype.kind not in "iu"
    if (
        not has_labels
        and not options.columns
        and list(frame.columns) == list(range(frame.shape[1]))
    ):
        return read_array(frame.to_numpy(), options)
    table = frame.reset_index(allow_duplicates=True) if has_labels else frame
    values = table.astype(str).astype(object).where(table.notna(), None).to_numpy().tolist()
    header = make_row(1, map(cell_text, table.columns))
    rows = [make_row(number, map(cell_text, row)) for number, row in enumerate(values, 2)]
    if empty := [row.number for row in rows if not row.cells]:
        raise InputError(f"row {empty[0]} is empty")
    return read_table(rows, replace(options, usual_rows="jobs"), header)


def read_json(text: str, options: Options) -> Iterator[Reading]:
    if (
        text.count(",") > limits.MAX_CELLS
        or text.count("[") + text.count("{") > limits.MAX_LONG_ROWS
    ):
        raise limits.too_large("the JSON")
    try:
        data = json.loads(text, parse_float=str, parse_constant=str, object_pairs_hook=_object)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {error}") from None
    if isinstance(data, dict):
        yield _read_object(data, options)
    elif data and all(isinstance(item, dict) for item in data):
        if any(map(_is_matrix, data[0].values())):
            yield from (_read_object(item, options) for item in data)
        else:
            keys = list(dict.fromkeys(key for item in data for key in item))[: limits.MAX_JOBS]
            rows = (_row(number, list(map(item.get, keys))) for number, item in enumerate(data, 1))
            yield read_table(rows, options, make_row(0, keys))
    else:
        matrix = _matrix(data, options)
        yield oriented(matrix, options.rows or benchmark_rows(matrix, "the matrix is bare"))


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(data := dict(pairs)) < len(pairs):
        raise ValueError("an object repeats a key")
    return data


def _read_object(data: dict[str, Any], options: Options) -> Reading:
    fields = {key.lower(): value for key, value in data.items()}
    keys = [key for key, value in fields.items() if _is_matrix(value)]
    if "machines" in keys and any(route != fields["machines"][0] for route in fields["machines"]):
        raise job_shop('in "machines", a job', "the first")
    key = next((key for key in _MATRIX_KEYS if key in keys), keys[0] if len(keys) == 1 else None)
    if key is None:
        raise InputError(
            'found no matrix in the JSON: give it as {"times": [[...], ...]}, a row a job'
        )
    matrix = _matrix(fields[key], options)

    # Sizes or lists of names, where given, must fit. They also tell which way round the matrix is.
    jobs, machines = (_sizes_or_names(fields, kind) for kind in ("job", "machine"))
    counts = [len(given) if isinstance(given, list) else given for given in (jobs, machines)]
    shapes: dict[Axis, tuple[int, ...]] = {
        "jobs": matrix.ticks.shape,
        "machines": matrix.ticks.T.shape,
    }
    fitting = [
        axis
        for axis, shape in shapes.items()
        if options.rows in (None, axis)
        and all(c in (None, s) for c, s in zip(counts, shape, strict=True))
    ]
    if not fitting:
        raise InputError(
            f'the shape of "{key}", {matrix.ticks.shape}, does not fit the jobs and machines'
        )
    is_settled = len(fitting) == 1 or key == "times"
    axis = fitting[0] if is_settled else benchmark_rows(matrix, f'nothing describes "{key}"')
    names = [
        list(map(str, given)) if isinstance(given, list) else None for given in (jobs, machines)
    ]
    reading = oriented(matrix, axis, *(names if axis == "jobs" else names[::-1]))
    reading.shop.name = str(fields.get("name", ""))
    return reading


def _sizes_or_names(fields: dict[str, Any], kind: str) -> int | list[Any] | None:
    keys = [
        f"{kind}_names",
        f"{kind}s",
        f"n_{kind}s",
        f"num_{kind}s",
        "n" if kind == "job" else "m",
    ]
    given = (fields[key] for key in keys if key in fields and not _is_matrix(fields[key]))
    return next((value for value in given if isinstance(value, int | list)), None)


def _is_matrix(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], list)


def _row(number: int, values: Any) -> Row:
    if not isinstance(values, list):
        raise InputError(f"row {number} of the matrix is not a list")
    row = make_row(number, map(cell_text, values))
    return Row(number, row.cells + [""] * (len(values) - len(row.cells)))


def _matrix(values: list[Any], options: Options) -> Matrix:
    if options.columns:
        raise InputError("--columns is for tables, but this is a JSON matrix")
    if len(values) > limits.MAX_JOBS:
        raise limits.too_large(f"a matrix of {len(values):,} rows")
    rows = [_row(number, row).cells for number, row in enumerate(values, 1)]
    if not any(rows):
        raise InputError("the matrix is empty")
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise InputError(
                f"row {number}, column {min(len(row), len(rows[0])) + 1}: "
                f"{len(row)} times, but row 1 has {len(rows[0])}"
            )
    return parse_times(rows, lambda r, c: f"row {r + 1}, column {c + 1}", ".")
