"""Whether the rows of a table are jobs or machines, as far as its names tell."""

from collections.abc import Callable, Sequence

from pfsp_bench.errors import InputError
from pfsp_bench.readers.cells import is_number
from pfsp_bench.readers.options import Axis, other
from pfsp_bench.readers.tables import headings
from pfsp_bench.readers.tables.lines import SAMPLE


def rows_from_names(
    corners: Sequence[str], column_names: Sequence[str], row_names: Sequence[str]
) -> Axis | None:
    """`corners` head the label columns. Clear signs that disagree stop the reading."""
    across, down = _Side(column_names), _Side(row_names)
    corner = next(filter(None, map(headings.axis_named, corners)), None)
    signs: dict[str, Axis] = {}
    if down.axis:
        signs[f"the labels of the rows are those of {down.axis}"] = down.axis
    if across.axis:
        signs[f"the headings are those of {across.axis}"] = other(across.axis)
    if not signs and across.mostly(headings.is_only_a_process) != down.mostly(
        headings.is_only_a_process
    ):
        if down.mostly(headings.is_only_a_process):
            signs["the labels of the rows name operations"] = "machines"
        else:
            signs["the headings name operations"] = "jobs"
    # In "Job, 1, 2, 3" the corner may name what stands beside it, as textbooks have it.
    counts_across = all(is_number(name) or len(name) == 1 for name in across.names)
    if corner and corner != across.axis and not counts_across:
        signs[f"the first heading says that {corner} stand below it"] = corner

    if len(set(signs.values())) > 1:
        raise InputError(f"{', but '.join(signs)}: give --rows jobs or --rows machines")
    if signs:
        return next(iter(signs.values()))
    if across.mostly(headings.is_like_a_process) != down.mostly(headings.is_like_a_process):
        return "machines" if down.mostly(headings.is_like_a_process) else "jobs"
    has_named_rows = any(len(name) > 1 and not is_number(name) for name in row_names)
    return None if has_named_rows and all(map(is_number, across.names)) else corner


class _Side:
    """The headings of the columns, or the labels of the rows."""

    def __init__(self, names: Sequence[str]) -> None:
        meanings = {name: headings.meaning(name) for name in names[:SAMPLE]}
        self.names = [name for name in names[:SAMPLE] if not meanings[name]]
        has_job_data = {"due", "release", "weight", "quantity"} & set(meanings.values()) or any(
            name.casefold() in ("date", "priority") for name in meanings
        )
        self.axis: Axis | None = headings.series(self.names) or (
            "machines" if has_job_data else None
        )

    def mostly(self, test: Callable[[str], bool]) -> bool:
        return 2 * sum(map(test, self.names)) > len(self.names)
