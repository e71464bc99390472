"""An algorithm as a program, which could be in any language: Palmer's slope rule (1965)."""

import sys
from pathlib import Path

_, *lines = Path(sys.argv[1]).read_text().splitlines()
jobs = [[int(time) for time in line.split()] for line in lines]


def slope(job: int) -> int:
    times = jobs[job - 1]
    return sum((2 * machine - len(times) + 1) * time for machine, time in enumerate(times))


print("order:", *sorted(range(1, len(jobs) + 1), key=slope, reverse=True))
