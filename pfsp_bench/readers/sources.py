"""From a name, a file, an array or a DataFrame to a shop."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pfsp_bench.errors import InputError, unknown
from pfsp_bench.readers.files import read_file
from pfsp_bench.readers.formats.structured import read_array, read_frame
from pfsp_bench.readers.reading import Options, Reading
from pfsp_bench.suites import catalogue


def make_options(
    rows: Any, columns: str | Sequence[str | int] | None, sheet: str | int | None
) -> Options:
    if rows not in (None, "jobs", "machines"):
        raise unknown("value of rows", str(rows), ["jobs", "machines"])
    wanted = columns.split(",") if isinstance(columns, str) else () if columns is None else columns
    return Options(
        rows, [str(item).strip() for item in wanted], None if sheet is None else str(sheet)
    )


def read(source: Any, options: Options) -> Reading:
    if not isinstance(source, str | os.PathLike):
        return (read_frame if hasattr(source, "columns") else read_array)(source, options)
    if isinstance(source, str) and (name := catalogue.bundled_name(source)):
        reading = Reading(catalogue.bundled(name))
        if os.path.isfile(source):  # noqa: PTH113
            reading.notes.append(f"bundled; for the file, write ./{source}")
        return reading
    readings = read_path(os.fspath(source), options)
    if len(readings) > 1:
        raise InputError(
            f"{source} holds {len(readings)} instances. Pick one, as in {source}:1\n"
            + _listing(readings)
        )
    return readings[0]


def read_path(text: str, options: Options, folder: Path = Path()) -> list[Reading]:
    """The instances of FILE, or the one of FILE:NAME or FILE:NUMBER."""
    if os.path.exists(folder / text):  # noqa: PTH110 (Path.exists raises on some names)
        return read_file(folder / text, options)
    file, _, choice = text.rpartition(":")
    if not file or not os.path.isfile(folder / file):  # noqa: PTH113
        if "." in text or os.sep in text:
            raise InputError(f"{folder / text}: no such file")
        raise unknown("instance or file", text, [*catalogue.NAMES])
    readings = read_file(folder / file, options)
    known = {str(number): reading for number, reading in enumerate(readings, 1)}
    known |= {catalogue.name_key(reading.shop.name): reading for reading in readings[::-1]}
    if catalogue.name_key(choice) not in known:
        raise InputError(
            f"{folder / file} has no instance {choice!r}. It holds\n{_listing(readings)}"
        )
    return [known[catalogue.name_key(choice)]]


def _listing(readings: list[Reading]) -> str:
    return "\n".join(
        f"{number:4}  {each.name}  ({each.n_jobs} x {each.n_machines})"
        for number, each in enumerate((reading.shop for reading in readings), 1)
    )
