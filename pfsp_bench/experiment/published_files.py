"""The figures that `published` names: bundled ones, a CSV in our layout, or any table."""

from pathlib import Path

from pfsp_bench.errors import InputError
from pfsp_bench.literature.published import (
    BUNDLED,
    Figure,
    bundled_figures,
    has_our_layout,
    read_our_layout,
)
from pfsp_bench.readers.file_content import read_data
from pfsp_bench.textfiles.decoding import decode


def read_published(source: str, folder: Path) -> list[Figure]:
    """A file wins over a bundled name."""
    path = folder / source
    named = [each for each in bundled_figures() if source in (BUNDLED, each.algorithm)]
    if named and not path.is_file():
        return named
    try:
        data = read_data(path)
        if not has_our_layout(decode(data)[0]):
            return _audited(data, path)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return read_our_layout(path)


def _audited(data: bytes, path: Path) -> list[Figure]:
    from pfsp_bench.auditing.audited_table import audit_one_of
    from pfsp_bench.auditing.comparable import comparable_figures
    from pfsp_bench.auditing.options import Options
    from pfsp_bench.readers.result_tables import tables_of_file

    try:
        audited = audit_one_of(tables_of_file(data, None, None), path.name, Options())
    except InputError as error:
        raise InputError(
            f"{error}\nSuch options are those of `pfsp-bench audit`. With --out, it writes a "
            "figures.csv that can be compared with."
        ) from None
    return comparable_figures(audited)
