"""`prove`: on two workers and on a thousand, and how good its estimate is."""

import heapq
import time
from pathlib import Path

import pfsp_bench as pb
from benchmarks.measure import at_least, at_most, show
from pfsp_bench.algorithms.bounds.parts import whole_tree
from pfsp_bench.api.proving import estimate_proof
from pfsp_bench.instance import shop_of
from pfsp_bench.kernels.interface import Ints, Part
from pfsp_bench.proofs.prover import search_part

_BOUNDS = {"ta051": 3772, "ta054": 3636, "ta055": 3554, "ta059": 3646, "ta060": 3697}
_SLICE = 0.05  # CPU seconds

Cost = tuple[float, list["Cost"]]  # the seconds of one slice, and the parts that it left


def main(scratch: Path) -> None:
    ratios = []
    for name, bound in _BOUNDS.items():
        estimated = estimate_proof(shop_of(pb.load(name)), None, bound)[1].cpu_seconds
        seconds = pb.prove(name, scratch / name, bound=bound, workers=1, progress=False).cpu_seconds
        show(f"{name}: CPU seconds to prove {bound}", seconds)
        ratios.append(max(estimated / seconds, seconds / estimated))
    at_most("the worst factor by which an estimate was off", max(ratios), 2)

    walls = []
    for workers in 1, 2:
        began = time.perf_counter()
        pb.prove("ta055", scratch / str(workers), bound=3555, workers=workers, progress=False)
        walls.append(time.perf_counter() - began)
    at_least("speed of two workers over one, to 3555 on ta055", walls[0] / walls[1], 1.8)

    costs = _costs(whole_tree(50), pb.load("ta055").times, 3555)
    for workers in 10, 100, 1000:
        speed = _wall(costs, 1) / _wall(costs, workers)
        show(f"simulated from its parts: speed of {workers} workers", speed)
    show("its longest chain of slices, each left by the one before", _wall(costs, 10**9) / _SLICE)


def _costs(part: Part, times: Ints, bound: int) -> Cost:
    outcome = search_part(part, times, bound, -1, _SLICE)
    return outcome.cpu_seconds, [_costs(each, times, bound) for each in outcome.result[1]]


def _wall(first: Cost, workers: int) -> float:
    """With the parts handed out in turn, at no cost."""
    now, waiting, running = 0.0, [first], list[tuple[float, int, list[Cost]]]()
    while waiting or running:
        while waiting and len(running) < workers:
            seconds, left = waiting.pop(0)
            heapq.heappush(running, (now + seconds, id(left), left))
        now, _, left = heapq.heappop(running)
        waiting += left
    return now
