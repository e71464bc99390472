"""From the `instances` of a config to instances with their bounds."""

import fnmatch
import glob
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from pfsp_bench.errors import InputError
from pfsp_bench.instances import catalogue, read_path
from pfsp_bench.instances.catalogue import Bounds
from pfsp_bench.instances.reading import Options
from pfsp_bench.problem import Instance
from pfsp_bench.textfiles import Record, read_records

BOUNDS_FILE = "bounds.csv"


class Entry(NamedTuple):
    instance: Instance
    bounds: Bounds
    note: str = ""  # how its file was read


def resolve(items: Iterable[tuple[str, Options]], folder: Path) -> list[Entry]:
    """Suites, names, patterns, files and folders, in the order given and without repeats."""
    entries: dict[str, Entry] = {}
    for text, options in items:
        for entry in _expand(text, options, folder):
            name = entry.instance.name
            first = entries.setdefault(catalogue.name_key(name), entry)
            twin = catalogue.bundled(name) if name in catalogue.NAMES else first.instance
            if twin._checksum != entry.instance._checksum:
                raise InputError(
                    f"{text}: another instance is already named {name!r}; rename this one"
                )
    return list(entries.values())


def bundled_names(text: str) -> list[str]:
    if name := catalogue.bundled_name(text):
        return [name]
    return catalogue.SUITES.get(text.lower()) or fnmatch.filter(catalogue.NAMES, text.lower())


def select(names: list[str], wanted: list[str]) -> list[str]:
    """Those of the names that these suites, names and patterns mean."""
    chosen: set[str] = set()
    for text in wanted:
        matches = {text, *bundled_names(text), *fnmatch.filter(names, text)} & set(names)
        if not matches:
            raise InputError(f"`only` has {text!r}, which is not among the instances")
        chosen |= matches
    return [name for name in names if name in chosen]


def _expand(text: str, options: Options, folder: Path) -> list[Entry]:
    if names := bundled_names(text):
        return [Entry(catalogue.bundled(name), catalogue.bounds(name)) for name in names]
    if os.path.isdir(folder / text):  # noqa: PTH112 (Path.is_dir raises on some names)
        files = [str(Path(text, path.name)) for path in (folder / text).iterdir()]
    elif re.search(r"[*?[]", text) and not os.path.exists(folder / text):  # noqa: PTH110
        files = glob.glob(text, root_dir=folder)  # noqa: PTH207 (the pattern may be absolute)
    else:
        return list(_with_bounds([text], options, folder))
    files = sorted((file for file in files if _is_instance_file(folder / file)), key=_natural)
    if not files:
        raise InputError(f"{text!r} holds or matches no instance")
    return list(_with_bounds(files, options, folder))


def _is_instance_file(path: Path) -> bool:
    name = path.name.lower()
    is_other = name.startswith((".", "~$", "readme", "license", "licence")) or name == BOUNDS_FILE
    return path.is_file() and not is_other and path.suffix.lower() not in (".md", ".toml", ".py")


def _natural(text: str) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text)


def _with_bounds(files: list[str], options: Options, folder: Path) -> Iterator[Entry]:
    tables: dict[Path, dict[str, Record]] = {}
    for file in files:
        path = (folder / file).with_name(BOUNDS_FILE)
        if path not in tables:
            tables[path] = _read_bounds(path) if path.is_file() else {}
        for reading in read_path(file, options, folder):
            instance = reading.instance
            keys = (catalogue.name_key(name) for name in (instance.name, Path(file).name))
            row = next((tables[path][key] for key in keys if key in tables[path]), None)
            if row:
                bounds = _checked_bounds(row, instance)
            else:
                bounds = (
                    catalogue.bounds(name) if (name := catalogue.identify(instance)) else Bounds()
                )
            yield Entry(instance, bounds, f"Read {instance.name}: {reading}")


def _read_bounds(path: Path) -> dict[str, Record]:
    table: dict[str, Record] = {}
    for row in read_records(path, ["instance"]):
        if not {"best_known", "lower_bound"} & row.cells.keys():
            raise InputError(f"{path}: no column is named lower_bound or best_known")
        name = row.need("instance", str, "a name")
        if table.setdefault(catalogue.name_key(name), row) is not row:
            raise InputError(f"{row.place}: {name} is listed twice")
    return table


def _checked_bounds(row: Record, instance: Instance) -> Bounds:
    best, lower = row.number("best_known"), row.number("lower_bound")
    simple = instance._exact(instance._simple_bound)
    for bound, kind in (simple, "a simple lower bound"), (lower, "its lower_bound"):
        if best is not None and bound is not None and best < bound:
            raise InputError(
                f"{row.place}: best_known of {instance.name} is {best}, below {kind} of {bound}"
            )
    return Bounds(None, best, lower, BOUNDS_FILE)
