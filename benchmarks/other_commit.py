"""`ls`, and the proofs of `auto`, against release 1.0, which this builds from the git history."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

from benchmarks.measure import at_least, at_most, show

_COMMIT = "2b37096"
_ROOT = Path(__file__).parents[1]
_BUILT = _ROOT / "build" / _COMMIT

_SOLVER = """
import json, sys
import pfsp_bench as pb
for line in sys.stdin:
    name, options = json.loads(line)
    result = pb.solve(pb.load(name), **options)
    print(json.dumps([result.cpu_seconds, result.optimal, result.order.tolist()]), flush=True)
"""


def main(scratch: Path) -> None:
    if not _BUILT.exists():
        _build(scratch)
    with _solver(_BUILT) as old, _solver(_ROOT) as new:
        for name in "rec37", "rec39", "rec41":
            before = after = 0.0
            for seed in range(30):
                was, now = (_ask(each, name, algorithm="ls", seed=seed) for each in (old, new))
                if was[2] != now[2]:
                    raise RuntimeError(f"ls made another search on {name}, seed {seed}")
                before, after = before + was[0], after + now[0]
            at_least(f"{name}: times faster than ls of release 1.0", before / after, 1.5)
        for name in "ta042", "ta050", "rec31":
            before = after = 0.0
            for seed in range(3):
                was, now = (_ask(each, name, seed=seed, time_limit=600) for each in (old, new))
                if not (was[1] and now[1]):
                    raise RuntimeError(f"{name} was not proven with seed {seed}")
                before, after = before + was[0], after + now[0]
            show(f"{name}: mean seconds for auto's proof", after / 3)
            at_most(f"{name}: that over the time of release 1.0", after / before, 1 / 3)


def _build(scratch: Path) -> None:
    source = scratch / "source.tar"
    subprocess.run(["git", "archive", "--prefix=old/", "-o", source, _COMMIT], check=True)
    install = ["pip", "install", "--quiet", "--no-deps", "--target", str(_BUILT), str(source)]
    subprocess.run([sys.executable, "-m", *install], check=True)


def _solver(home: Path) -> subprocess.Popen[str]:
    pipe = subprocess.PIPE
    command = [sys.executable, "-c", _SOLVER]
    return subprocess.Popen(command, cwd=home, stdin=pipe, stdout=pipe, text=True)


def _ask(solver: subprocess.Popen[str], name: str, **options: object) -> Any:
    assert solver.stdin
    assert solver.stdout
    print(json.dumps([name, options]), file=solver.stdin, flush=True)
    return json.loads(solver.stdout.readline())
