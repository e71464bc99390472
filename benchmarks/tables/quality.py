"""The error of `auto` on a suite, by size."""

from benchmarks.tables.stored import stored
from pfsp_bench.report.tables.model import Table, fixed


def by_size(folder: str) -> Table:
    publication = stored(folder)
    runs = publication.study.runs
    grid = publication.study.summary.pivot_table("are", "jobs", "machines")
    note = (
        f"Mean errors in percent over the best known values; configs/{folder}.toml. Of the "
        f"{len(runs)} runs, {(runs.re == 0).sum()} equal that value, {(runs.re < 0).sum()} beat "
        f"it, and {(runs.stop_reason == 'optimal').sum()} ended with a proof."
    )
    return Table(
        folder,
        publication.title,
        ["Jobs", *(f"{machines} machines" for machines in grid)],
        [[jobs, *map(fixed, errors)] for jobs, *errors in grid.itertuples()],
        note,
    )
