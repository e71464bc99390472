"""runs.csv, the one source of every table. docs/formats.md describes its columns."""

import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from pfsp_bench.errors import InputError
from pfsp_bench.experiment.execution.task import Outcome, Task
from pfsp_bench.problem import units
from pfsp_bench.problem.evaluation import makespan_ticks
from pfsp_bench.suites.catalogue import bundled_name
from pfsp_bench.textfiles.cells import parse_number
from pfsp_bench.textfiles.decoding import decode, read_bytes
from pfsp_bench.textfiles.records import Record, records

RUNS_FILE = "runs.csv"

_ORDER = re.compile(r"-?\d{1,18}(?: +-?\d{1,18})*+", re.A)
_TRACE = re.compile(r"(?:\d+(?:\.\d+)?@\d+(?:\.\d+)?(?: |$))*+", re.A)
_LONGEST_TRACE = 200
_LONGEST_ERROR = 500


class Run(NamedTuple):
    algorithm: str
    instance: str
    seed: int
    makespan: Decimal | None  # None if the run failed
    cpu_seconds: Decimal
    iterations: int
    stop_reason: str
    order: str
    lower_bound: Decimal | None
    error: str
    trace: str
    repeatable: str  # last and never empty, so that a line cut short always shows

    @property
    def key(self) -> tuple[str, str, int]:
        return self.algorithm, self.instance, self.seed


_REQUIRED = Run._fields[:8]


def make_run(task: Task, outcome: Outcome) -> Run:
    """The row for an outcome, with a makespan computed here from its order."""
    shop, bound = task.shop, outcome.lower_bound
    ticks = None if outcome.error else makespan_ticks(shop, outcome.order)
    trace = outcome.trace or ([] if ticks is None else [(outcome.cpu_seconds, ticks)])
    return Run(
        task.algorithm.label,
        shop.name,
        task.seed,
        None if ticks is None else shop.exact(ticks),
        Decimal(f"{outcome.cpu_seconds:.6f}"),
        outcome.iterations,
        outcome.stop_reason,
        " ".join([str(job + 1) for job in outcome.order]),
        None if bound is None else shop.exact(bound),
        _one_line(outcome.error),
        " ".join([f"{shop.exact(value):f}@{seconds:.6f}" for seconds, value in _thinned(trace)]),
        "yes" if outcome.repeatable and task.algorithm.repeatable else "no",
    )


def _one_line(error: str) -> str:
    text = error.encode(errors="replace").decode()
    return re.sub(r"[\s\x00-\x1f]+", " ", text)[:_LONGEST_ERROR].strip()


def _thinned(trace: Sequence[tuple[float, int]]) -> Iterable[tuple[float, int]]:
    """Of a long trace, the first point and the last within each 5% step of time."""
    if len(trace) <= _LONGEST_TRACE:
        return trace
    steps = {int(math.log(point[0] + 1e-9, 1.05)): point for point in trace[1:]}
    return [trace[0], *steps.values()]


def read_runs(path: Path, *, drop_torn_line: bool = False) -> list[tuple[str, Run]]:
    """Each run with its place in the file. A torn line is a last one that was left unfinished."""
    data = read_bytes(path)
    is_open_ended = not data.rstrip(b"\0").endswith((b"\n", b"\r"))
    try:
        return _parse(data, path, is_open_ended)
    except InputError:
        if not drop_torn_line or data.endswith(b"\n"):
            raise
    whole = data[: data.rfind(b"\n") + 1]
    return _parse(whole, path, False) if whole else []


def _parse(data: bytes, path: Path, is_open_ended: bool) -> list[tuple[str, Run]]:
    runs = [(row.place, _run(row)) for row in records(decode(data)[0], path, _REQUIRED)]
    if is_open_ended and runs and runs[-1][1].order:
        place, last = runs[-1]
        jobs = sorted(map(int, last.order.split()))
        if jobs != list(range(1, len(jobs) + 1)):
            raise InputError(f"{place}: the file is truncated within this order")
    return runs


def _run(row: Record) -> Run:
    reason = row.need("stop_reason", str, "a reason")
    instance = row.need("instance", str, "a name")
    has_failed = reason == "failed"
    repeatable = "no" if reason == "time" else "yes"
    if "repeatable" in row.cells:
        repeatable = row.need("repeatable", _yes_or_no, "yes or no")
    return Run(
        row.need("algorithm", str, "a label"),
        bundled_name(instance) or instance,
        row.need("seed", _whole, "a whole number"),
        None if has_failed else units.plain(row.need("makespan", _amount, "a number")),
        row.need("cpu_seconds", _amount, "a number"),
        row.need("iterations", _whole, "a whole number"),
        reason,
        "" if has_failed else row.need("order", _order, "a list of job numbers"),
        row.number("lower_bound"),
        row.text("error"),
        row.need("trace", _trace, "a list of makespan@seconds") if row.text("trace") else "",
        repeatable,
    )


def _amount(text: str) -> Decimal:
    if (number := parse_number(text)) < 0:
        raise ValueError(text)
    return number


def _whole(text: str) -> int:
    number = _amount(text)
    if number != int(number) or number >= 2**63:
        raise ValueError(text)
    return int(number)


def _yes_or_no(text: str) -> str:
    if text.lower() not in ("yes", "no"):
        raise ValueError(text)
    return text.lower()


def _order(text: str) -> str:
    if not _ORDER.fullmatch(text):
        raise ValueError(text)
    return " ".join(text.split()) if "  " in text else text


def _trace(text: str) -> str:
    if not _TRACE.fullmatch(text := text.replace(",", ".")):
        raise ValueError(text)
    return text


def to_frame(runs: Iterable[Run]) -> pd.DataFrame:
    """For analysis. `makespan` is a float, NaN for a failed run; `exact` keeps every digit."""
    frame = pd.DataFrame(list(runs), columns=list(Run._fields))
    return frame.assign(exact=frame.makespan, repeatable=frame.repeatable == "yes").astype(
        {"makespan": float, "lower_bound": float, "cpu_seconds": float, "seed": "int64"}
    )


def public_frame(runs: Iterable[Run]) -> pd.DataFrame:
    """The columns of runs.csv. As in pandas, numbers are integers if all of a column are whole."""
    frame = pd.DataFrame(list(runs), columns=list(Run._fields))
    for column in "makespan", "lower_bound":
        is_whole = all(value is not None and value == int(value) for value in frame[column])
        frame[column] = frame[column].astype("int64" if is_whole else float)
    return frame.astype({"cpu_seconds": float})
