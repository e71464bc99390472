"""runs.csv, the one source of every table. docs/formats.md describes its columns."""

import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple, get_args

import pandas as pd

from pfsp_bench.errors import InputError
from pfsp_bench.experiment.execution.task import Outcome, Task
from pfsp_bench.problem import units
from pfsp_bench.problem.evaluation import makespan_ticks, value_ticks
from pfsp_bench.problem.rules import Flow, Objective
from pfsp_bench.problem.shop import Shop
from pfsp_bench.suites.catalogue import usual_name
from pfsp_bench.textfiles.cell_text import GROUPED, one_space, parse_number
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
    objective: str
    flow: str
    value: Decimal | None  # of the objective
    evaluations: int | None  # None if the algorithm does not count them
    evaluation_trace: str
    repeatable: str  # last and never empty, so that a line cut short always shows

    @property
    def key(self) -> tuple[str, str, int]:
        return self.algorithm, self.instance, self.seed


_REQUIRED = Run._fields[:8]
HEADERS = [(*Run._fields[:count], "repeatable") for count in (11, 14, 16)]  # of formats 1 to 3


def make_run(task: Task, outcome: Outcome) -> Run:
    """The row for an outcome, with a value computed here from its order."""
    shop, bound = task.shop, outcome.lower_bound
    ticks = makespan = None if outcome.error else makespan_ticks(shop, outcome.order)
    if ticks is not None and shop.rules.objective != "makespan":
        ticks = value_ticks(shop, outcome.order)
    trace = outcome.trace or ([] if ticks is None else [(outcome.cpu_seconds, ticks)])
    return Run(
        task.algorithm.label,
        shop.name,
        task.seed,
        None if makespan is None else shop.exact(makespan),
        Decimal(f"{outcome.cpu_seconds:.6f}"),
        outcome.iterations,
        outcome.stop_reason,
        " ".join([str(job + 1) for job in outcome.order]),
        None if bound is None else shop.exact_value(bound),
        _one_line(outcome.error),
        _trace_text(shop, trace, ".6f"),
        shop.rules.objective,
        shop.rules.flow,
        None if ticks is None else shop.exact_value(ticks),
        outcome.evaluations,
        _trace_text(shop, outcome.evaluation_trace, "d"),
        "yes" if outcome.repeatable and task.algorithm.repeatable else "no",
    )


def _one_line(error: str) -> str:
    text = error.encode(errors="replace").decode()
    return re.sub(r"[\s\x00-\x1f]+", " ", text)[:_LONGEST_ERROR].strip()


def _trace_text(shop: Shop, trace: Sequence[tuple[float, int]], form: str) -> str:
    return " ".join([f"{shop.exact_value(value):f}@{at:{form}}" for at, value in _thinned(trace)])


def _thinned(trace: Sequence[tuple[float, int]]) -> Iterable[tuple[float, int]]:
    """Of a long trace, the first point and the last within each 5% step of the budget."""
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
    labels: dict[str, str] = {}
    runs = [(row.place, _run(row, labels)) for row in records(decode(data)[0], path, _REQUIRED)]
    if is_open_ended and runs and runs[-1][1].order:
        place, last = runs[-1]
        jobs = sorted(map(int, last.order.split()))
        if jobs != list(range(1, len(jobs) + 1)):
            raise InputError(f"{place}: the file is truncated within this order")
    return runs


