"""Lower bounds that cost next to nothing."""

from pfsp_bench.kernels.interface import Ints


def least_before_and_after(times: Ints) -> tuple[Ints, Ints]:
    """For each machine, the least time that any job takes to reach it, and to end after it."""
    through = times.cumsum(axis=1)
    return (through - times).min(axis=0), (through[:, -1:] - through).min(axis=0)


def simple_bound(times: Ints) -> int:
    """No order is shorter than a job, or a machine's work plus the least before and after it."""
    before, after = least_before_and_after(times)
    return int(max((before + times.sum(axis=0) + after).max(), times.sum(axis=1).max()))
