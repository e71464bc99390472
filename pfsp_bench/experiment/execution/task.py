"""One run: what a worker is asked, and what it answers."""

import signal
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from pfsp_bench.algorithms.base import LARGEST, Algorithm, checked_number
from pfsp_bench.algorithms.plugin import Plugin, import_function
from pfsp_bench.algorithms.registry import BUILT_IN, create
from pfsp_bench.experiment.config import AlgorithmConfig
from pfsp_bench.problem import Instance


@dataclass(frozen=True)
class Task:
    algorithm: AlgorithmConfig
    instance: Instance
    seed: int
    target: Decimal | None
    folder: Path  # the config's

    @property
    def time_limit(self) -> float | None:
        return self.algorithm.seconds_for(self.instance.n_jobs, self.instance.n_machines)

    @property
    def allowance(self) -> float | None:
        """The seconds after which other people's code has overrun. Ours stops by itself."""
        config, limit = self.algorithm, self.time_limit
        is_ours = not config.python and not config.command and str(config.name).lower() in BUILT_IN
        return None if limit is None or is_ours else limit + (config.grace or max(1, limit / 10))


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
    outcome = failure(f"crashed with {how}" + f": {detail}" * bool(detail), cpu_seconds)
    return outcome._replace(was_killed=-status in (signal.SIGKILL, signal.SIGTERM, signal.SIGINT))


def build_algorithm(config: AlgorithmConfig, folder: Path) -> tuple[Algorithm, int | None]:
    """The algorithm, and its iteration limit, which a config gives among the parameters."""
    params: dict[str, Any] = dict(config.params)
    if (iterations := params.pop("max_iterations", None)) is not None:
        checked_number("max_iterations", iterations, int, 1, LARGEST)
    if config.python:
        return Plugin(import_function(config.python, str(folder)), params), iterations
    return create(str(config.name), params), iterations
