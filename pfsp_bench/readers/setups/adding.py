"""Gives a shop the set-ups of its files. Every entry is used, or named as left out."""

from pathlib import Path

import numpy as np

from pfsp_bench.errors import InputError, unknown
from pfsp_bench.problem.arrays import Amounts
from pfsp_bench.problem.rules import check_setup_size
from pfsp_bench.readers.amounts import Series
from pfsp_bench.readers.cells import NOTHING, Row, spelling_key
from pfsp_bench.readers.file_content import tables_in
from pfsp_bench.readers.options import Options
from pfsp_bench.readers.quantities import quantity
from pfsp_bench.readers.reading import Reading
from pfsp_bench.readers.remarks import Part, Remarks, sheet_left_out
from pfsp_bench.readers.setups.entry import Entry, is_machine
from pfsp_bench.readers.setups.sheets import is_from_to, read_entries
from pfsp_bench.readers.tables import headings
from pfsp_bench.readers.tables.vocabulary import LISTS, words
from pfsp_bench.readers.time_scale import TimeScale
from pfsp_bench.wording import listed

_START = -1  # in place of a job before: the table's last row


def add_setups(reading: Reading, options: Options, scale: TimeScale) -> None:
    shop = reading.shop
    if shop.rules.setups is not None:
        raise InputError(
            "--setups is given, but the file has set-ups too: --setup-columns none leaves those out"
        )
    check_setup_size(shop.n_jobs, shop.n_machines)
    files = [_File(path, machine, options.encoding, reading) for machine, path in options.setups]
    names = {name for file in files for each in file.entries for name in (each.before, each.after)}
    if not names:
        raise InputError(f"{files[0].path}: no set-up times found")
    keys = _key_of_each_job(reading, set(map(spelling_key, names)))
    index = {key: at for at, key in enumerate(dict.fromkeys(keys))}
    places = _places(names, index)
    for file in files:
        file.keep_entries_of(places, are_jobs=len(index) == shop.n_jobs)
    entries = [entry for file in files for entry in file.entries]
    if not entries:
        if len(index) > 1:
            raise InputError(f"{files[0].path}: no set-up leads from one job or family to another")
        return
    ticks, decimals = scale.setups([file.series() for file in files if file.entries], shop)
    table = _table(entries, ticks, places, len(index), reading)
    _fill_gaps(table, list(index), reading)

    of_job = [index[key] for key in keys]
    reading.change_rules(setups=Amounts(table[:, of_job][:, :, of_job], decimals))
    reading.remarks.notes.append(f"set-ups from {listed(str(file.path) for file in files)}")
    if (first := table[:, _START, of_job].T).any():
        reading.change_rules(first_setups=Amounts(first, decimals))
        reading.remarks.notes.append("also before the first job")


class _File:
    def __init__(self, path: Path, machine: str, encoding: str | None, reading: Reading) -> None:
        self.path, self._reading = path, reading
        try:
            tables, self._mark, remarks = tables_in(path, encoding)
            found = {
                sheet: self._read(sheet, rows) for sheet, rows in self._of_setups(tables).items()
            }
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        for sheet in found:
            self._warn(*remarks.get(sheet, Remarks()).warnings)
        self.entries = [
            entry._replace(
                machine=entry.machine or machine or self._machine_of(sheet, len(found), len(tables))
            )
            for sheet, entries in found.items()
            for entry in entries
        ]

    def keep_entries_of(self, places: dict[str, int], *, are_jobs: bool) -> None:
        if nameless := [each for each in self.entries if not each.after and _has_time(each)]:
            raise InputError(f"{nameless[0].place}: the next job or family has no name")
        known = {name for name, place in places.items() if place != _START}
        strangers = {
            name: None
            for entry in filter(_has_time, self.entries)
            for name, among in ((entry.before, places), (entry.after, known))
            if name not in among
        }
        if strangers:
            self._warn(
                f"these are no job's name or family, so their set-ups are left out: "
                f"{listed(map(repr, strangers))}. Those before the first job belong in a row Start"
            )
        self.entries = [e for e in self.entries if e.before in places and e.after in known]
        own = [e for e in self.entries if places[e.before] == places[e.after] and _has_time(e)]
        if own and are_jobs:
            self._warn(
                "no job follows itself, so the diagonal is not used. If it holds the set-ups "
                "before the first job, put those in a row Start"
            )
        for at, entry in enumerate(self.entries):
            is_own = places[entry.before] == places[entry.after]
            is_blank = entry.cell in NOTHING and (is_own or places[entry.before] == _START)
            if is_blank or (is_own and are_jobs and not quantity(entry.cell)):
                self.entries[at] = entry._replace(cell="0")

    def series(self) -> Series:
        entries = self.entries
        cells = [entry.cell for entry in entries]
        return Series(str(self.path), cells, lambda at: entries[at].place, None, self._mark)

    def _of_setups(self, tables: dict[str, list[Row]]) -> dict[str, list[Row]]:
        """Of several sheets, only the from/to tables count."""
        reading, kept = self._reading, {}
        has_the_jobs = len(tables) > 1 and reading.path and self.path.samefile(reading.path)
        if has_the_jobs:  # its other sheets are spoken of here
            said = set(map(sheet_left_out, tables))
            reading.remarks.warnings = [
                each for each in reading.remarks.warnings if each not in said
            ]
        for sheet, rows in tables.items():
            if has_the_jobs and sheet == reading.sheet:
                continue
            if len(tables) == 1 or reading.machine_named(sheet) is not None or is_from_to(rows):
                kept[sheet] = rows
            else:
                self._warn(f"sheet {sheet} is no from/to table, and is left out")
        return kept

    def _read(self, sheet: str, rows: list[Row]) -> list[Entry]:
        where = f"{self.path}, sheet {sheet}" if sheet else str(self.path)
        entries = read_entries(rows, sheet, self._reading, remarks := Remarks())
        self._warn(*remarks.warnings)
        return [entry._replace(place=f"{where}, {entry.place}") for entry in entries]

    def _machine_of(self, sheet: str, used_sheets: int, sheets: int) -> str:
        """If several sheets hold set-ups, each must be named after its machine."""
        is_numbered = sheets > 1 and self._reading.machine_named(sheet) is not None
        return sheet if used_sheets > 1 or is_numbered or is_machine(sheet, self._reading) else ""

    def _warn(self, *texts: str) -> None:
        self._reading.remarks.warnings += [f"{self.path}: {text}" for text in texts]