def _run(row: Record, labels: dict[str, str]) -> Run:
    """`labels` keeps the first spelling of each label."""
    reason = row.need("stop_reason", str, "a reason")
    instance = row.need("instance", str, "a name")
    has_failed = reason == "failed"
    repeatable = "no" if reason == "time" else "yes"
    if "repeatable" in row.cells:
        repeatable = row.need("repeatable", _yes_or_no, "yes or no")
    label, objective = row.need("algorithm", str, "a label"), _choice(row, "objective", Objective)
    makespan = value = None if has_failed else _result(row, "makespan")
    if not has_failed and ("value" in row.cells or objective != "makespan"):
        value = _result(row, "value")
    return Run(
        labels.setdefault(one_space(label), label),
        usual_name(instance),
        row.need("seed", _whole, "a whole number"),
        makespan,
        row.need("cpu_seconds", _amount, "a number"),
        row.need("iterations", _whole, "a whole number"),
        reason,
        "" if has_failed else row.need("order", _order, "a list of job numbers"),
        _result(row, "lower_bound") if row.text("lower_bound") else None,
        row.text("error"),
        row.get("trace", _trace, "a list of value@seconds") or "",
        objective,
        _choice(row, "flow", Flow),
        value,
        row.get("evaluations", _whole, "a whole number"),
        row.get("evaluation_trace", _trace, "a list of value@evaluations") or "",
        repeatable,
    )


def _choice(row: Record, column: str, choices: object) -> str:
    """Without the column, the first."""
    valid: tuple[str, ...] = get_args(choices)
    if column not in row.cells:
        return valid[0]
    return row.need(column, lambda text: valid[valid.index(text.lower())], " or ".join(valid))


def _result(row: Record, column: str) -> Decimal:
    """A spreadsheet leaves the trace as it was, so that can tell 7,038 from a decimal."""
    text = row.text(column)
    if GROUPED.fullmatch(text):
        trace = row.text("trace").replace(",", ".")
        is_ours = "." in text and row.delimiter != ";"  # as this package writes a decimal
        is_makespan = row.text("objective").lower() in ("", "makespan")
        is_traced = column == "value" or (column == "makespan" and is_makespan)
        is_denied = trace.split(" ")[-1].startswith(re.sub("[.,]", "", text) + "@")
        if (is_traced and is_denied) or not (is_ours or re.search(r"\.\d+@", trace)):
            raise InputError(
                f"{row.place}: {column} {text!r} could be a decimal or thousands; save it without "
                "thousands separators"
            )
    return units.plain(row.need(column, _amount, "a number"))


def _amount(text: str) -> Decimal:
    if (number := parse_number(text)) < 0:
        raise ValueError(text)
    return number


def _whole(text: str) -> int:
    number = _amount(text)
    if number != int(number) or GROUPED.fullmatch(text) or number >= 2**63:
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
    """For analysis. `value` is a float, or NaN if the run failed; `exact` has every digit."""
    frame = pd.DataFrame(list(runs), columns=list(Run._fields))
    exact = [
        "failed"
        if value is None
        else f"makespan {makespan}"
        if value == makespan
        else f"{objective} {value}, makespan {makespan}"
        for objective, value, makespan in zip(
            frame.objective, frame.value, frame.makespan, strict=True
        )
    ]
    frame = frame.astype(
        {
            "makespan": float,
            "value": float,
            "lower_bound": float,
            "cpu_seconds": float,
            "evaluations": float,
            "seed": "int64",
        }
    )
    # The two are one number for the makespan, and an edit of either must show.
    value = frame.value.where(
        frame.objective != "makespan", frame[["value", "makespan"]].max(axis=1)
    )
    return frame.rename(columns={"makespan": "span"}).assign(
        value=value, exact=exact, repeatable=frame.repeatable == "yes"
    )


def public_frame(runs: Iterable[Run]) -> pd.DataFrame:
    """The columns of runs.csv. As in pandas, numbers are integers if all of a column are whole."""
    frame = pd.DataFrame(list(runs), columns=list(Run._fields))
    for column in "makespan", "lower_bound", "value":
        is_whole = all(value is not None and value == int(value) for value in frame[column])
        frame[column] = frame[column].astype("int64" if is_whole else float)
    are_all_counted = frame.evaluations.notna().all()
    return frame.astype({"cpu_seconds": float, "evaluations": int if are_all_counted else float})
