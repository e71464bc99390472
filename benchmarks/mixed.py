"""`auto` in 1 s against a plain iterated greedy in 10 s, on 60 x 6 shops with every rule."""

import subprocess
from pathlib import Path
from statistics import mean

import pfsp_bench as pb
from benchmarks.generated import generated
from benchmarks.measure import at_most, compiled, show
from pfsp_bench.instance import instance_of
from pfsp_bench.problem.shop import Shop

_SEEDS = range(2_000_000, 2_000_012)  # none that fit.py draws


def main(scratch: Path) -> None:
    program, excess = compiled("plain_greedy.c", scratch), []
    for seed in _SEEDS:
        shop = generated((60, 6), seed, "mixed")
        ours = pb.solve(instance_of(shop), time_limit=1).value
        excess.append(100 * (ours / _plain_greedy(program, shop, 10) - 1))
        show(f"% above it, {shop.rules.objective}, {shop.rules.flow}", excess[-1])
    at_most("% above it, mean", mean(excess), 0)


def _plain_greedy(program: Path, shop: Shop, seconds: int) -> int:
    """Under flow time, the due dates are the release dates, so this serves both sums."""
    model = shop.model
    numbers = [*shop.ticks.shape, model.flow, seconds, *shop.ticks.flat]
    numbers += [*model.release, *model.due, *model.weights, *model.setups.flat]
    answer = subprocess.check_output([program], input=" ".join(map(str, numbers)), text=True)
    value, *order = map(int, answer.split())
    if value != pb.evaluate(instance_of(shop), order):
        raise RuntimeError("the baseline solved another problem")
    return value
