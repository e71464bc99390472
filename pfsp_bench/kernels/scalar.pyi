from collections.abc import Sequence

from pfsp_bench.kernels.interface import Ints, Watcher

def has_avx2() -> bool: ...

class Evaluator:
    def __init__(self, times: Ints) -> None: ...
    def makespans(self, orders: Ints, out: Ints) -> None: ...

def hybrid(
    times: Ints,
    watch: Watcher,
    first: Sequence[int],
    seed: int,
    *,
    size: int,
    cooling: float,
    patience: int,
) -> None: ...
