"""Weighs the evidence that each numeric line is a machine.

A line that is unlike the others in two ways stops the reading, as does a stranger among numbered
machines. One that only lacks evidence is kept, with a warning that names it.
"""

import re
from collections import Counter
from statistics import median

from pfsp_bench.errors import InputError
from pfsp_bench.readers.cells import is_a_permutation, is_number, spelling_key
from pfsp_bench.readers.remarks import Remarks
from pfsp_bench.readers.tables import headings
from pfsp_bench.readers.tables.lines import Line, Role, as_option
from pfsp_bench.readers.tables.vocabulary import UNITS, words
from pfsp_bench.textfiles.cell_text import parse_number

_OTHER_SCALE = 5  # times the other lines' typical value, or one over that


def doubt_machines(lines: list[Line], option: str, remarks: Remarks, *, may_stop: bool) -> None:
    """`option` is the one that names the machines."""
    machines = [line for line in lines if line.role == Role.MACHINE]
    for line in machines:
        line.reason = _evidence(line, machines)
    known = [line for line in machines if line.reason]
    numbered = sum(headings.member_of(line.name) == "machines" for line in machines)
    typical = {line: _typical(line) for line in machines}
    usual = median([typical[line] for line in known or machines] or [0])

    doubted = []
    for line in machines:
        is_odd_scale = len(machines) > 2 and _is_far(typical[line], usual)
        if line.reason or not line.name:
            if not line.name and is_odd_scale:
                doubted.append(line)
            line.reason = line.reason or "it holds numbers"
            continue
        signs = {
            "its heading suggests something else": headings.hinted_meaning(line.name),
            "its heading is unlike the others": len(known) >= max(2, len(machines) / 2),
            "its numbers are unlike the others": is_odd_scale,
            "it stands apart from them": bool(known) and _is_apart(line, known, lines),
        }
        found = [sign for sign, holds in signs.items() if holds]
        is_stranger = headings.hinted_meaning(line.name) or numbered >= 2 or len(found) > 1
        is_excused = headings.is_like_a_process(line.name) and not headings.hinted_meaning(
            line.name
        )
        if may_stop and is_stranger and not is_excused:
            raise _stop(line, machines, found, option)
        line.reason = "it holds numbers, though nothing else says so"
        doubted.append(line)
    if doubted:
        places = ", ".join(line.place for line in doubted)
        remarks.warnings.append(
            f"taken for machines, though nothing clearly says so: {places}. If that is right, "
            f"{option} {as_option(machines)} confirms it; if not, see --ignore, --rows and "
            "roles such as --due"
        )
    _warn_of_repeats(machines, remarks)
    if (
        not machines[-1].name
        and len(machines[-1].cells) > 3
        and is_a_permutation(machines[-1].cells)
    ):
        remarks.warnings.append(
            f"{machines[-1].place} has each job's number once. If it is an order and no machine, "
            f"give --ignore {machines[-1].number}"
        )


def _evidence(line: Line, machines: list[Line]) -> str:
    """Why it is a machine, if anything says so."""
    name = line.name
    if headings.member_of(name) == "machines" or is_number(name):
        return "a numbered heading"
    if not name or headings.hinted_meaning(name):
        return ""
    near = machines[:30]
    if headings.is_process(name) and not headings.series([each.name for each in near]):
        return "it names an operation"
    if set(words(name)) <= headings.MACHINE | headings.TIME and len(name) > 1:
        return "its heading"
    if _marks(name) & _common_marks(near):
        return "its heading is like the others"
    return ""


def _marks(name: str) -> set[str]:
    """What a heading can have in common with its neighbours'."""
    if len(name) == 1:
        return {"a letter"}
    found = words(name)
    marks = {word for word in found if word in headings.TIME | headings.MACHINE or word in UNITS}
    if re.search(r"\d|[IVX]+$", name) and len(found) <= 3:
        marks.add(re.sub(r"\d+|[IVX]+$", "#", name.casefold() if name[-1].isdigit() else name))
    return marks


def _common_marks(machines: list[Line]) -> set[str]:
    counts = Counter(mark for line in machines for mark in _marks(line.name))
    return {mark for mark, count in counts.items() if count >= max(2, len(machines) / 2)}


def _typical(line: Line) -> float:
    numbers = [float(parse_number(cell)) for cell in line.sample[:50] if is_number(cell)]
    return median([number for number in numbers if number] or [0])


def _is_far(value: float, usual: float) -> bool:
    return value > 0 and usual > 0 and not 1 / _OTHER_SCALE < value / usual < _OTHER_SCALE


def _is_apart(line: Line, known: list[Line], lines: list[Line]) -> bool:
    """Whether an empty line, or one with another role, parts it from the known machines."""
    nearest = min(known, key=lambda each: abs(each.number - line.number))
    low, high = sorted((nearest.number, line.number))
    between = [each for each in lines if low < each.number < high]
    return sum(each.role in (Role.MACHINE, Role.SETUP) for each in between) < high - low - 1


def _stop(line: Line, machines: list[Line], signs: list[str], option: str) -> InputError:
    others = [each for each in machines if each is not line]
    return InputError(
        f"cannot tell whether {line.place} is a machine: "
        f"{' and '.join(signs) or 'it is not numbered'}. "
        f"If it is, give {option} {as_option(machines)}. If not, give "
        + (f"{option} {as_option(others)}, or " if others else "")
        + f"--ignore {line.number}, or its role, as in --due {line.number}"
    )


def _warn_of_repeats(machines: list[Line], remarks: Remarks) -> None:
    counts = Counter(spelling_key(line.name) for line in machines if line.name)
    repeated = [line for line in machines if counts[spelling_key(line.name)] > 1]
    if repeated and len(counts) > 1:
        places = " and ".join(line.place for line in repeated[:4])
        remarks.warnings.append(f"{places} have one heading, but are taken for separate machines")
