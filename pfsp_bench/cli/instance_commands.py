"""The commands for one instance."""

from collections.abc import Callable
from functools import reduce
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pfsp_bench.cli.output import note, say, say_json, search_progress
from pfsp_bench.errors import InputError, unknown

if TYPE_CHECKING:
    from pfsp_bench.problem import Instance

FILE = click.Path(path_type=Path)


def _together(*decorators: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda function: reduce(lambda done, each: each(done), reversed(decorators), function)


_reads_instance = _together(
    click.argument("source", metavar="INSTANCE"),
    click.option("--rows", metavar="jobs|machines", help="What the rows of the file are."),
    click.option(
        "--columns", metavar="LIST", help="The columns with times, as in Saw,Drill or 2-6."
    ),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook, or its number."),
    click.option("--json", is_flag=True, help="Print JSON."),
)
_writes_schedule = _together(
    click.option("--schedule", type=FILE, help="Write the schedule as CSV or xlsx."),
    click.option("--gantt", type=FILE, help="Draw the schedule as PNG, SVG or PDF."),
)
_INSTANCE = "INSTANCE is a name such as rec37, a file, FILE:NAME or FILE:NUMBER."


@click.command(epilog=_INSTANCE)
@click.option("--algorithm", default="auto", metavar="NAME", help="See `list algorithms`.")
@click.option("--seed", default=0)
@click.option(
    "--time-limit", type=float, metavar="SECONDS", help="CPU time. For auto, 1 to 30 by default."
)
@click.option("--target", type=float, metavar="MAKESPAN", help="Stop on reaching this.")
@click.option("--start", metavar="ORDER", help="Begin from this order.")
@click.option("--workers", type=int, metavar="N", help="Cores for auto.")
@click.option("--param", multiple=True, metavar="KEY=VALUE", help="May be repeated.")
@_reads_instance
@_writes_schedule
def solve(
    source: str,
    algorithm: str,
    seed: int,
    time_limit: float | None,
    target: float | None,
    start: str | None,
    workers: int | None,
    param: tuple[str, ...],
    schedule: Path | None,
    gantt: Path | None,
    json: bool,
    **reading: Any,
) -> int:
    """Find a short order for an instance. Ctrl-C prints the best so far."""
    from pfsp_bench.algorithms import run
    from pfsp_bench.algorithms.registry import create
    from pfsp_bench.algorithms.result import Interrupted
    from pfsp_bench.report import answers

    params = dict(map(_parameter, param)) | ({} if workers is None else {"workers": workers})
    iterations = params.pop("max_iterations", None)
    solver = create(algorithm, params)
    instance = _read(source, **reading)
    _check_outputs(instance, source, schedule, gantt)
    try:
        with search_progress(lambda ticks: f"{instance._exact(ticks):f}") as on_improvement:
            result = run(
                instance,
                solver,
                seed=seed,
                start=None if start is None else _order(start, instance),
                time_limit=time_limit,
                target=target,
                max_iterations=iterations,
                on_improvement=on_improvement,
            )
    except Interrupted as interrupted:
        result = interrupted.result
    if json:
        say_json(answers.solution_data(instance, result) | {"algorithm": algorithm, "seed": seed})
    else:
        say(answers.solution_text(instance, result, algorithm))
    _write_outputs(instance, result.order.tolist(), schedule, gantt)
    return 130 if result.stop_reason == "interrupted" else 0


@click.command(epilog=_INSTANCE)
@click.option("--order", required=True, help='Job numbers or names, as in "3 1 2".')
@_reads_instance
@_writes_schedule
def evaluate(
    source: str, order: str, schedule: Path | None, gantt: Path | None, json: bool, **reading: Any
) -> None:
    """Print the makespan of an order."""
    from pfsp_bench.report.answers import order_data

    instance = _read(source, **reading)
    jobs = _order(order, instance)
    _check_outputs(instance, source, schedule, gantt)
    data = order_data(instance, jobs)
    if json:
        say_json(data)
    else:
        say(f"{data['makespan']:f}")
    _write_outputs(instance, jobs, schedule, gantt)


@click.command(epilog=_INSTANCE)
@_reads_instance
def show(source: str, json: bool, **reading: Any) -> None:
    """Print an instance as it was read."""
    from pfsp_bench.report import answers

    instance = _read(source, **reading)
    if json:
        say_json(instance._as_data())
    else:
        say(answers.instance_text(instance))


@click.command("list")
@click.argument("what", metavar="instances|algorithms")
def list_all(what: str) -> None:
    """List the instances with their bounds, or the algorithms with their parameters."""
    from pfsp_bench.cli import listings

    texts = {"instances": listings.instances_text, "algorithms": listings.algorithms_text}
    if what not in texts:
        raise unknown("list", what, texts)
    say(texts[what]())


COMMANDS = solve, evaluate, show, list_all


def _read(source: str, rows: str | None, columns: str | None, sheet: str | None) -> "Instance":
    from pfsp_bench.instances import make_options, read

    reading = read(source, make_options(rows, columns, sheet))
    if reading.notes:
        note(f"Read {source}: {reading}")
    return reading.instance


def _order(text: str, instance: "Instance") -> list[int]:
    from pfsp_bench.instances.orders import parse_order

    jobs, remark = parse_order(text, instance)
    if remark:
        note(remark)
    return jobs


def _parameter(text: str) -> tuple[str, Any]:
    key, is_pair, value = (part.strip() for part in text.partition("="))
    if not is_pair:
        raise InputError(f"--param {text}: expected KEY=VALUE")
    for kind in int, float:
        try:
            return key, kind(value)
        except ValueError:
            continue
    return key, {"true": True, "false": False}.get(value.lower(), value)


def _check_outputs(
    instance: "Instance", source: str, table: Path | None, chart: Path | None
) -> None:
    """Before the search, so that its time is not wasted."""
    from pfsp_bench.report.schedule import CHART_FORMATS, TABLE_FORMATS, check_fits

    inputs = [Path(name) for name in (source, source.rpartition(":")[0]) if Path(name).is_file()]
    for path, formats in (table, TABLE_FORMATS), (chart, CHART_FORMATS):
        if path is None:
            continue
        if path.suffix.lower() not in formats:
            raise InputError(f"{path}: the name must end in {' or '.join(formats)}")
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(f"{path}: " + ("is a folder" if path.is_dir() else "no such folder"))
        if path.exists() and any(map(path.samefile, inputs)):
            raise InputError(f"{path} is the input file, and would be lost: choose another name")
        check_fits(instance, path)


def _write_outputs(
    instance: "Instance", order: list[int], table: Path | None, chart: Path | None
) -> None:
    from pfsp_bench.report.schedule import write_chart, write_schedule

    for path, write in (table, write_schedule), (chart, write_chart):
        if path:
            write(instance, order, path)
            note(f"Wrote {path}")
