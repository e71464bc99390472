"""Runs whatever an experiment's folder still lacks."""

from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

import pandas as pd

from pfsp_bench.experiment import backends
from pfsp_bench.experiment.plan import Experiment, planned_runs
from pfsp_bench.experiment.runs import Run, make_run
from pfsp_bench.experiment.store import Store, clear, locked


def run_experiment(
    experiment: Experiment,
    out: Path,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    shard: tuple[int, int] = (1, 1),
    afresh: bool = False,
    retry_failed: bool = False,
    progress: Callable[[int, int], object] = lambda done, total: None,
) -> None:
    number, shards = shard
    plan = planned_runs(experiment.manifest.plans).iloc[number - 1 :: shards]
    with locked(out):
        if afresh:
            clear(out, experiment.manifest)
        store = Store(out, experiment.manifest, experiment.instances)
        keys = pd.MultiIndex.from_frame(plan)
        if retry_failed:
            store.runs = {k: run for k, run in store.runs.items() if not run.error or k not in keys}
            store.rewrite()
        tasks = experiment.tasks(plan[~keys.isin(list(store.runs))] if store.runs else plan)
        progress(len(plan) - len(tasks), len(plan))
        if not tasks:
            return
        finished = (
            backends.run_on_cluster(tasks, scheduler)
            if scheduler
            else backends.run_locally(tasks, workers or backends.available_cores())
        )
        with closing(finished):
            stored = store.append_all(_rows(finished, store))
            for done, _ in enumerate(stored, len(plan) - len(tasks) + 1):
                progress(done, len(plan))


def _rows(finished: backends.Finished, store: Store) -> Iterator[Run]:
    for task, outcome in finished:
        if outcome.environment:
            store.add_environment(outcome.environment)
        yield make_run(task, outcome)
