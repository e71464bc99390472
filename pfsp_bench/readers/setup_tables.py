"""Reads tables of the set-up time from each job to each other, or from each family to each other.

A table is a matrix with the job before in its rows, or a list with the columns from, to and time.
It serves all machines, unless the option, its sheet, its own line or a column names one.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pfsp_bench.errors import InputError, unknown
from pfsp_bench.problem.arrays import Amounts
from pfsp_bench.problem.rules import check_setup_size
from pfsp_bench.readers.amounts import AmountReader
from pfsp_bench.readers.cells import Row, is_amount, spelling_key
from pfsp_bench.readers.contents import tables_in
from pfsp_bench.readers.options import Options
from pfsp_bench.readers.reading import Part, Reading
from pfsp_bench.readers.tables import headings
from pfsp_bench.readers.tables.vocabulary import LISTS, words

_NO_TIME = {"", "-", "\u2013", "\u2014", "x", "X"}  # on the diagonal
_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]\s*$")


class Entry(NamedTuple):
    machine: str  # "" for all
    before: str
    after: str
    cell: str
    place: str


def add_setups(reading: Reading, options: Options) -> None:
    shop = reading.shop
    if shop.rules.setups is not None:
        raise InputError(
            "--setups is given, but the file has set-ups too: --setup-columns none leaves those out"
        )
    check_setup_size(shop.n_jobs, shop.n_machines)
    entries, mark = list[Entry](), "."
    for machine, path in options.setups:
        try:
            tables, mark = tables_in(path, options.encoding)
            entries += _entries(tables, machine, path, reading)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
    if not entries:
        raise InputError(f"{options.setups[0][1]}: no set-up times found")

    if nameless := [entry for entry in entries if not entry.before]:
        raise InputError(f"{nameless[0].place}: the job or family before has no name")

    keys = _key_of_each_job(
        reading,
        {spelling_key(e.before) for e in entries} | {spelling_key(e.after) for e in entries},
    )
    index = {key: at for at, key in enumerate(dict.fromkeys(keys))}
    entries = [
        e for e in entries if spelling_key(e.before) in index and spelling_key(e.after) in index
    ]
    if len(index) > 1 and not entries:
        raise InputError(
            f"{options.setups[0][1]}: no set-up leads from one job or family to another"
        )
    amounts = AmountReader(mark, reading.remarks, shop.calendar.unit if shop.calendar else None)
    cells = ["0" if e.cell in _NO_TIME and e.before == e.after else e.cell for e in entries]
    [ticks], decimals = amounts.matrix([cells or ["0"]], lambda _, k: entries[k].place, "set-up")

    table = np.full((shop.n_machines, len(index), len(index)), -1, ticks.dtype)
    machines = {"": slice(None)} | {
        e.machine: _machine(e.machine, reading) for e in entries if e.machine
    }
    seen = set()
    for entry, time in sorted(
        zip(entries, ticks, strict=False), key=lambda pair: bool(pair[0].machine)
    ):
        at = index[spelling_key(entry.before)], index[spelling_key(entry.after)]
        if (key := (str(machines[entry.machine]), at)) in seen:
            raise InputError(
                f"{entry.place}: the set-up from {entry.before!r} to {entry.after!r} is given twice"
            )
        seen.add(key)
        table[machines[entry.machine], *at] = time
    _fill_gaps(table, list(index), reading)
    of_job = [index[key] for key in keys]
    reading.change_rules(setups=Amounts(table[:, of_job][:, :, of_job], decimals))
    reading.remarks.notes.append(
        f"set-ups from {', '.join(str(path) for _, path in options.setups)}"
    )


def _entries(
    tables: dict[str, list[Row]], machine: str, path: Path, reading: Reading
) -> list[Entry]:
    """Of several sheets, only the from/to tables count. If those are several too, each must be
    named after its machine."""
    has_the_jobs = len(tables) > 1 and reading.path and path.samefile(reading.path)
    found = {}
    for sheet, rows in tables.items():
        where = f"{path}, sheet {sheet}" if sheet else str(path)
        if has_the_jobs and sheet == reading.sheet:
            continue
        entries = _sheet_entries(rows, machine, where, reading)
        if len(tables) == 1 or _number_of(sheet, reading) is not None or _is_from_to(entries):
            found[sheet] = entries
        else:
            reading.remarks.warnings.append(f"{where} is no from/to table, and is left out")

    def names_a_machine(sheet: str) -> bool:
        is_numbered = len(tables) > 1 and _number_of(sheet, reading) is not None
        return len(found) > 1 or is_numbered or _is_machine(sheet, reading)

    return [
        entry._replace(machine=sheet) if not entry.machine and names_a_machine(sheet) else entry
        for sheet, entries in found.items()
        for entry in entries
    ]


def _sheet_entries(rows: list[Row], machine: str, where: str, reading: Reading) -> list[Entry]:
    rows = [row for row in rows if row.cells]
    if header := next((row for row in rows[:5] if _list_columns(row)), None):
        below = [row for row in rows if row.number > header.number]
        return list(_listed(header, below, machine, where))
    return list(_matrices(rows, machine, where, reading))


def _is_from_to(entries: list[Entry]) -> bool:
    befores = {spelling_key(entry.before) for entry in entries}
    return any(spelling_key(entry.after) in befores for entry in entries)


def _list_columns(header: Row) -> tuple[int, int, int, int | None] | None:
    """Those of from, to, time and any machine."""

    def find(name: str) -> int | None:
        return next(
            (at for at, cell in enumerate(header.cells) if LISTS[name] & set(words(cell)[:1])), None
        )

    before, after, machine = find("from"), find("to"), find("machine")
    rest = [
        at for at, cell in enumerate(header.cells) if cell and at not in (before, after, machine)
    ]
    if before is None or after is None or before == after or len(rest) != 1:
        return None
    is_time = headings.mentions(header.cells[rest[0]], headings.TIME | LISTS["setup"])
    return (before, after, rest[0], machine) if is_time else None


def _listed(header: Row, rows: list[Row], machine: str, where: str) -> Iterator[Entry]:
    before, after, time, of_machine = _list_columns(header) or (0, 0, 0, None)
    for row in rows:
        cells = row.cells + [""] * len(header.cells)
        own = machine if of_machine is None else cells[of_machine]
        yield Entry(own, cells[before], cells[after], cells[time], f"{where}, row {row.number}")


def _matrices(rows: list[Row], machine: str, where: str, reading: Reading) -> Iterator[Entry]:
    """One below the other. Without any names, a matrix is in the order of the jobs."""
    shop, names, labels = reading.shop, [], 0
    is_bare = all(len(row.cells) == shop.n_jobs and all(map(is_amount, row.cells)) for row in rows)
    if is_bare and len(rows) not in (shop.n_jobs, shop.n_jobs * shop.n_machines):
        raise InputError(f"{len(rows)} rows of times are no table for {shop.n_jobs} jobs")
    for index, row in enumerate(rows):
        filled = [cell for cell in row.cells if cell]
        if is_bare:
            names, job = list(shop.job_names), shop.job_names[index % shop.n_jobs]
            machine = f"#{index // shop.n_jobs + 1}" if len(rows) > shop.n_jobs else machine
        elif len(filled) == 1 and (
            not names or _is_machine(filled[0], reading) or filled[0] not in names
        ):
            machine, names = filled[0] if _is_machine(filled[0], reading) or names else machine, []
            continue  # a title, which may name the machine
        elif (
            not names
            or row.cells[-len(names) :] == names
            or (_is_machine(row.cells[0], reading) and labels == 1)
        ):
            names, labels = _heading_names(row, rows[index + 1 : index + 3], reading)
            if labels == 1 and _is_machine(row.cells[0], reading) and len(row.cells) > len(names):
                machine = row.cells[0]
            continue
        else:
            job = row.cells[min(labels, len(row.cells)) - 1]
            machine = row.cells[0] or machine if labels == 2 else machine
        cells = row.cells[labels:]
        if len(cells) > len(names):
            raise InputError(f"row {row.number} has {len(cells)} times under {len(names)} names")
        for column, (after, cell) in enumerate(
            zip(names, cells + [""] * len(names), strict=False), labels + 1
        ):
            yield Entry(machine, job, after, cell, f"{where}, row {row.number}, column {column}")


def _heading_names(header: Row, below: list[Row], reading: Reading) -> tuple[list[str], int]:
    """The names of the next jobs, and how many columns of labels stand before their times."""
    first = below[0].cells if below else [""]
    if len(first) > 2 and _is_machine(first[0], reading) and first[1] in header.cells[2:]:
        return header.cells[2:], 2
    lacks_corner = len(header.cells) < max((len(row.cells) for row in below), default=0)
    return header.cells if lacks_corner else header.cells[1:], 1


def _is_machine(name: str, reading: Reading) -> bool:
    return spelling_key(name) in _machine_keys(reading) and not name.isdigit()


def _machine_keys(reading: Reading) -> dict[str, int]:
    """A machine headed "Mixing (min)" may also be called Mixing."""
    names = list(enumerate(reading.shop.machine_names))
    bare = {_BRACKETS.sub("", name): at for at, name in names if headings.unit_of(name)}
    keys = {spelling_key(name): at for name, at in bare.items() if name.strip()}
    return keys | {spelling_key(name): at for at, name in names}


def _number_of(name: str, reading: Reading) -> int | None:
    machines = range(reading.shop.n_machines)
    numbered = {f"{mark}{at + 1}": at for at in machines for mark in ("", "#", "m")}
    return (numbered | _machine_keys(reading)).get(spelling_key(name))


def _machine(name: str, reading: Reading) -> slice:
    if (at := _number_of(name, reading)) is None:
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
        remarks = reading.remarks
        remarks.warnings = [text for text in remarks.warnings if not text.startswith(place)]
        family = Part(place, "family", "the set-ups list its values")
        remarks.parts = [family if part.place == place else part for part in remarks.parts]
        remarks.notes.append(f"but {place} holds the families")
    return list(map(spelling_key, candidates[place]))


def _fill_gaps(table: np.ndarray, keys: list[str], reading: Reading) -> None:
    """Unless one is given, a family has no set-up within it, and a machine none at all."""
    for name, times in zip(reading.shop.machine_names, table, strict=True):
        if (times < 0).all():
            reading.remarks.warnings.append(
                f"no set-ups are given for the machine {name}, so it has none"
            )
            times[:] = 0
        np.fill_diagonal(times, np.maximum(times.diagonal(), 0))
        if len(gaps := np.argwhere(times < 0)):
            before, after = (keys[at] for at in gaps[0])
            raise InputError(
                f"no set-up is given from {before!r} to {after!r} on the machine {name}"
            )
