"""Reads a config from a TOML file or a dict, checks its keys and labels its algorithms."""

import datetime
import os
import re
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

import msgspec
import numpy as np
from msgspec import Struct

from pfsp_bench.errors import InputError, unknown
from pfsp_bench.experiment.config import AlgorithmConfig, Config, Generated, Source
from pfsp_bench.instance import Instance, named_shop_of
from pfsp_bench.problem.shop import Shop
from pfsp_bench.resources import CONFIGS
from pfsp_bench.textfiles.cell_text import one_space
from pfsp_bench.textfiles.decoding import decode, read_bytes


@dataclass
class Request:
    """A config, and the objects of a dict that stand in it by name."""

    config: Config
    folder: Path  # that its paths start from
    functions: dict[str, Callable[..., Any]] = field(default_factory=dict)  # by label
    shops: dict[str, Shop] = field(default_factory=dict)


def find_config(path: Path) -> Path:
    """The file or, failing that, the project's config of that name."""
    own = CONFIGS / f"{path.stem}.toml"
    is_bare = str(path.parent) in (".", "configs")
    return own if not path.is_file() and is_bare and own.is_file() else path


def read_toml(path: Path) -> dict[str, Any]:
    text = decode(read_bytes(path))[0]
    try:
        data: dict[str, Any] = msgspec.to_builtins(tomllib.loads(text))  # dates become text
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: {error}") from None
    return data


def read_request(data: Mapping[str, Any], folder: Path) -> Request:
    data = _plain(data)
    _check_keys(data, Config, "key")
    for table in _items(data, "algorithms"):
        _check_keys(table, AlgorithmConfig, "key of algorithms")
    for table in _items(data, "instances"):
        _check_keys(table, Source, "key of instances")
        if isinstance(table, dict):
            _check_keys(table.get("generate"), Generated, "key of generate")
            if ("path" in table) == ("generate" in table):
                raise InputError("a table among the instances needs either path or generate")
    functions = [_take_function(table) for table in _items(data, "algorithms")]
    shops = _take_shops(_items(data, "instances"))
    try:
        config = msgspec.convert(data, Config)
    except msgspec.ValidationError as error:
        raise InputError(str(error).replace("`$.", "`")) from None
    if not config.instances or not config.algorithms:
        raise InputError("neither instances nor algorithms may be empty")

    request, given, config.algorithms = Request(config, folder, shops=shops), config.algorithms, []
    for number, (algorithm, function) in enumerate(zip(given, functions, strict=True), 1):
        _check_algorithm(algorithm, number)
        for each in _expanded(algorithm, has_function=function is not None):
            _check_label(each.label, config.algorithms)
            config.algorithms.append(each)
            if function is not None:
                request.functions[each.label] = function
    return request


def _plain(value: Any, key: str = "") -> Any:
    """A copy with Python's own types in place of paths, tuples, ranges and NumPy's. What a
    parameter's value holds is its function's business, and stays."""
    if isinstance(value, Mapping) and key == "params":
        return {name: _scalar(each) for name, each in value.items()}
    if isinstance(value, Mapping) and key == "grid":
        return {name: _values(each) for name, each in value.items()}
    if isinstance(value, Mapping):
        return {name: _plain(each, name) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if isinstance(value, datetime.date):
        return value.isoformat()
    return os.fspath(value) if isinstance(value, os.PathLike) else _scalar(value)


def _scalar(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _values(values: Any) -> Any:
    is_list = isinstance(values, list | tuple | range | np.ndarray)
    return list(map(_scalar, values)) if is_list else values


def _items(data: Mapping[str, Any], key: str) -> list[Any]:
    items = data.get(key)
    return items if isinstance(items, list) else []


def _check_keys(table: Any, kind: type[Struct], what: str) -> None:
    for key in table if isinstance(table, dict) else ():
        if key not in kind.__struct_fields__:
            if kind is AlgorithmConfig and key in Config.__struct_fields__:
                raise InputError(f"the key {key!r} belongs above the first [[algorithms]]")
            raise unknown(what, str(key), kind.__struct_fields__)


def _take_function(table: Any) -> Callable[..., Any] | None:
    """Put the name of a function in its place."""
    if not isinstance(table, dict) or not callable(table.get("python")):
        return None
    function: Callable[..., Any] = table["python"]
    named = getattr(function, "func", function)  # of a partial
    name = getattr(named, "__name__", type(named).__name__)
    table["python"] = f"{getattr(named, '__module__', '')}:{name}"
    return function


def _take_shops(items: list[Any]) -> dict[str, Shop]:
    """Put the names of instances in their places."""
    shops: dict[str, Shop] = {}
    for index, item in enumerate(items):
        if isinstance(item, Instance):
            shop = named_shop_of(item)
            shop.name = items[index] = " ".join(shop.name.split()) or f"instance_{index + 1}"
            if shops.setdefault(shop.name, shop).checksum != shop.checksum:
                raise InputError(f"two instances are named {shop.name!r}")
    return shops


def _check_algorithm(algorithm: AlgorithmConfig, number: int) -> None:
    if not (algorithm.name or algorithm.python or algorithm.command) or (
        algorithm.python and algorithm.command
    ):
        raise InputError(f"algorithm {number} needs one of name, python and command")
    if algorithm.time_limit and algorithm.ms_per_operation:
        raise InputError(f"algorithm {number} has both time_limit and ms_per_operation")
    algorithm.evaluations_for(1, 1)  # which checks it
    if both := sorted(algorithm.grid.keys() & algorithm.params.keys()):
        raise InputError(f"algorithm {number} has {both[0]!r} in both params and grid")


def _expanded(algorithm: AlgorithmConfig, has_function: bool) -> list[AlgorithmConfig]:
    """One algorithm for each combination of the grid, labelled by its values."""
    python = str(algorithm.python).partition(":")[2] if has_function else algorithm.python
    program = Path(algorithm.command[0]).name if algorithm.command else ""
    stem = algorithm.label or algorithm.name or python or program
    expanded = []
    for values in product(*algorithm.grid.values()):
        chosen = dict(zip(algorithm.grid, values, strict=True))
        label = " ".join([stem, *(f"{key}={_name_of(value)}" for key, value in chosen.items())])
        params = algorithm.params | chosen
        expanded.append(msgspec.structs.replace(algorithm, label=label, params=params, grid={}))
    return expanded


def _name_of(value: Any) -> str:
    """A function's own text has its address, which would make a new label each time."""
    return str(getattr(value, "__name__", value) if callable(value) else value)


def _check_label(label: str, others: list[AlgorithmConfig]) -> None:
    if label != label.strip() or not label or re.search(r"[\x00-\x1f\x7f]", label):
        raise InputError(f"the label {label!r} has a control character, or a space at one end")
    if any(one_space(label) == one_space(other.label) for other in others):
        raise InputError(f"two algorithms are labelled {label!r}: give each its own label")
