"""The commands for experiments and their result folders."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pfsp_bench.cli.output import note, run_progress, say
from pfsp_bench.errors import InputError
from pfsp_bench.resources import CONFIGS, REFERENCE

if TYPE_CHECKING:
    from pfsp_bench.experiment.results import Results

PATH = click.Path(path_type=Path)
_workers = click.option(
    "--workers", type=click.IntRange(1), metavar="N", help="Processes. One per core by default."
)


@click.command()
@click.option("--out", type=PATH, metavar="DIR", default="results/latest", show_default=True)
@_workers
def reproduce(out: Path, workers: int | None) -> int:
    """Rerun the paper's experiment, and check it against the reference runs."""
    from pfsp_bench.cli.reporting import publish

    target = out.resolve()
    if target.is_relative_to(REFERENCE) or "/results/reference/" in f"{target}/":
        raise InputError(f"{out} is for the reference runs, which `make reference` updates")
    publish(
        _execute(CONFIGS / "paper.toml", out, workers=workers, afresh=True), out, with_page=True
    )
    return int(
        click.get_current_context().invoke(check, baseline=REFERENCE / "paper", candidate=out)
    )


@click.command(epilog="CONFIG is a TOML file, or the name of one of ours. It can run code.")
@click.argument("config", type=PATH)
@click.option("--out", type=PATH, metavar="DIR", required=True, help="The result folder.")
@_workers
@click.option("--scheduler", metavar="ADDRESS", help="Run on a Dask cluster.")
@click.option("--shard", metavar="I/N", default="1/1", help="Run only share I of N.")
@click.option("--retry-failed", is_flag=True, help="Run failed runs again.")
def run(config: Path, out: Path, shard: str, **options: Any) -> int:
    """Run, resume or extend an experiment."""
    from pfsp_bench.cli.reporting import publish
    from pfsp_bench.experiment.config import find_config

    match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", shard)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise InputError(f"--shard {shard}: expected I/N, with I from 1 to N")
    part = int(match[1]), int(match[2])
    results = _execute(find_config(config), out, shard=part, **options)
    publish(results, out, with_page=False)
    note(f"For statistics, plots and report.html: pfsp-bench report {out}")
    return 1 if results.runs.makespan.isna().any() else 0


@click.command(epilog="Several result folders are merged.")
@click.argument("folders", type=PATH, metavar="DIR...", nargs=-1, required=True)
@click.option("--out", type=PATH, metavar="DIR", help="By default, the first folder.")
@click.option(
    "--published",
    type=PATH,
    metavar="CSV",
    multiple=True,
    help="More published figures to compare with.",
)
def report(folders: tuple[Path, ...], out: Path | None, published: tuple[Path, ...]) -> None:
    """Write tables, plots and report.html from stored runs."""
    from pfsp_bench.cli.reporting import publish
    from pfsp_bench.experiment.results import merge_results
    from pfsp_bench.experiment.store import save_merged
    from pfsp_bench.literature.published import read_published

    results = merge_results(folders)
    for fault in results.wrong_rows(results.known_instances()):
        raise InputError(f"{fault}; `verify` lists all such rows")
    for path in published:
        results.manifest.published += read_published(path)
    if out and len(folders) > 1:
        save_merged(results, out)
    publish(results, out or results.folders[0], with_page=True)


@click.command(epilog="Each is a runs.csv, or its folder.")
@click.argument("baseline", type=PATH)
@click.argument("candidate", type=PATH)
@click.option(
    "--max-slowdown",
    type=click.FloatRange(1),
    metavar="RATIO",
    help="Fail above this ratio of CPU times.",
)
def check(baseline: Path, candidate: Path, max_slowdown: float | None) -> int:
    """Check that the candidate's runs are the baseline's."""
    from pfsp_bench.analysis.regression import compare
    from pfsp_bench.experiment.results import read_results
    from pfsp_bench.report.regression import describe

    old, new = read_results(baseline), read_results(candidate)
    if not old.placed_runs:
        raise InputError(f"{baseline} has no runs to compare with")
    instances = old.instances.combine_first(new.instances)
    regression = compare(old.runs, new.runs, instances, max_slowdown)
    say(describe(regression))
    return 0 if regression.passed else 1


@click.command(epilog="RESULTS is a runs.csv, or its folder.")
@click.argument("results", type=PATH)
@click.option(
    "--instances",
    metavar="PATH",
    multiple=True,
    help="Instance files that the folder has no copy of.",
)
def verify(results: Path, instances: tuple[str, ...]) -> int:
    """Recompute every run's makespan from its order."""
    from pfsp_bench.experiment.results import read_results

    stored = read_results(results)
    known = stored.known_instances(instances)
    if missing := [name for name in stored.runs.instance.unique() if name not in known]:
        raise InputError(
            f"{results} lacks the times of {missing[0]}: give its file or folder with --instances"
        )
    if not stored.placed_runs:
        raise InputError(f"{results} has no runs")
    faults, orders = list(stored.wrong_rows(known)), int(stored.runs.makespan.count())
    skipped = len(stored.runs) - orders
    verdict = f"{orders - len(faults)} of {orders} orders give their makespan."
    say("\n".join([*faults, verdict + f" {skipped} failed runs have no order." * bool(skipped)]))
    return 1 if faults else 0


COMMANDS = reproduce, run, report, check, verify


def _execute(config: Path, out: Path, **options: Any) -> "Results":
    from pfsp_bench.experiment.plan import prepare
    from pfsp_bench.experiment.results import read_results
    from pfsp_bench.experiment.runner import run_experiment

    experiment = prepare(config)
    for line in experiment.notes:
        note(line)
    try:
        with run_progress() as progress:
            run_experiment(experiment, out, progress=progress, **options)
    except (KeyboardInterrupt, OSError):
        if not options.get("afresh"):
            note(f"Stopped. The finished runs are in {out}, and the same command continues.")
        raise
    return read_results(out)
