"""Runs whatever an experiment's folder still lacks."""

from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from pfsp_bench.experiment.execution.cluster import run_on_cluster
from pfsp_bench.experiment.execution.local import Finished, available_cores, run_locally
from pfsp_bench.experiment.folder.manifest import planned_runs
from pfsp_bench.experiment.folder.rows import Run, make_run
from pfsp_bench.experiment.folder.store import Store, clear, locked
from pfsp_bench.experiment.plan import Experiment


class RunOptions(NamedTuple):
    workers: int | None = None
    scheduler: str | None = None
    shard: tuple[int, int] = (1, 1)
    retry_failed: bool = False
    afresh: bool = False


def run_experiment(
    experiment: Experiment, out: Path, options: RunOptions, progress: Callable[[int, int], object]
) -> None:
    number, shards = options.shard
    plan = planned_runs(experiment.manifest.plans).iloc[number - 1 :: shards]
    with locked(out):
        if options.afresh:
            clear(out, experiment.manifest)
        store = Store(out, experiment.manifest, experiment.shops)
        keys = pd.MultiIndex.from_frame(plan)
        if options.retry_failed:
            store.runs = {k: run for k, run in store.runs.items() if not run.error or k not in keys}
            store.rewrite()
        missing = plan[~keys.isin(list(store.runs))] if store.runs else plan
        tasks = experiment.tasks(missing, store.manifest)
        progress(len(plan) - len(tasks), len(plan))
        if not tasks:
            return
        finished = (
            run_on_cluster(tasks, options.scheduler)
            if options.scheduler
            else run_locally(tasks, options.workers or available_cores())
        )
        with closing(finished):
            stored = store.append_all(_rows(finished, store))
            for done, _ in enumerate(stored, len(plan) - len(tasks) + 1):
                progress(done, len(plan))


def _rows(finished: Finished, store: Store) -> Iterator[Run]:
    for task, outcome in finished:
        if outcome.environment:
            store.add_environment(outcome.environment)
        yield make_run(task, outcome)
