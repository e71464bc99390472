"""An experiment's TOML file. docs/experiments.md describes each key."""

import re
import tomllib
from pathlib import Path
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta, Struct

from pfsp_bench.errors import InputError, unknown
from pfsp_bench.instances.layouts import Layout
from pfsp_bench.instances.reading import Axis
from pfsp_bench.resources import CONFIGS
from pfsp_bench.textfiles import decode, read_bytes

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
    repeatable: bool = True  # false for code that watches a clock of its own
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


def find_config(path: Path) -> Path:
    """The file or, failing that, the project's config of that name."""
    own = CONFIGS / f"{path.stem}.toml"
    is_bare = str(path.parent) in (".", "configs")
    return own if not path.is_file() and is_bare and own.is_file() else path


def read_config(path: Path) -> Config:
    text = decode(read_bytes(path))[0]
    try:
        data = tomllib.loads(text)
        _check_keys(data, Config, "key")
        for key, kind in ("algorithms", AlgorithmConfig), ("instances", Source):
            for table in data[key] if isinstance(data.get(key), list) else ():
                _check_keys(table, kind, f"key of {key}")
        config = msgspec.convert(data, Config)
        if not config.instances or not config.algorithms:
            raise InputError("neither instances nor algorithms may be empty")
        _give_labels(config.algorithms)
    except (tomllib.TOMLDecodeError, msgspec.ValidationError, InputError) as error:
        raise InputError(f"{path}: {str(error).replace('`$.', '`')}") from None
    return config


def _check_keys(table: Any, kind: type[Struct], what: str) -> None:
    for key in table if isinstance(table, dict) else ():
        if key not in kind.__struct_fields__:
            if kind is AlgorithmConfig and key in Config.__struct_fields__:
                raise InputError(f"the key {key!r} belongs above the first [[algorithms]]")
            raise unknown(what, key, kind.__struct_fields__)


def _give_labels(algorithms: list[AlgorithmConfig]) -> None:
    seen = set()
    for number, each in enumerate(algorithms, 1):
        if not (each.name or each.python or each.command) or (each.python and each.command):
            raise InputError(f"algorithm {number} needs one of name, python and command")
        if each.time_limit and each.ms_per_operation:
            raise InputError(f"algorithm {number} has both time_limit and ms_per_operation")
        program = Path(each.command[0]).name if each.command else ""
        label = each.label = each.label or each.name or each.python or program
        if label != label.strip() or not label or re.search(r"[\x00-\x1f\x7f]", label):
            raise InputError(f"the label {label!r} has a control character, or a space at one end")
        if label in seen:
            raise InputError(f"two algorithms are labelled {label!r}: give each its own label")
        seen.add(label)
