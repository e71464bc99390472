"""The keys of an experiment's config. docs/experiments.md describes each key."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct

from pfsp_bench.algorithms.base.evaluation_budget import evaluations_for
from pfsp_bench.experiment.layouts import Layout
from pfsp_bench.problem.rules import Flow, Objective
from pfsp_bench.readers.limits import MAX_JOBS, MAX_MACHINES
from pfsp_bench.readers.options import Axis

Seconds = Annotated[float, Meta(gt=0, le=1e9)]
Reference = Literal["cstar", "best_known", "lower_bound"]
Names = list[str | int] | str | None
Column = str | int | None


class ReadingKeys(Struct, omit_defaults=True, kw_only=True):
    """The options of readers/options.py. They stand at the top, or in one entry of `instances`."""

    objective: Objective | None = None
    flow: Flow | None = None
    rows: Axis | None = None
    sheet: Column = None
    range: str | None = None
    header: Column = None
    encoding: str | None = None
    columns: Names = None
    machines: Names = None
    ignore: Names = None
    names: Column = None
    due: Column = None
    release: Column = None
    weight: Column = None
    family: Column = None
    quantity: Column = None
    setup_columns: Names = None
    setups: list[str] | dict[str, str] | str | None = None
    start_date: str | None = None
    unit: str | None = None
    date_order: str | None = None
    due_time: str | None = None
    shifts: list[str] | str | None = None
    closed: list[str] | str | None = None
    ready: list[str] | dict[str, str | float] | str | None = None

    def reading_keys(self) -> dict[str, Any]:
        values = {key: getattr(self, key) for key in ReadingKeys.__struct_fields__}
        return {key: value for key, value in values.items() if value is not None}


class Generated(Struct, omit_defaults=True):
    """The arguments of `generate`, for the seeds from `seed` on."""

    jobs: Annotated[int, Meta(ge=1, le=MAX_JOBS)]
    machines: Annotated[int, Meta(ge=1, le=MAX_MACHINES)]
    count: Annotated[int, Meta(ge=1, le=10_000)] = 1
    seed: Annotated[int, Meta(ge=0, le=2**62)] = 0
    kind: str = "uniform"
    longest_setup: Annotated[int, Meta(ge=0, le=10**9)] = 0


class Source(ReadingKeys, omit_defaults=True):
    """An entry of `instances` with options of its own."""

    path: str = ""
    generate: Generated | None = None


class AlgorithmConfig(Struct, omit_defaults=True):
    name: str | None = None
    python: str | None = None
    command: Annotated[list[str], Meta(min_length=1)] | None = None
    label: str = ""
    only: Annotated[list[str], Meta(min_length=1)] | None = None  # of the config's instances
    params: dict[str, Any] = {}
    grid: dict[str, Annotated[list[Any], Meta(min_length=1)]] = {}  # expanded on reading
    repeatable: bool = True  # false for code that watches a clock of its own
    warm_up: bool = False
    stop_at_reference: bool = False
    time_limit: Seconds | None = None
    ms_per_operation: Seconds | None = None
    max_evaluations: int | float | str | None = None
    grace: Seconds | None = None
    layout: Layout = "jobs"
    pattern: str | None = None
    first_job: Literal[0, 1] = 1

    def seconds_for(self, n_jobs: int, n_machines: int) -> float | None:
        if self.ms_per_operation is None:
            return self.time_limit
        return n_jobs * n_machines * self.ms_per_operation / 1000

    def evaluations_for(self, n_jobs: int, n_machines: int) -> int | None:
        if self.max_evaluations is None:
            return None
        return evaluations_for(self.max_evaluations, n_jobs, n_machines)


class Config(ReadingKeys, omit_defaults=True):
    instances: list[str | Source]
    algorithms: list[AlgorithmConfig]
    runs: Annotated[int, Meta(ge=1, le=10**6)] = 1
    seed: Annotated[int, Meta(ge=0, le=2**62)] = 0
    title: str = ""
    reference: Reference = "cstar"
    published: list[str] | str | None = None  # an empty list also removes the bundled figures
