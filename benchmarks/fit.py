"""Fits constants of algorithms/common/tuning.py by an evolution strategy, on generated instances.

    python -m benchmarks.fit lookahead lag focus spread --sizes 100x20 200x40 --seconds 0.05
    python -m benchmarks.fit auto greedy_share temperature --sizes 50x20 --seconds 1

Each generation draws new instances, so that no constant is fitted to particular ones. The last
lines compare the result with the present values, on instances that the fit has not seen.
"""

import argparse
import math
from collections.abc import Callable
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from benchmarks.generated import Size, generated, parse_size
from pfsp_bench.algorithms.auto import Auto
from pfsp_bench.algorithms.common.lookahead import Lookahead, Variation
from pfsp_bench.algorithms.common.solving import search
from pfsp_bench.algorithms.common.starts import begin_at_once
from pfsp_bench.algorithms.common.tuning import AutoTuning, LookaheadTuning
from pfsp_bench.algorithms.common.watch import Watch
from pfsp_bench.problem.shop import Shop

_POPULATION, _PARENTS = 12, 4
_FIRST_SPREAD, _LAST_SPREAD = 0.3, 0.1  # of the logarithm of each constant
_WORK_A_SECOND = 1e9


def one_pass(shop: Shop, tuning: LookaheadTuning, seconds: float) -> float:
    watch = Watch()
    begin_at_once(shop, watch, None)
    work = seconds * _WORK_A_SECOND
    Lookahead(shop.ticks, 600, tuning).run(watch, int(watch.value), work, Variation())
    return watch.value


def whole_run(shop: Shop, tuning: AutoTuning, seconds: float) -> float:
    tuned = type("Tuned", (Auto,), {"tuning": tuning})
    return search(shop, tuned(), time_limit=seconds).value


_SUBJECTS: dict[str, tuple[Any, Callable[[Shop, Any, float], float]]] = {
    "lookahead": (LookaheadTuning(), one_pass),
    "auto": (AutoTuning(), whole_run),
}


def _score(subject: str, values: dict[str, float], size: Size, seed: int, seconds: float) -> float:
    present, run = _SUBJECTS[subject]
    return 100 * math.log(run(generated(size, seed), replace(present, **values), seconds))


def _scores(
    pool: Executor, options: argparse.Namespace, candidates: np.ndarray, seeds: range
) -> np.ndarray:
    """A row for each candidate, a column for each instance. Differences are in percent."""
    futures = [
        pool.submit(
            _score,
            options.subject,
            dict(zip(options.names, np.exp(candidate).tolist(), strict=True)),
            size,
            seed,
            options.seconds,
        )
        for candidate, size, seed in product(candidates, options.sizes, seeds)
    ]
    return np.reshape([future.result() for future in futures], (len(candidates), -1))


def fit(options: argparse.Namespace) -> None:
    present = np.log([getattr(_SUBJECTS[options.subject][0], name) for name in options.names])
    centre, rng, count = present, np.random.default_rng(0), options.instances
    with ProcessPoolExecutor() as pool:
        for number, spread in enumerate(
            np.geomspace(_FIRST_SPREAD, _LAST_SPREAD, options.generations)
        ):
            steps = rng.normal(0, spread, (_POPULATION // 2, len(centre)))
            candidates = centre + np.concatenate([steps, -steps])
            scores = _scores(pool, options, candidates, range(number * count, (number + 1) * count))
            centre = candidates[scores.mean(axis=1).argsort()[:_PARENTS]].mean(axis=0)
            values = zip(options.names, np.exp(centre), strict=True)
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
    parser.add_argument("subject", choices=_SUBJECTS)
    parser.add_argument("names", nargs="+", help="the constants to fit")
    parser.add_argument("--sizes", nargs="+", type=parse_size, default=[(50, 20), (200, 40)])
    parser.add_argument("--seconds", type=float, default=0.05, help="of each run")
    parser.add_argument("--instances", type=int, default=4, help="of each size in a generation")
    parser.add_argument("--generations", type=int, default=20)
    fit(parser.parse_args())
