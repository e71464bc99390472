from collections.abc import Sequence

from pfsp_bench.kernels.interface import (
    Cooling,
    Descent,
    Floats,
    GreedyParams,
    Guide,
    GuideSettings,
    Ints,
    Monitor,
    Part,
    Ruled,
    WidthAt,
)

class Pricer:
    def __init__(self, rules: Ruled, is_plain: bool) -> None: ...
    def values(self, orders: object) -> Ints | None: ...
    def makespans(self, orders: object) -> Ints | None: ...
    def best_insertion(self, partial: object, job: object) -> tuple[int, int] | None: ...

def insert_each(times: Ints, monitor: Monitor, jobs: Sequence[int]) -> None: ...
def local_search(
    times: Ints, monitor: Monitor, start: Sequence[int] | None, seed: int, settings: Descent
) -> None: ...
def iterated_greedy(
    times: Ints,
    monitor: Monitor,
    start: Sequence[int],
    seed: int,
    *,
    destroy: int,
    temperature: float,
) -> None: ...
def tabu_search(
    times: Ints,
    monitor: Monitor,
    start: Sequence[int],
    seed: int,
    *,
    take_first: bool,
    shortest: int,
    longest: int,
    growth: int,
) -> None: ...
def tsab(
    times: Ints,
    monitor: Monitor,
    start: Sequence[int],
    seed: int,
    *,
    reach: float,
    list_length: int,
    landmarks: int,
    patience: int,
    restarts: int,
) -> None: ...
def idle_beam(
    times: Ints, monitor: Monitor, *, cutoff: int, width: int, width_at: WidthAt, guide: str
) -> bool: ...
def lookahead_beam(
    times: Ints,
    monitor: Monitor,
    *,
    cutoff: int,
    width: int,
    width_at: WidthAt,
    tuning: GuideSettings,
    credits: Sequence[float],
) -> None: ...
def path_beam(
    times: Ints,
    monitor: Monitor,
    order: Sequence[int],
    start: int,
    stop: int,
    *,
    cutoff: int,
    width: int,
    width_at: WidthAt,
    levels: bytes,
    traits: bytes,
) -> None: ...

class ExactSearch:
    def __init__(self, times: Ints, cutoff: int) -> None: ...
    def run(self, monitor: Monitor) -> None: ...
    def split(self) -> ExactSearch: ...

class PartSearch:
    def __init__(
        self,
        times: Ints,
        cutoff: int,
        part: Part,
        tallies: Floats | None = None,
        width: int = 0,
        seed: int = 0,
    ) -> None: ...
    def run(self, monitor: Monitor) -> None: ...
    def levels(self) -> list[tuple[int, int, list[int], int]]: ...
    def visited(self) -> int: ...

def ruled_insert_each(rules: Ruled, monitor: Monitor, jobs: Sequence[int]) -> None: ...
def ruled_local_search(
    rules: Ruled, monitor: Monitor, start: Sequence[int] | None, seed: int, settings: Descent
) -> None: ...
def ruled_greedy(
    rules: Ruled,
    monitor: Monitor,
    start: Sequence[int],
    seed: int,
    params: GreedyParams,
    last: list[int] | None = None,
) -> None: ...
def anneal_segments(
    rules: Ruled,
    monitor: Monitor,
    start: Sequence[int],
    seed: int,
    settings: Cooling,
) -> None: ...
def forward_beam(
    rules: Ruled,
    monitor: Monitor,
    order: Sequence[int],
    start: int,
    stop: int,
    *,
    width: int,
    width_at: WidthAt,
    guide: Guide,
    reverse: bool,
) -> None: ...

class RuledExactSearch:
    def __init__(self, rules: Ruled, cutoff: int) -> None: ...
    def run(self, monitor: Monitor) -> None: ...
    def split(self) -> RuledExactSearch: ...

class SetSearch:
    def __init__(self, rules: Ruled, cutoff: int, most_bytes: int) -> None: ...
    def run(self, monitor: Monitor) -> None: ...
