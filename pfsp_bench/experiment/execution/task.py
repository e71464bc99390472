"""One run: what a worker is asked, and what it answers."""

import pickle
import signal
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from pfsp_bench.algorithms import BUILT_IN
from pfsp_bench.algorithms.common.algorithm import LARGEST, Algorithm, checked_number
from pfsp_bench.experiment.config import AlgorithmConfig
from pfsp_bench.plugins.function import Plugin
from pfsp_bench.plugins.lookup import create, import_function
from pfsp_bench.problem.shop import Shop


@dataclass(frozen=True)
class Recipe:
    """All that a worker needs to build an algorithm."""

    config: AlgorithmConfig
    folder: Path  # the config's
    function: bytes | None = None  # pickled, if it was given as an object

    @property
    def is_built_in(self) -> bool:
        config = self.config
        return not config.python and not config.command and str(config.name).lower() in BUILT_IN

    def build(self) -> tuple[Algorithm, int | None]:
        """The algorithm, and its iteration limit, which a config gives among the parameters."""
        params = dict(self.config.params)
        if (iterations := params.pop("max_iterations", None)) is not None:
            checked_number("max_iterations", iterations, int, 1, LARGEST)
        if self.function:
            return Plugin(pickle.loads(self.function), params), iterations
        if self.config.python:
            return Plugin(import_function(self.config.python, str(self.folder)), params), iterations
        return create(str(self.config.name), params), iterations


@dataclass(frozen=True)
class Task:
    recipe: Recipe
    shop: Shop
    seed: int
    target: Decimal | None

    @property
    def algorithm(self) -> AlgorithmConfig:
        return self.recipe.config

    @property
    def time_limit(self) -> float | None:
        return self.algorithm.seconds_for(self.shop.n_jobs, self.shop.n_machines)

    @property
    def allowance(self) -> float | None:
        """The seconds after which other people's code has overrun. Ours stops by itself."""
        if (limit := self.time_limit) is None or self.recipe.is_built_in:
            return None
        return limit + (self.algorithm.grace or max(1, limit / 10))


class Outcome(NamedTuple):
    """It has no makespan: the harness computes that itself. Bound and trace are in ticks."""

    order: list[int]
    cpu_seconds: float
    stop_reason: str
    iterations: int = 0
    lower_bound: int | None = None
    trace: tuple[tuple[float, int], ...] = ()
    repeatable: bool = True
    error: str = ""
    was_killed: bool = False  # from outside, as when a batch job ends
    environment: dict[str, str] | None = None  # if it ran on another machine


def failure(reason: str, cpu_seconds: float) -> Outcome:
    return Outcome([], cpu_seconds, "failed", error=reason)


def crash(status: int, cpu_seconds: float = 0, detail: str = "") -> Outcome:
    """The failure of a process that ended with this status, which is negative for a signal."""
    how = f"exit status {status}" if status >= 0 else signal.strsignal(-status)
    outcome = failure(
        f"crashed with {how}: {detail}" if detail else f"crashed with {how}", cpu_seconds
    )
    return outcome._replace(was_killed=-status in (signal.SIGKILL, signal.SIGTERM, signal.SIGINT))
