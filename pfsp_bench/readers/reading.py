"""What a reader is told, what it gives back, and how it settles which way round a matrix is."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from pfsp_bench.errors import InputError
from pfsp_bench.problem.shop import Shop
from pfsp_bench.readers import limits
from pfsp_bench.readers.cells import Matrix
from pfsp_bench.suites import catalogue

Axis = Literal["jobs", "machines"]


@dataclass(frozen=True)
class Options:
    rows: Axis | None = None
    columns: Sequence[str] = ()
    sheet: str | None = None
    decimal_mark: str = "."  # what the format takes 1.234 or 1,234 to use
    usual_rows: Axis | None = None  # the format's convention, if the data itself does not tell


@dataclass
class Reading:
    shop: Shop
    notes: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        size = f"{self.shop.n_jobs} jobs x {self.shop.n_machines} machines"
        return "; ".join([size, *self.notes])


def other(axis: Axis) -> Axis:
    return "machines" if axis == "jobs" else "jobs"


def job_shop(job: str, first_job: str) -> InputError:
    return InputError(
        f"{job} visits the machines in another order than {first_job}, "
        "so this is a job shop, not a flow shop"
    )


def oriented(
    matrix: Matrix,
    rows: Axis,
    row_names: Sequence[str] | None = None,
    column_names: Sequence[str] | None = None,
) -> Reading:
    ticks = matrix.ticks if rows == "jobs" else matrix.ticks.T
    jobs, machines = (row_names, column_names) if rows == "jobs" else (column_names, row_names)
    limits.check_size(*ticks.shape)
    shop = Shop(ticks, matrix.decimals, "", jobs, machines)
    notes = [f"rows are {rows}"]
    if machines:
        shown = machines if len(machines) <= 12 else [*machines[:12], "..."]
        notes.append(f"machines in order: {', '.join(shown)}")
    return Reading(shop, notes)


def benchmark_rows(matrix: Matrix, doubt: str) -> Axis:
    """The way round that makes the matrix a bundled instance. Failing that, the user must say."""
    height, width = matrix.ticks.shape
    limits.check_size(max(height, width), min(height, width))
    candidates: dict[Axis, Matrix] = {"jobs": matrix, "machines": Matrix(matrix.ticks.T, 0)}
    for rows, candidate in candidates.items():
        if not matrix.decimals and catalogue.identify(Shop(*candidate)):
            return rows
    raise InputError(
        f"{doubt}, so its {height} rows of {width} times could be jobs or machines: "
        "give --rows jobs or --rows machines (in Python and configs, `rows`)"
    )
