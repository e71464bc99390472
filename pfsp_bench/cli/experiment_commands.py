"""The commands for experiments and their result folders."""

import math
import re
from pathlib import Path
from typing import Any

import click

from pfsp_bench.errors import InputError
from pfsp_bench.report.console import note, say
from pfsp_bench.wording import counted

PATH = click.Path(path_type=Path)
_workers = click.option(
    "--workers", type=click.IntRange(1), metavar="N", help="Processes. One per core by default."
)


@click.command()
@click.option("--out", type=PATH, metavar="DIR", default="results/latest", show_default=True)
@_workers
@click.option("--full", is_flag=True, help="Also print the evidence for each claim.")
def reproduce(out: Path, workers: int | None, full: bool) -> int:
    """Rerun the paper's experiment, and check it against the reference runs."""
    from pfsp_bench.api.experiments import reproduce_and_check
    from pfsp_bench.api.stored_results import publication_of

    results, verdict = reproduce_and_check(out, workers, progress=True)
    say(str(results) if full else publication_of(results).brief_text())
    note(f"Wrote summary.csv, tables/, plots/ and report.html in {out}")
    say(str(verdict))
    return 0 if verdict.passed else 1


@click.command(epilog="CONFIG is a TOML file, or the name of one of ours. It can run code.")
@click.argument("config", type=PATH)
@click.option("--out", type=PATH, metavar="DIR", required=True, help="The result folder.")
@_workers
@click.option("--scheduler", metavar="ADDRESS", help="Run on a Dask cluster.")
@click.option("--shard", metavar="I/N", default="1/1", help="Run only share I of N.")
@click.option("--retry-failed", is_flag=True, help="Run failed runs again.")
def run(config: Path, out: Path, shard: str, **options: Any) -> int:
    """Run, resume or extend an experiment."""
    from pfsp_bench.api import experiments

    match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", shard)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise InputError(f"--shard {shard}: expected I/N, with I from 1 to N")
    results = experiments.run_with_tables(
        config,
        out,
        experiments.RunOptions(shard=(int(match[1]), int(match[2])), **options),
        progress=True,
    )
    say(str(results))
    note(f"Wrote runs.csv, summary.csv and tables/ in {out}")
    note(f"For statistics, plots and report.html: pfsp-bench report {out}")
    return 1 if results.runs.makespan.isna().any() else 0


@click.command(epilog="Several result folders are merged, and their runs are added to --out.")
@click.argument("folders", type=PATH, metavar="DIR...", nargs=-1, required=True)
@click.option("--out", type=PATH, metavar="DIR", help="By default, the first folder.")
@click.option(
    "--published",
    type=PATH,
    metavar="FILE",
    multiple=True,
    help="Figures to compare with: any table that `audit` reads, or a name such as HH.",
)
@click.option("--reference", metavar="KIND", help="Measure from cstar, best_known or lower_bound.")
def report(folders: tuple[Path, ...], out: Path | None, **options: Any) -> None:
    """Write tables, plots and report.html from stored runs."""
    from pfsp_bench.api.stored_results import publication_of, read_results

    results = read_results(*folders, **options)
    if results.runs.empty:
        note("There are no finished runs to report.")
        return
    page = results.report(out)
    if len(folders) > 1:
        note(f"Merged the runs into {page.with_name('runs.csv')}")
        results = read_results(page.parent)
    say(publication_of(results).text(in_full=True))
    note(f"Wrote summary.csv, tables/, plots/ and report.html in {page.parent}")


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
    from pfsp_bench.api import checking

    verdict = checking.check(baseline, candidate, max_slowdown=max_slowdown)
    say(str(verdict))
    return 0 if verdict.passed else 1


@click.command(epilog="RESULTS is a runs.csv, its folder, results/best-orders.csv, or a proof.")
@click.argument("results", type=PATH)
@click.option(
    "--instances",
    metavar="PATH",
    multiple=True,
    help="Instance files that the folder has no copy of.",
)
@click.option(
    "--seconds", type=click.FloatRange(0), default=20, help="For searching a proof again."
)
@click.option("--all", "is_all", is_flag=True, help="Search all parts of a proof again.")
def verify(results: Path, instances: tuple[str, ...], seconds: float, is_all: bool) -> int:
    """Recompute every run's value from its order, or check a proof."""
    if (results / "proof.json").is_file():
        from pfsp_bench.api.proving import verify_proof
        from pfsp_bench.report.proofs import verdict_text

        checked = verify_proof(results, math.inf if is_all else seconds, instances)
        say(verdict_text(checked))
        return 1 if checked.faults else 0
    from pfsp_bench.api import checking

    faults, orders, failed_runs = checking.verify(results, instances)
    verdict = f"{orders - len(faults)} of {orders} orders give their value."
    if orders == 1:
        verdict = f"The one order {'does not give' if faults else 'gives'} its value."
    if failed_runs:
        verdict += f" There is no order for {counted(failed_runs, 'failed run')}."
    say("\n".join([*faults, verdict]))
    return 1 if faults else 0


COMMANDS = reproduce, run, report, check, verify
