"""Prints repeatable runs of every built-in algorithm, which portability.sh compares across builds.

It needs only NumPy and the package, so that it can run under an emulator.
"""

import numpy as np

import pfsp_bench as pb
from benchmarks.generated import KINDS, generated
from pfsp_bench.algorithms import BUILT_IN
from pfsp_bench.instance import instance_of, shop_of

_ITERATIONS = {"auto": 25, "ig": 300, "beam": 15, "exact": 30, "ls": 10, "hh-rebuilt": 3}


def instances() -> dict[str, pb.Instance]:
    rng, rec19 = np.random.default_rng(0), pb.load("rec19").times
    return {
        **{name: pb.load(name) for name in ("car6", "hel2", "rec13", "rec37", "ta051", "ta081")},
        "32 bits": pb.Instance(rec19 * 1000 + rng.integers(0, 999, rec19.shape)),
        "64 bits": pb.Instance(rec19 * 2**40 + rng.integers(0, 2**40, rec19.shape)),
        "decimals": pb.Instance(rng.integers(0, 999, (40, 7)) / 100),
        "correlated": pb.Instance(rng.integers(1, 80, (60, 1)) + rng.integers(0, 20, (60, 40))),
        **{kind: instance_of(generated((40, 8), 1, kind)) for kind in KINDS},
    }


def main() -> None:
    for key, instance in instances().items():
        for name, algorithm in BUILT_IN.items():
            if not (algorithm.takes_rules or shop_of(instance).is_plain):
                continue
            result = pb.solve(instance, name, seed=1, max_iterations=_ITERATIONS.get(name, 50))
            print(key, name, result.iterations, result.lower_bound, *result.order)


if __name__ == "__main__":
    main()
