"""From a config to the runs that it asks for, with everything checked before any of them starts."""

from dataclasses import asdict, dataclass
from pathlib import Path

import msgspec
import pandas as pd

from pfsp_bench.algorithms.plugin import Plugin
from pfsp_bench.errors import InputError
from pfsp_bench.experiment.command import check_command
from pfsp_bench.experiment.config import AlgorithmConfig, Config, Source, read_config
from pfsp_bench.experiment.environment import environment
from pfsp_bench.experiment.manifest import FORMAT_VERSION, InstanceRecord, Manifest, Plan
from pfsp_bench.experiment.task import Task, build_algorithm
from pfsp_bench.instances import make_options, suites
from pfsp_bench.instances.suites import Entry
from pfsp_bench.literature.published import read_published
from pfsp_bench.problem import Instance

KEY = ["algorithm", "instance", "seed"]


@dataclass(frozen=True)
class Experiment:
    manifest: Manifest
    instances: dict[str, Instance]
    folder: Path  # the config's
    notes: list[str]  # how the files were read

    def tasks(self, runs: pd.DataFrame) -> list[Task]:
        manifest = self.manifest
        targets = {
            name: record.reference(manifest.config.reference)[1]
            for name, record in manifest.instances.items()
        }
        tasks = []
        for label, name, seed in runs[KEY].itertuples(index=False):
            algorithm = manifest.algorithms[label]
            target = targets[name] if algorithm.stop_at_reference else None
            tasks.append(Task(algorithm, self.instances[name], int(seed), target, self.folder))
        return tasks


def planned_runs(plans: list[Plan]) -> pd.DataFrame:
    """One row for each (algorithm, instance, seed)."""
    grids = [
        pd.MultiIndex.from_product(
            [plan.algorithms, plan.instances, range(plan.seed, plan.seed + plan.runs)], names=KEY
        ).to_frame(index=False)
        for plan in plans
    ]
    return (
        pd.concat(grids).drop_duplicates(ignore_index=True) if grids else pd.DataFrame(columns=KEY)
    )


def prepare(path: Path) -> Experiment:
    config, folder = read_config(path), path.resolve().parent
    try:
        algorithms = {each.label: _resolved(each, folder) for each in config.algorithms}
        entries = _entries(config, folder)
        plans = _plans(config, [entry.instance.name for entry in entries])
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    files = [config.published] if isinstance(config.published, str) else config.published
    records = {entry.instance.name: instance_record(entry) for entry in entries}
    manifest = Manifest(
        FORMAT_VERSION,
        config,
        algorithms,
        records,
        plans,
        [figure for file in files for figure in read_published(folder / file)],
        [environment()],
    )
    # As it will read back, so that a TOML date or tuple is not later taken for a change.
    manifest = msgspec.json.decode(manifest.text(), type=Manifest)
    instances = {entry.instance.name: entry.instance for entry in entries}
    return Experiment(manifest, instances, folder, [entry.note for entry in entries if entry.note])


def instance_record(entry: Entry) -> InstanceRecord:
    instance = entry.instance
    return InstanceRecord(
        instance.n_jobs, instance.n_machines, instance._checksum, **asdict(entry.bounds)
    )


def _entries(config: Config, folder: Path) -> list[Entry]:
    items = []
    for item in config.instances:
        source = Source(item) if isinstance(item, str) else item
        options = make_options(
            source.rows or config.rows,
            source.columns or config.columns,
            source.sheet or config.sheet,
        )
        items.append((source.path, options))
    return suites.resolve(items, folder)


def _plans(config: Config, names: list[str]) -> list[Plan]:
    labels: dict[tuple[str, ...], list[str]] = {}
    for each in config.algorithms:
        chosen = names if each.only is None else suites.select(names, each.only)
        labels.setdefault(tuple(chosen), []).append(each.label)
    return [Plan(group, list(chosen), config.seed, config.runs) for chosen, group in labels.items()]


def _resolved(config: AlgorithmConfig, folder: Path) -> AlgorithmConfig:
    try:
        if config.command:
            check_command(config, folder)
            return config
        algorithm, _ = build_algorithm(config, folder)
    except InputError as error:
        raise InputError(f"algorithm {config.label!r}: {error}") from None
    if isinstance(algorithm, Plugin):
        return config
    params = config.params | asdict(algorithm)
    return msgspec.structs.replace(config, name=str(config.name).lower(), params=params)
