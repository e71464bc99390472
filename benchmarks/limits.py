"""How well time limits hold, what memory the solver takes, and how soon commands answer."""

import signal
import threading
import time
from contextlib import suppress
from pathlib import Path

import pfsp_bench as pb
from benchmarks.generated import generated
from benchmarks.measure import at_most, command, uniform
from pfsp_bench.algorithms import BUILT_IN
from pfsp_bench.experiment.layouts import layout_text
from pfsp_bench.instance import instance_of, shop_of

_SEARCHES = ["auto", "ig", "beam", "exact", "ls", "hh-rebuilt"]
_OVERRUN_CASES = [
    *(("plain", size) for size in [(50, 20), (800, 60), (5000, 60)]),
    *(("setups", (500, 20)), ("mixed", (500, 20)), ("no-wait", (800, 60))),
    *(("flowtime", (800, 60)), ("tardiness", (5000, 60)), ("no-wait", (5000, 60))),
]


def main(scratch: Path) -> None:
    for kind, (n, m) in _OVERRUN_CASES:
        instance = instance_of(generated((n, m), 0, kind))
        names = [name for name in _SEARCHES if kind == "plain" or BUILT_IN[name].takes_rules]
        worst = max(_overrun(instance, name, limit) for name in names for limit in (0.01, 0.3, 2))
        at_most(f"worst overrun, {kind} at {n} x {m}, as a share of 5% or 50 ms", worst, 1)
    at_most("seconds from Ctrl-C to the end of a search, at worst", max(map(_ctrl_c, _SEARCHES)), 1)

    for size in (50, 20), (5000, 20), (5000, 60):
        (scratch / "a.txt").write_text(layout_text(shop_of(uniform(*size)), "jobs"))
        usage = command("solve", scratch / "a.txt", "--time-limit", 30)
        at_most(f"peak MB of 30 s of `solve` at {size[0]} x {size[1]}", usage.megabytes, 1024)
    for objective in "makespan", "flowtime":
        usage = command("solve", "sdst125-ta111", "--objective", objective, "--time-limit", 30)
        at_most(f"the same with set-ups at 500 x 20, for the {objective}", usage.megabytes, 1024)
    for arguments in ["--help"], ["solve", "car1"]:
        median = sorted(command(*arguments, poll=0.02).wall for _ in range(9))[4]
        at_most(f"seconds for `{' '.join(arguments)}`, median of 9", median, 0.5)


def _overrun(instance: pb.Instance, name: str, limit: float) -> float:
    began = time.thread_time()
    pb.solve(instance, name, time_limit=limit)
    return (time.thread_time() - began - limit) / max(0.05, 0.05 * limit)


def _ctrl_c(name: str) -> float:
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
    instance, began = uniform(800, 60), time.perf_counter()
    threading.Timer(1, signal.pthread_kill, [threading.get_ident(), signal.SIGINT]).start()
    with suppress(KeyboardInterrupt):
        pb.solve(instance, name, time_limit=60)
    return time.perf_counter() - began - 1
