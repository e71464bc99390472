"""Random instances to tune on, so that the published suites only ever measure."""

import numpy as np

from pfsp_bench.problem.arrays import Amounts
from pfsp_bench.problem.bounds import simple_bound
from pfsp_bench.problem.rules import Rules
from pfsp_bench.problem.shop import Shop

Size = tuple[int, int]

KINDS = "plain", "flowtime", "tardiness", "blocking", "no-wait", "setups", "mixed"


def parse_size(text: str) -> Size:
    jobs, machines = text.split("x")
    return int(jobs), int(machines)


def generated(size: Size, seed: int, kind: str = "plain") -> Shop:
    """Times are uniform from 1 to 99, as in most suites. The other ranges vary with the seed."""
    (n, m), rng = size, np.random.default_rng([*size, seed])
    times = rng.integers(1, 100, size)
    span = simple_bound(times)

    def between(low: float, high: float, shape: int | tuple[int, ...] = n) -> Amounts:
        return Amounts(rng.integers(max(0, int(low)), int(high) + 1, shape))

    match kind:
        case "flowtime":
            rules = Rules("flowtime")
        case "tardiness":
            middle, reach = (0.4, 0.6, 0.7)[seed % 3], (0.1, 0.3, 0.5)[seed // 3 % 3]
            rules = Rules(
                "tardiness", due=between(span * (middle - reach), span * (middle + reach))
            )
        case "blocking" | "no-wait":
            rules = Rules(flow=kind)
        case "setups":
            rules = Rules(setups=between(1, (49, 124)[seed % 2], (m, n, n)))
        case "mixed":
            release = between(0, span * (0.3, 0.7)[seed // 2 % 2])
            rules = Rules(
                ("flowtime", "tardiness")[seed % 2],
                ("buffered", "blocking", "no-wait")[seed % 3],
                due=Amounts(release.ticks + times.sum(axis=1) + between(0, span / 2).ticks),
                weights=between(1, 10),
                release=release,
                setups=between(1, 30, (m, n, n)),
            )
        case _:
            rules = Rules()
    return Shop(times, rules=rules)
