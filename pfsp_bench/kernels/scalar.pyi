from collections.abc import Sequence

from pfsp_bench.kernels.interface import Ints, Monitor, Ruled

def has_avx2() -> bool: ...

class Evaluator:
    def __init__(self, rules: Ruled) -> None: ...
    def value(self, order: object) -> int | None: ...
    def makespan(self, order: object) -> int | None: ...

def anneal(
    times: Ints,
    monitor: Monitor,
    start: Sequence[int] | None,
    seed: int,
    *,
    first: float,
    last: float,
    steps: int,
) -> None: ...
def genetic(
    times: Ints,
    monitor: Monitor,
    first: Sequence[int],
    seed: int,
    *,
    size: int,
    mutation: float,
    decay: float,
) -> None: ...
def hybrid(
    times: Ints,
    monitor: Monitor,
    first: Sequence[int],
    seed: int,
    *,
    size: int,
    cooling: float,
    patience: int,
) -> None: ...
def schedule(times: Ints, setups: Ints, release: Ints, flow: str, starts: Ints) -> None: ...

class TourSearch:
    def __init__(self, matrix: Ints, cutoff: int) -> None: ...
    def bound(self) -> int: ...
    def run(self, monitor: Monitor) -> None: ...
    def split(self) -> TourSearch: ...

def cheapest_assignment(matrix: Ints) -> tuple[list[int], int]: ...
