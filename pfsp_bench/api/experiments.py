"""Running experiments."""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pfsp_bench.algorithms.base.algorithm import LARGEST, checked_number
from pfsp_bench.api.checking import Check, check
from pfsp_bench.api.stored_results import PathLike, Results, publication_of
from pfsp_bench.errors import InputError
from pfsp_bench.experiment.folder.contents import read_contents
from pfsp_bench.experiment.plan import prepare
from pfsp_bench.experiment.runner import RunOptions as RunOptions
from pfsp_bench.experiment.runner import run_experiment
from pfsp_bench.report.console import note
from pfsp_bench.report.progress import run_progress
from pfsp_bench.resources import CONFIGS, REFERENCE


def run(
    config: PathLike | Mapping[str, Any],
    out: PathLike,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    shard: tuple[int, int] = (1, 1),
    retry_failed: bool = False,
    progress: bool = True,
) -> Results:
    """Run, resume or extend an experiment in the folder `out`, and write its tables there.

    `config` is a TOML file, the name of one of ours, or a dict with the same keys. `workers` is
    the number of processes, one a core by default; `scheduler` is the address of a Dask cluster to
    use instead. `shard=(i, n)` runs only share i of n. Failed runs are recorded, not raised.
    Whatever makes the comparison unequal is said on standard error at the end.
    """
    options = RunOptions(_checked_workers(workers), scheduler, _checked_shard(shard), retry_failed)
    source = config if isinstance(config, Mapping) else Path(config)
    results = run_with_tables(source, Path(out), options, progress=progress)
    for warning in publication_of(results).warnings:
        note(warning)
    return results


def run_with_tables(
    config: Path | Mapping[str, Any], out: Path, options: RunOptions, *, progress: bool
) -> Results:
    results = _execute(config, out, options, progress)
    if not results.runs.empty:
        publication_of(results).write_tables(out, in_full=False)
    return results


def reproduce(
    out: PathLike = "results/latest", *, workers: int | None = None, progress: bool = True
) -> Results:
    """Rerun the paper's experiment afresh, and write its report in the folder `out`.

    It warns if the runs are not the reference runs.
    """
    results, verdict = reproduce_and_check(Path(out), workers, progress)
    if not verdict.passed:
        warnings.warn(f"These runs are not the reference runs.\n{verdict}", stacklevel=2)
    return results


def reproduce_and_check(out: Path, workers: int | None, progress: bool) -> tuple[Results, Check]:
    target = out.resolve()
    if target.is_relative_to(REFERENCE) or "/results/reference/" in f"{target}/":
        raise InputError(f"{out} is for the reference runs, which `make reference` updates")
    options = RunOptions(_checked_workers(workers), afresh=True)
    results = _execute(CONFIGS / "paper.toml", out, options, progress)
    results.report()
    return results, check(REFERENCE / "paper", results)


def _execute(
    config: Path | Mapping[str, Any], out: Path, options: RunOptions, shows_progress: bool
) -> Results:
    experiment = prepare(config)
    for line in experiment.notes:
        note(line)
    try:
        with run_progress(is_shown=shows_progress) as progress:
            run_experiment(experiment, out, options, progress, note)
    except (KeyboardInterrupt, OSError):
        if not options.afresh:
            note(f"Stopped. The finished runs are in {out}, and running it again continues.")
        raise
    return Results(read_contents(out))


def _checked_workers(workers: int | None) -> int | None:
    return None if workers is None else checked_number("workers", workers, int, 1, LARGEST)


def _checked_shard(shard: Any) -> tuple[int, int]:
    match shard:
        case (int(number), int(count)) if 1 <= number <= count:
            return number, count
    raise InputError(f"shard must be a pair (i, n), with i from 1 to n, not {shard!r}")
