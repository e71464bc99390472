"""The harness's cost a run, its use of a second core, and `report` on many rows."""

import csv
from pathlib import Path

from benchmarks.measure import at_least, at_most, command, show

_TINY = """
instances = ["car", "rec0[13]"]
runs = {}
[[algorithms]]
name = "ls"
params.max_descents = 3
"""


def main(scratch: Path) -> None:
    (scratch / "tiny.toml").write_text(_TINY.format(1000))
    tiny = command("run", scratch / "tiny.toml", "--out", scratch / "small", "--workers", 1)
    overhead = tiny.wall - _search_seconds(scratch / "small")
    at_most("ms added to each of 10,000 runs, with start-up and tables", overhead / 10, 1)

    (scratch / "mine.py").write_text("def solve(instance): return range(instance.n_jobs)")
    (scratch / "plugin.toml").write_text(
        _TINY.format(200).split("name =")[0] + 'python = "mine:solve"'
    )
    plugin = command("run", scratch / "plugin.toml", "--out", scratch / "plugin", "--workers", 1)
    overhead = plugin.wall - _search_seconds(scratch / "plugin")
    show("ms added to each of 2,000 runs of a Python function, likewise", overhead / 2)

    walls, busy = {1: 0.0, 2: 0.0}, {1: 0.0, 2: 0.0}
    for turn, workers in enumerate([1, 2, 2, 1]):
        out = scratch / f"paper{turn}"
        walls[workers] += command("run", "paper", "--out", out, "--workers", workers, poll=1).wall
        busy[workers] += _search_seconds(out)
    at_least("speed of two workers over one, on the paper's searches", walls[1] / walls[2], 1.8)
    show(
        "the same, per CPU second of search (which cancels drift)",
        walls[1] / walls[2] * busy[2] / busy[1],
    )

    (scratch / "tiny.toml").write_text(_TINY.format(10_000))
    command("run", scratch / "tiny.toml", "--out", scratch / "large")
    small, large = command("report", scratch / "small"), command("report", scratch / "large")
    at_most("time of `report` on 100,000 rows over 10,000", large.wall / small.wall, 10)
    at_most("peak MB of `report` on 100,000 rows", large.megabytes, 1024)


def _search_seconds(folder: Path) -> float:
    with (folder / "runs.csv").open() as file:
        return sum(float(row["cpu_seconds"]) for row in csv.DictReader(file))
