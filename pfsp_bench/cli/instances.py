"""The commands for one instance."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

from pfsp_bench.cli.output import note, say, say_json, search_progress
from pfsp_bench.errors import InputError, unknown

if TYPE_CHECKING:
    from pfsp_bench.problem import Instance

Source = Annotated[
    str,
    Argument(metavar="INSTANCE", help="A name such as rec37, a file, FILE:NAME or FILE:NUMBER."),
]
Rows = Annotated[str | None, Option(metavar="jobs|machines", help="What the rows of the file are.")]
Columns = Annotated[
    str | None, Option(metavar="LIST", help="The columns with times, as in Saw,Drill or 2-6.")
]
Sheet = Annotated[
    str | None, Option(metavar="NAME", help="The sheet of a workbook, or its number.")
]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Schedule = Annotated[Path | None, Option(metavar="FILE", help="Write the schedule as CSV or xlsx.")]
Gantt = Annotated[Path | None, Option(metavar="FILE", help="Draw the schedule as PNG, SVG or PDF.")]


def solve(
    source: Source,
    algorithm: Annotated[str, Option(metavar="NAME", help="See `list algorithms`.")] = "auto",
    seed: int = 0,
    time_limit: Annotated[
        float | None, Option(metavar="SECONDS", help="CPU time. For auto, 1 to 30 by default.")
    ] = None,
    target: Annotated[
        float | None, Option(metavar="MAKESPAN", help="Stop on reaching this.")
    ] = None,
    start: Annotated[str | None, Option(metavar="ORDER", help="Begin from this order.")] = None,
    workers: Annotated[int | None, Option(metavar="N", help="Cores for auto.")] = None,
    param: Annotated[list[str] | None, Option(metavar="KEY=VALUE", help="May be repeated.")] = None,
    rows: Rows = None,
    columns: Columns = None,
    sheet: Sheet = None,
    schedule: Schedule = None,
    gantt: Gantt = None,
    json: Json = False,
) -> None:
    """Find a short order for an instance. Ctrl-C prints the best so far."""
    from pfsp_bench.algorithms import run
    from pfsp_bench.algorithms.registry import create
    from pfsp_bench.algorithms.result import Interrupted
    from pfsp_bench.report import answers

    params = dict(map(_parameter, param or ())) | ({} if workers is None else {"workers": workers})
    iterations = params.pop("max_iterations", None)
    solver = create(algorithm, params)
    instance = _read(source, rows, columns, sheet)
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
    raise typer.Exit(130 if result.stop_reason == "interrupted" else 0)


def evaluate(
    source: Source,
    order: Annotated[str, Option(help='Job numbers or names, as in "3 1 2".')],
    rows: Rows = None,
    columns: Columns = None,
    sheet: Sheet = None,
    schedule: Schedule = None,
    gantt: Gantt = None,
    json: Json = False,
) -> None:
    """Print the makespan of an order."""
    from pfsp_bench.report.answers import order_data

    instance = _read(source, rows, columns, sheet)
    jobs = _order(order, instance)
    _check_outputs(instance, source, schedule, gantt)
    data = order_data(instance, jobs)
    if json:
        say_json(data)
    else:
        say(f"{data['makespan']:f}")
    _write_outputs(instance, jobs, schedule, gantt)


def show(
    source: Source,
    rows: Rows = None,
    columns: Columns = None,
    sheet: Sheet = None,
    json: Json = False,
) -> None:
    """Print an instance as it was read."""
    from pfsp_bench.report import answers

    instance = _read(source, rows, columns, sheet)
    if json:
        say_json(instance._as_data())
    else:
        say(answers.instance_text(instance))


def list_all(what: Annotated[str, Argument(metavar="instances|algorithms")]) -> None:
    """List the instances with their bounds, or the algorithms with their parameters."""
    from pfsp_bench.cli import listings

    texts = {"instances": listings.instances_text, "algorithms": listings.algorithms_text}
    if what not in texts:
        raise unknown("list", what, texts)
    say(texts[what]())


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
