"""Fits the constants of `auto` and the beam guides by an evolution strategy.

    python -m benchmarks.fit lookahead lag focus spread --sizes 100x20 200x40 --seconds 0.05
    python -m benchmarks.fit paths lag.base lag.by_machines trust.base --sizes 50x20 100x40
    python -m benchmarks.fit forward lag size chance --kind flowtime
    python -m benchmarks.fit auto greedy_share temperature --sizes 50x20 --seconds 1

Each generation draws new instances, so that no constant is fitted to particular ones. The last
lines compare the result with the present values, on instances that the fit has not seen.
"""

import argparse
import math
import re
from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor
from itertools import product
from operator import attrgetter
from typing import Any

import numpy as np

from benchmarks.generated import KINDS, Size, generated, parse_size
from pfsp_bench.algorithms.auto import Auto
from pfsp_bench.algorithms.auto.tuning import AutoTuning
from pfsp_bench.algorithms.base.first_orders import begin_at_once, priority_order
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.base.running import search
from pfsp_bench.algorithms.beams.forward_beam import ForwardBeam, has_a_mirror_image
from pfsp_bench.algorithms.beams.forward_tuning import FORWARD_TUNINGS, ForwardTuning
from pfsp_bench.algorithms.beams.lookahead import Lookahead, Variation
from pfsp_bench.algorithms.beams.lookahead_tuning import LookaheadTuning
from pfsp_bench.algorithms.beams.path_beam import PathBeam
from pfsp_bench.algorithms.beams.path_tuning import STEPS, PathTuning
from pfsp_bench.algorithms.beams.time_traits import TimeTraits
from pfsp_bench.algorithms.beams.window import Window
from pfsp_bench.problem.shop import Shop

_POPULATION, _PARENTS = 16, 6
_FIRST_SPREAD, _LAST_SPREAD = 0.5, 0.15  # of a step
_WORK_A_SECOND = 5e8
# A step multiplies a constant by e. To these, which may have either sign, it adds 0.5.
_SIGNED = re.compile(r".*_jobs|lag_growth|hardening|own_length|.*tilt|arch|early_width")


def lookahead_pass(shop: Shop, tuning: LookaheadTuning, seconds: float) -> float:
    monitor = SearchMonitor()
    begin_at_once(shop, monitor, None)
    work = seconds * _WORK_A_SECOND
    Lookahead(TimeTraits(shop.ticks), 600, tuning).run(
        monitor, int(monitor.value), work, Variation()
    )
    return monitor.value


def path_pass(shop: Shop, tuning: PathTuning, seconds: float) -> float:
    monitor = SearchMonitor()
    PathBeam(TimeTraits(shop.ticks), 600).run(monitor, seconds * _WORK_A_SECOND, tuning)
    return monitor.value


def forward_pass(shop: Shop, tuning: ForwardTuning, seconds: float) -> float:
    """After a narrow pass, which gives a sum its forecast and a makespan its last jobs."""
    monitor, beam, work = SearchMonitor(), ForwardBeam(shop, 600), seconds * _WORK_A_SECOND
    backwards = has_a_mirror_image(shop)
    beam.run(monitor, Window.whole(priority_order(shop)), 0.1 * work, tuning, backwards=backwards)
    tail = min(shop.n_jobs // 3, 3 * (shop.n_machines + 4) // 4) if backwards else 0
    window = Window(monitor.order, 0, shop.n_jobs - tail)
    monitor.forget()
    beam.run(monitor, window, work, tuning)
    return monitor.value


def whole_run(shop: Shop, tuning: AutoTuning, seconds: float) -> float:
    tuned = type("Tuned", (Auto,), {"tuning": tuning})
    return search(shop, tuned(), time_limit=seconds).value


def _subject(options: argparse.Namespace) -> tuple[Any, Callable[[Shop, Any, float], float]]:
    match options.subject:
        case "lookahead":
            return LookaheadTuning(), lookahead_pass
        case "paths":
            return PathTuning(), path_pass
        case "forward":
            return FORWARD_TUNINGS[options.kind], forward_pass
    return AutoTuning(), whole_run


def _values(options: argparse.Namespace, steps: np.ndarray) -> dict[str, float]:
    present, values = _subject(options)[0], {}
    for name, step in zip(options.names, steps.tolist(), strict=True):
        value = attrgetter(name)(present)
        if options.subject == "paths" and "." in name:
            values[name] = value + step * STEPS[name.split(".")[0]]
        elif options.subject == "forward" and _SIGNED.fullmatch(name):
            values[name] = value + step / 2
        else:
            values[name] = value * math.exp(step)
    return values


def _replaced(tuning: Any, values: dict[str, float]) -> Any:
    """A name such as lag.base is that of a field within a field."""
    for name, value in values.items():
        outer, _, inner = name.partition(".")
        new = _replaced(getattr(tuning, outer), {inner: value}) if inner else value
        tuning = tuning._replace(**{outer: new})
    return tuning


def _scores_on(
    options: argparse.Namespace, candidates: np.ndarray, size: Size, seed: int
) -> list[float]:
    """Differences are in percent. A tardiness can be near 0, so it gets a floor."""
    (present, run), shop = _subject(options), generated(size, seed, options.kind)
    floor = sum(shop.model.weights) * shop.ticks.sum(axis=1).mean() if shop.rules.due else 0
    tunings = (_replaced(present, _values(options, steps)) for steps in candidates)
    return [100 * math.log(floor + run(shop, tuning, options.seconds)) for tuning in tunings]


def _scores(
    pool: Executor, options: argparse.Namespace, candidates: np.ndarray, seeds: range
) -> np.ndarray:
    """A row for each candidate, a column for each instance."""
    instances = product(options.sizes, seeds)
    futures = [pool.submit(_scores_on, options, candidates, *each) for each in instances]
    return np.array([future.result() for future in futures]).T


def fit(options: argparse.Namespace) -> None:
    present = np.zeros(len(options.names))
    centre, rng, count = present, np.random.default_rng(0), options.instances
    spreads = np.geomspace(_FIRST_SPREAD, _LAST_SPREAD, options.generations)
    with ProcessPoolExecutor(options.workers) as pool:
        for number, spread in enumerate(spreads):
            steps = rng.normal(0, spread, (_POPULATION // 2, len(centre)))
            candidates = centre + np.concatenate([steps, -steps])
            scores = _scores(pool, options, candidates, range(number * count, (number + 1) * count))
            centre = candidates[scores.mean(axis=1).argsort()[:_PARENTS]].mean(axis=0)
            values = _values(options, centre).items()
            print(", ".join(f"{name}={value:.3g}" for name, value in values), flush=True)
        unseen = range(10**6, 10**6 + 4 * count)
        before, after = _scores(pool, options, np.array([present, centre]), unseen)
    change = after - before
    error = change.std(ddof=1) / math.sqrt(len(change))
    print(f"Change on {len(change)} unseen instances: {change.mean():+.3f}% ± {error:.3f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("subject", choices=["lookahead", "paths", "forward", "auto"])
    parser.add_argument("names", nargs="+", help="the constants to fit")
    parser.add_argument("--kind", choices=KINDS, default="plain", help="of the instances")
    parser.add_argument("--workers", type=int)
    parser.add_argument("--sizes", nargs="+", type=parse_size, default=[(50, 20), (200, 40)])
    parser.add_argument("--seconds", type=float, default=0.05, help="of each run")
    parser.add_argument("--instances", type=int, default=4, help="of each size in a generation")
    parser.add_argument("--generations", type=int, default=20)
    fit(parser.parse_args())