def _has_time(entry: Entry) -> bool:
    found = quantity(entry.cell)
    return bool(found.number) if found else entry.cell not in NOTHING


def _says_start(name: str) -> bool:
    said = set(words(name)) - headings.JOB - headings.MACHINE - LISTS["setup"] - {"state"}
    return bool(said) and said <= LISTS["start"]


def _places(names: set[str], index: dict[str, int]) -> dict[str, int]:
    """The row of each name that the table uses, if it has one."""
    starts = (name for name in names if name in ("", "-", "0") or _says_start(name))
    known = {name: index[key] for name in names if (key := spelling_key(name)) in index}
    return dict.fromkeys(starts, _START) | known


def _table(
    entries: list[Entry], ticks: np.ndarray, places: dict[str, int], size: int, reading: Reading
) -> np.ndarray:
    """By machine, job before and job, with -1 where none is given. A machine's own entries win."""
    table, seen = np.full((reading.shop.n_machines, size + 1, size), -1, ticks.dtype), set()
    machines = {name: _machines(name, reading) for name in {entry.machine for entry in entries}}
    for entry, time in sorted(
        zip(entries, ticks, strict=True), key=lambda pair: bool(pair[0].machine)
    ):
        at = places[entry.before], places[entry.after]
        if (key := (machines[entry.machine].start, at)) in seen:
            fault = f"the set-up from {entry.before!r} to {entry.after!r} is given twice"
            fault = fault if entry.before else "the job or family before has no name"
            raise InputError(f"{entry.place}: {fault}")
        seen.add(key)
        table[machines[entry.machine], *at] = time
    return table


def _machines(name: str, reading: Reading) -> slice:
    if not name:
        return slice(None)
    if (at := reading.machine_named(name)) is None:
        raise unknown("machine of the set-ups", name, reading.shop.machine_names)
    return slice(at, at + 1)


def _key_of_each_job(reading: Reading, listed: set[str]) -> list[str]:
    """The jobs' names or else their families, whichever the table has."""
    candidates = {"": list(reading.shop.job_names), **reading.groupings}
    lacking = {
        place: [name for name in names if spelling_key(name) not in listed]
        for place, names in candidates.items()
    }
    is_family = {part.place: part.role == "family" for part in reading.remarks.parts}
    place = min(candidates, key=lambda place: (len(lacking[place]), not is_family.get(place)))
    if lacking[place]:
        kind = (
            f"the family {lacking[place][0]!r} of {place}"
            if place
            else f"job {lacking[place][0]!r}"
        )
        raise InputError(
            f"the set-ups do not list {kind}. If they are by family, --family names that column"
        )
    if place and not is_family[place]:
        reading.remarks.reuse(Part(place, "family", "the set-ups list its values"))
    return list(map(spelling_key, candidates[place]))


def _fill_gaps(table: np.ndarray, keys: list[str], reading: Reading) -> None:
    """Unless given, there is no set-up within a family, before the first job, or on a machine."""
    for name, times in zip(reading.shop.machine_names, table, strict=True):
        if (times < 0).all():
            reading.remarks.warnings.append(
                f"no set-ups are given for the machine {name}, so it has none"
            )
            times[:] = 0
        if (times[_START] < 0).all():
            times[_START] = 0
        np.fill_diagonal(times, np.maximum(times.diagonal(), 0))
        if len(gaps := np.argwhere(times < 0)):
            before, after = ([*keys, "start"][at] for at in gaps[0])
            raise InputError(
                f"no set-up is given from {before!r} to {after!r} on the machine {name}"
            )
