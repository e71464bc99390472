"""Random instances to tune on, so that the published suites only ever measure."""

import numpy as np

from pfsp_bench.problem.shop import Shop

Size = tuple[int, int]


def parse_size(text: str) -> Size:
    jobs, machines = text.split("x")
    return int(jobs), int(machines)


def generated(size: Size, seed: int) -> Shop:
    """Times are uniform from 1 to 99, as in most suites."""
    return Shop(np.random.default_rng([*size, seed]).integers(1, 100, size))
