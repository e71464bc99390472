from collections.abc import Sequence

from pfsp_bench.kernels.interface import GuideSettings, Ints, Pacer, Watcher

def best_insertion(
    times: Ints, watch: Watcher, partial: list[int], job: int
) -> tuple[int, int]: ...
def insert_each(times: Ints, watch: Watcher, jobs: Sequence[int]) -> None: ...
def local_search(
    times: Ints,
    watch: Watcher,
    start: Sequence[int] | None,
    seed: int,
    *,
    k1: int,
    k2: int,
    c1: int,
    take_best: bool,
    circular: bool,
    keep_best: bool,
) -> None: ...
def iterated_greedy(
    times: Ints,
    watch: Watcher,
    start: Sequence[int],
    seed: int,
    *,
    destroy: int,
    temperature: float,
) -> None: ...
def idle_beam(
    times: Ints, watch: Watcher, *, cutoff: int, width: int, pace: Pacer, guide: str
) -> bool: ...
def lookahead_beam(
    times: Ints,
    watch: Watcher,
    *,
    cutoff: int,
    width: int,
    pace: Pacer,
    tuning: GuideSettings,
    credits: Sequence[float],
) -> None: ...

class ExactSearch:
    def __init__(self, times: Ints, cutoff: int) -> None: ...
    def run(self, watch: Watcher) -> None: ...
    def split(self) -> ExactSearch: ...
