"""One cell as a quantity: its number, and the unit that it states, if any."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from pfsp_bench.problem.calendar import SECONDS
from pfsp_bench.readers.tables.vocabulary import UNITS, words
from pfsp_bench.textfiles.cell_text import NUMBER, parse_number

_CLOCK = re.compile(
    r"(?:(\d{1,6}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,9})?))?"
    r"|(\d{1,6}) days?"  # as pandas writes a column of whole days
    # ISO 8601, as in PT26H
    r"|P(?:(\d{1,6})D)?T(?=\d)(?:(\d{1,9})H)?(?:(\d{1,9})M)?(?:(\d{1,9}(?:\.\d{1,9})?)S)?",
    re.A,
)
_BARE = re.compile(rf"{NUMBER.pattern}|\d{{1,18}}/[1-9]\d{{0,17}}", re.A)
_WITH_A_WORD = re.compile(rf"({_BARE.pattern})\s?([^\W\d_]+)\.?")
_HOURS_AND_MINUTES = re.compile(
    r"(\d{1,6}) ?(?:h|hrs?|hours?) ?(\d\d|\d(?= ?m))(?: ?m(?:ins?)?)?", re.A
)


class Quantity(NamedTuple):
    number: Decimal | Fraction
    unit: str | None = None
    is_clock: bool = False  # written as 1:30, so a duration or a time of day. It is in seconds

    def converted(self, bare_unit: str | None, unit: str | None) -> Decimal | Fraction:
        """Its number in `unit`. No amount of a file is converted anywhere else."""
        own = self.unit or bare_unit
        if not own or not unit or own == unit:
            return self.number
        return Fraction(self.number) * SECONDS[own] / SECONDS[unit]


def quantity(cell: str) -> Quantity | None:
    """Of "12", "0,5", "10/3", "1.5 h", "1h30" or "1:30:00". Anything else is none."""
    if _BARE.fullmatch(cell):
        return Quantity(_number(cell))
    if match := _CLOCK.fullmatch(cell):
        parts = (Fraction((part or "0").replace(",", ".")) for part in match.groups())
        sizes = 86_400, 3600, 60, 1, 86_400, 86_400, 3600, 60, 1
        seconds = sum((part * size for part, size in zip(parts, sizes, strict=True)), Fraction())
        return Quantity(seconds, "seconds", is_clock=True)
    if match := _HOURS_AND_MINUTES.fullmatch(cell):
        return Quantity(Decimal(60 * int(match[1]) + int(match[2])), "minutes")
    match = _WITH_A_WORD.fullmatch(cell)
    if match and match[1].isascii() and (unit := unit_word(match[2])):
        is_a_code = len(match[2]) == 1 and match[2].isupper()  # as in "3D"
        return None if is_a_code else Quantity(_number(match[1]), unit)
    return None


def is_amount(cell: str) -> bool:
    """Whether it could be a time."""
    return is_bare(cell) or quantity(cell) is not None


def is_bare(cell: str) -> bool:
    return _BARE.fullmatch(cell) is not None


def unit_word(text: str) -> str | None:
    """The unit of a text that is nothing else, as "h" and "[min]" are."""
    found = words(text)
    return UNITS.get(found[0]) if len(found) == 1 else None


def with_unit(cell: str, unit: str | None) -> str:
    """A bare number with a unit that stood beside it."""
    return f"{cell} {'d' if unit == 'days' else unit}" if unit and is_bare(cell) else cell


def _number(text: str) -> Decimal | Fraction:
    return Fraction(text) if "/" in text else parse_number(text)
