"""Whether the rows of a table are jobs or machines, as far as its names tell."""

from collections.abc import Sequence

from pfsp_bench.readers.cells import is_number
from pfsp_bench.readers.reading import Axis, other
from pfsp_bench.readers.tables import headings


def rows_from_names(
    corners: Sequence[str], column_names: Sequence[str], row_names: Sequence[str]
) -> Axis | None:
    """`corners` head the label columns. The answer is None if nothing tells, or if signs differ."""
    across, down = _axis_of(column_names), _axis_of(row_names)
    corner = next(filter(None, map(headings.axis_named, corners)), None)

    # In "Job, 1, 2, 3" the corner may name what stands beside it, as textbooks have it.
    counts_across = all(is_number(name) or len(name) == 1 for name in _of_times(column_names))
    corner_is_sure = corner != across and not counts_across
    signs = {down, across and other(across), corner if corner_is_sure else None} - {None}
    if signs:
        return signs.pop() if len(signs) == 1 else None
    if headings.are_processes(_of_times(column_names)) != headings.are_processes(
        _of_times(row_names)
    ):
        return "machines" if headings.are_processes(_of_times(row_names)) else "jobs"
    named_rows = any(len(name) > 1 and not is_number(name) for name in row_names)
    return None if named_rows and all(map(is_number, _of_times(column_names))) else corner


def _of_times(names: Sequence[str]) -> list[str]:
    return [name for name in names[:200] if not headings.says_only(name, headings.NOT_A_MACHINE)]


def _axis_of(names: Sequence[str]) -> Axis | None:
    has_due_dates = any(headings.says_only(name, headings.DUE) for name in names[:200])
    return headings.series(_of_times(names)) or ("machines" if has_due_dates else None)
