"""How large a file may be. docs/formats.md repeats these limits."""

from pfsp_bench.errors import InputError

MAX_JOBS = 10_000
MAX_MACHINES = 1_000
MAX_BYTES = 64 * 2**20  # for a workbook, unpacked
MAX_LINE = 2**20  # characters
MAX_LONG_ROWS = 1_000_000  # of a table in long form, or a file of several instances
MARGIN = 200  # rows or columns for titles, labels and totals
MAX_CELLS = (MAX_JOBS + MARGIN) * (MAX_MACHINES + MARGIN)


def check_size(n_jobs: int, n_machines: int, place: str = "") -> None:
    for count, limit, kind in (n_jobs, MAX_JOBS, "jobs"), (n_machines, MAX_MACHINES, "machines"):
        if count > limit:
            raise InputError(f"{place}{count:,} {kind} are over the limit of {limit:,}")


def too_large(what: str) -> InputError:
    return InputError(
        f"{what} is over the limit: {MAX_JOBS:,} jobs, {MAX_MACHINES:,} machines, "
        f"{MAX_LONG_ROWS:,} rows in long form, and {MAX_BYTES >> 20} MB"
    )
