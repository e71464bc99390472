"""Calendar times in a table, as amounts of time since a start."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from fractions import Fraction

from pfsp_bench.errors import InputError
from pfsp_bench.problem.calendar import SECONDS
from pfsp_bench.readers.cells import DATE

_CLOCK = re.compile(r"(?:[ T,]+(\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)?)?", re.I | re.A)


def read_start(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        raise InputError(
            f"--start-date {text}: write it as 2027-01-31 or 2027-01-31T06:00"
        ) from None


def is_date(cell: str) -> bool:
    return DATE.fullmatch(re.sub(r"(?<=\d)T", " ", cell)) is not None


def are_day_numbers(numbers: list[int]) -> bool:
    """As spreadsheets count them: close together, in the years 2015 to 2050."""
    return min(numbers) >= 42_005 and max(numbers) <= min(55_153, min(numbers) + 400)


def since(
    cells: Sequence[str], place: Callable[[int], str], start: datetime, unit: str, order: str | None
) -> list[Fraction | None]:
    """None for an empty cell. A date without a time of day is that day's 00:00."""
    matches = [DATE.fullmatch(re.sub(r"(?<=\d)T", " ", cell)) for cell in cells]
    order = order or _date_order([match for match in matches if match], place(0))
    amounts: list[Fraction | None] = []
    for index, (cell, match) in enumerate(zip(cells, matches, strict=True)):
        try:
            elapsed = _moment(match, order) - start if cell else None
        except ValueError:
            raise InputError(f"{place(index)}: {cell[:40]!r} is not a date") from None
        amounts.append(
            None if elapsed is None else Fraction(elapsed // timedelta(seconds=1), SECONDS[unit])
        )
    return amounts


def _date_order(matches: list[re.Match[str]], place: str) -> str:
    unclear = [match for match in matches if len(match[1]) < 4 and match[1] != match[3]]
    if not unclear or any(match[2] == "." or int(match[1]) > 12 for match in unclear):
        return "dmy"
    if any(int(match[3]) > 12 for match in unclear):
        return "mdy"
    raise InputError(
        f"{place}: in {unclear[0][0]}, the day or the month could come first: "
        "give --date-order dmy or --date-order mdy"
    )


def _moment(match: re.Match[str] | None, order: str) -> datetime:
    clock = match and _CLOCK.fullmatch(match[5])
    if not match or not clock:
        raise ValueError
    numbers = int(match[1]), int(match[3]), int(match[4])
    parts = dict(zip("ymd" if len(match[1]) == 4 else order, numbers, strict=True))
    hour, minute, second = (int(part or 0) for part in clock.groups()[:3])
    if clock[4]:
        hour = hour % 12 + (12 if clock[4].lower() == "pm" else 0)
    year = parts["y"] + (2000 if parts["y"] < 100 else 0)
    return datetime(year, parts["m"], parts["d"], hour, minute, second)
