"""Runs the solver of any commit of this project, which it builds from the git history."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pfsp_bench as pb

_ROOT = Path(__file__).parents[1]

_SERVER = """
import json, sys
import pfsp_bench as pb
for line in sys.stdin:
    times, options = json.loads(line)
    print(json.dumps(pb.solve(pb.Instance(times), **options).order.tolist()), flush=True)
"""


@contextmanager
def solver_of(commit: str, scratch: Path) -> Iterator[Callable[..., list[int]]]:
    """Gives a function that takes an instance and the options of `solve`, and returns an order."""
    command, pipe = [sys.executable, "-c", _SERVER], subprocess.PIPE
    home = _built(commit, scratch)
    with subprocess.Popen(command, cwd=home, stdin=pipe, stdout=pipe, text=True) as server:

        def solve(instance: pb.Instance, **options: object) -> list[int]:
            assert server.stdin
            assert server.stdout
            print(json.dumps([instance.times.tolist(), options]), file=server.stdin, flush=True)
            return list(json.loads(server.stdout.readline()))

        yield solve


def _built(commit: str, scratch: Path) -> Path:
    name = subprocess.check_output(["git", "rev-parse", "--short", commit], cwd=_ROOT, text=True)
    home, source = _ROOT / "build" / name.strip(), scratch / "source.tar"
    if not home.exists():
        archive = ["git", "archive", "--prefix=source/", "-o", str(source), commit]
        subprocess.run(archive, cwd=_ROOT, check=True)
        install = ["pip", "install", "--quiet", "--no-deps", "--target", str(home), str(source)]
        subprocess.run([sys.executable, "-m", *install], check=True)
    return home
