"""From the `instances` of a config to instances with their bounds."""

import fnmatch
import glob
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from pfsp_bench.errors import InputError
from pfsp_bench.problem.shop import Shop
from pfsp_bench.readers.reading import Options
from pfsp_bench.readers.sources import read_path
from pfsp_bench.suites import catalogue
from pfsp_bench.suites.catalogue import Bounds
from pfsp_bench.textfiles.records import Record, read_records

BOUNDS_FILE = "bounds.csv"


class Entry(NamedTuple):
    shop: Shop
    bounds: Bounds
    note: str = ""  # how its file was read


def resolve(items: Iterable[tuple[str | Shop, Options]], folder: Path) -> list[Entry]:
    """Suites, names, patterns, files and folders, in the order given and without repeats."""
    entries: dict[str, Entry] = {}
    for item, options in items:
        for entry in [_given(item)] if isinstance(item, Shop) else _expand(item, options, folder):
            name = entry.shop.name
            first = entries.setdefault(catalogue.name_key(name), entry)
            twin = catalogue.bundled(name) if name in catalogue.NAMES else first.shop
            if twin.checksum != entry.shop.checksum:
                raise InputError(
                    f"{_place(item)}another instance is already named {name!r}; rename this one"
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


def _place(item: str | Shop) -> str:
    return f"{item}: " if isinstance(item, str) else ""


def _given(shop: Shop) -> Entry:
    shop.name = catalogue.bundled_name(shop.name) or shop.name
    return Entry(shop, _known_bounds(shop))


def _known_bounds(shop: Shop) -> Bounds:
    name = catalogue.identify(shop)
    return catalogue.bounds(name) if name else Bounds()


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
            shop = reading.shop
            keys = (catalogue.name_key(name) for name in (shop.name, Path(file).name))
            row = next((tables[path][key] for key in keys if key in tables[path]), None)
            bounds = _checked_bounds(row, shop) if row else _known_bounds(shop)
            yield Entry(shop, bounds, f"Read {shop.name}: {reading}")


def _read_bounds(path: Path) -> dict[str, Record]:
    table: dict[str, Record] = {}
    for row in read_records(path, ["instance"]):
        if not {"best_known", "lower_bound"} & row.cells.keys():
            raise InputError(f"{path}: no column is named lower_bound or best_known")
        name = row.need("instance", str, "a name")
        if table.setdefault(catalogue.name_key(name), row) is not row:
            raise InputError(f"{row.place}: {name} is listed twice")
    return table


def _checked_bounds(row: Record, shop: Shop) -> Bounds:
    best, lower = row.number("best_known"), row.number("lower_bound")
    simple = shop.exact(shop.simple_bound)
    for bound, kind in (simple, "a simple lower bound"), (lower, "its lower_bound"):
        if best is not None and bound is not None and best < bound:
            raise InputError(
                f"{row.place}: best_known of {shop.name} is {best}, below {kind} of {bound}"
            )
    return Bounds(None, best, lower, BOUNDS_FILE)
