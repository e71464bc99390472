"""The commands for one instance."""

from pathlib import Path
from typing import Any

import click

from pfsp_bench.cli.reading_options import reads_instance
from pfsp_bench.errors import InputError, unknown
from pfsp_bench.report.console import note, say, say_json

FILE = click.Path(path_type=Path)

_schedule = click.option("--schedule", type=FILE, help="Write the schedule as CSV or xlsx.")
_gantt = click.option("--gantt", type=FILE, help="Draw the schedule as PNG, SVG or PDF.")
_INSTANCE = "INSTANCE is a name such as rec37, a file, FILE:NAME or FILE:NUMBER."


@click.command(epilog=_INSTANCE)
@click.option("--algorithm", default="auto", metavar="NAME", help="See `list algorithms`.")
@click.option("--seed", default=0)
@click.option(
    "--time-limit", type=float, metavar="SECONDS", help="CPU time. For auto, 1 to 30 by default."
)
@click.option(
    "--wall-time",
    type=float,
    metavar="SECONDS",
    help="Clock time. auto and exact then use all cores.",
)
@click.option(
    "--max-evaluations", metavar="N", help='Orders to price: a number, or as in "1000 n^2".'
)
@click.option("--target", type=float, metavar="VALUE", help="Stop on reaching this.")
@click.option("--start", metavar="ORDER", help="Begin from this order.")
@click.option("--first", metavar="JOBS", help='The order must begin with these, as in "A, B".')
@click.option("--workers", type=int, metavar="N", help="Cores for auto and exact.")
@click.option("--param", multiple=True, metavar="KEY=VALUE", help="May be repeated.")
@_schedule
@_gantt
@reads_instance
def solve(
    source: str,
    algorithm: str,
    seed: int,
    time_limit: float | None,
    wall_time: float | None,
    max_evaluations: str | None,
    target: float | None,
    start: str | None,
    first: str | None,
    workers: int | None,
    param: tuple[str, ...],
    schedule: Path | None,
    gantt: Path | None,
    json: bool,
    **reading: Any,
) -> int:
    """Find a good order for an instance. Ctrl-C prints the best so far."""
    from pfsp_bench.api.loaded_instance import LoadedInstance
    from pfsp_bench.report import answers

    params = dict(map(_parameter, param))
    if workers is not None:
        params["workers"] = workers
    iterations = params.pop("max_iterations", None)
    loaded = LoadedInstance(source, reading, note)
    loaded.check_outputs(schedule, gantt)
    head = loaded.parse_head(first)
    solution = loaded.solve(
        algorithm,
        params,
        wall_time,
        max_evaluations,
        head,
        seed=seed,
        start=None if start is None else loaded.parse_order(start),
        time_limit=time_limit,
        target=target,
        max_iterations=iterations,
    )
    data = answers.solution_data(loaded.shop, solution, head, loaded.listed_order(head))
    data |= {"algorithm": algorithm, "seed": seed}
    if json:
        say_json(data | loaded.remarks())
    else:
        say(answers.solution_text(loaded.shop, data))
    loaded.write_outputs(solution.order, schedule, gantt)
    return 130 if solution.stop_reason == "interrupted" else 0


@click.command(epilog=_INSTANCE)
@click.option("--order", required=True, help='Job numbers or names, as in "3 1 2".')
@_schedule
@_gantt
@reads_instance
def evaluate(
    source: str, order: str, schedule: Path | None, gantt: Path | None, json: bool, **reading: Any
) -> None:
    """Print an order's value under the objective."""
    from pfsp_bench.api.loaded_instance import LoadedInstance
    from pfsp_bench.report.answers import late_text, order_data, time_text, unit_text

    loaded = LoadedInstance(source, reading, note)
    jobs = loaded.parse_order(order)
    loaded.check_outputs(schedule, gantt)
    data = order_data(loaded.shop, jobs)
    if json:
        say_json(data | loaded.remarks())
    else:
        say(time_text(loaded.shop, data["value"], with_unit=False))
        if loaded.shop.calendar:  # apart from the number, which scripts read
            note(f"In {unit_text(loaded.shop)}")
        if "late_jobs" in data:
            note(f"Late jobs: {late_text(loaded.shop, data)}")
    loaded.write_outputs(jobs, schedule, gantt)


@click.command(epilog=_INSTANCE)
@reads_instance
def show(source: str, json: bool, **reading: Any) -> None:
    """Print an instance as it was read."""
    from pfsp_bench.api.loaded_instance import LoadedInstance
    from pfsp_bench.report import answers

    loaded = LoadedInstance(source, reading, note)
    parts = loaded.reading.remarks.parts
    if json:
        say_json(
            loaded.shop.as_data()
            | answers.unit_data(loaded.shop)
            | {"roles": [part._asdict() for part in parts]}
            | loaded.remarks()
        )
    else:
        say(answers.instance_text(loaded.shop, list(parts)))


@click.command("list")
@click.argument("what", metavar="instances|algorithms")
def list_all(what: str) -> None:
    """List the instances with their bounds, or the algorithms with their parameters."""
    from pfsp_bench.api import listings

    texts = {"instances": listings.instances_text, "algorithms": listings.algorithms_text}
    if what not in texts:
        raise unknown("list", what, texts)
    say(texts[what]())


COMMANDS = solve, evaluate, show, list_all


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
