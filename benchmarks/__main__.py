"""Speed and memory, as ratios measured side by side. `make bench` runs all; ONLY=NAME runs one."""

import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

NAMES = [
    "search",
    "evaluation",
    "mixed",
    "reproduce",
    "harness",
    "limits",
    "proofs",
    "long_proofs",
    "shops",
    "reruns",
    "reading",
    "audit",
]

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
if unknown := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"no benchmark {', '.join(unknown)}: there are {', '.join(NAMES)}")
for name in sys.argv[1:] or NAMES:
    module = import_module(f"benchmarks.{name}")
    print(f"\n{name}: {module.__doc__}", flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        module.main(Path(scratch))
