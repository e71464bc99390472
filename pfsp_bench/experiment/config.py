"""The keys of an experiment's config. docs/experiments.md describes each key."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct

from pfsp_bench.experiment.layouts import Layout
from pfsp_bench.readers.reading import Axis

Seconds = Annotated[float, Meta(gt=0, le=1e9)]
Reference = Literal["cstar", "best_known", "lower_bound"]


class Source(Struct, omit_defaults=True):
    """An entry of `instances` that needs options to be read."""

    path: str
    rows: Axis | None = None
    columns: list[str | int] | str | None = None
    sheet: str | int | None = None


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
    grace: Seconds | None = None
    layout: Layout = "jobs"
    pattern: str | None = None
    first_job: Literal[0, 1] = 1

    def seconds_for(self, n_jobs: int, n_machines: int) -> float | None:
        if self.ms_per_operation is None:
            return self.time_limit
        return n_jobs * n_machines * self.ms_per_operation / 1000


class Config(Struct, omit_defaults=True):
    instances: list[str | Source]
    algorithms: list[AlgorithmConfig]
    runs: Annotated[int, Meta(ge=1, le=10**6)] = 1
    seed: Annotated[int, Meta(ge=0, le=2**62)] = 0
    title: str = ""
    reference: Reference = "cstar"
    published: list[str] | str = []
    rows: Axis | None = None
    columns: list[str | int] | str | None = None
    sheet: str | int | None = None
