"""Dates and times of day, as people and spreadsheets write them."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from pfsp_bench.errors import InputError
from pfsp_bench.readers.amounts import Series
from pfsp_bench.readers.cells import DATE, is_number
from pfsp_bench.readers.tables.vocabulary import MONTHS, words
from pfsp_bench.textfiles.cell_text import parse_number

_TIME = re.compile(
    r"(\d{1,2})(?::([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?|(?= ?[ap]m)) ?([ap]m)?", re.I | re.A
)
_NAMED = re.compile(
    r"(?:[^\W\d]+\.?,? )??"  # a weekday
    r"(?:(?P<day>\d\d?)(?:st|nd|rd|th|\.)?[ -](?P<month>[^\W\d]+)\.?"
    r"|(?P<month_first>[^\W\d]+)\.? (?P<then_day>\d\d?)(?:st|nd|rd|th)?)"
    r",?[ -](?P<year>\d{4}|\d\d)(?![\d:])(?P<rest>.*)"
)
_NEAR = timedelta(days=-90), timedelta(days=366)  # the start, for a year of two digits


class _Written(NamedTuple):
    numbers: tuple[int, int, int]
    orders: tuple[str, ...]  # in which they can be meant, such as "dmy"
    rest: str


def read_start(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        raise InputError(
            f"--start-date {text}: write it as 2027-01-31 or 2027-01-31T06:00"
        ) from None


def time_of_day(text: str) -> timedelta | None:
    """From 0:00 to 24:00."""
    if not (match := _TIME.fullmatch(text.strip())):
        return None
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    if match[4]:
        hour = hour % 12 + (12 if match[4].lower() == "pm" else 0)
    found = timedelta(hours=hour, minutes=minute, seconds=second)
    return found if found <= timedelta(days=1) else None


def is_date(cell: str) -> bool:
    return _written(cell) is not None


def lacks_time(cell: str) -> bool:
    return (written := _written(cell)) is not None and not written.rest


def are_day_numbers(cells: Sequence[str]) -> bool:
    """As spreadsheets count them: close together, in the years 2015 to 2050."""
    numbers = [parse_number(cell) if is_number(cell) else 0 for cell in cells] or [0]
    return min(numbers) >= 42_005 and max(numbers) <= min(55_153, min(numbers) + 400)


def read_dates(
    series: Series, start: datetime, order: str | None, usual_time: timedelta
) -> dict[str, datetime]:
    """Of each cell that is not empty. A date without a time of day gets the usual one."""
    written = {cell: _written(cell) for cell in series.cells if cell}
    readings = [
        {cell: _moment(each, wanted, usual_time) for cell, each in written.items()}
        for wanted in ([order] if order else _orders(written.values()))
    ]
    valid = [{cell: at for cell, at in each.items() if at} for each in readings]
    if not (whole := [each for each in valid if len(each) == len(written)]):
        best = max(valid, key=len)
        cell = next(cell for cell in written if cell not in best)
        raise InputError(f"{series.where(cell)}: {cell[:40]!r} is not a date")
    if any(each and len(each.orders) > 1 and "ymd" in each.orders for each in written.values()):
        near = [d for d in whole if all(_NEAR[0] <= at - start <= _NEAR[1] for at in d.values())]
        whole = near or whole
    first, *others = whole
    if unclear := [cell for cell in first for other in others if other[cell] != first[cell]]:
        raise InputError(
            f"{series.where(unclear[0])}: {unclear[0]} can be read in several ways: give "
            "--date-order dmy, mdy or ymd, for the order of day, month and year"
        )
    return first


def _orders(written: Iterable[_Written | None]) -> list[str]:
    unclear = [each.orders for each in written if each and each.orders != ("ymd",)]
    return [order for order in ("dmy", "mdy", "ymd") if all(order in each for each in unclear)]


def _written(cell: str) -> _Written | None:
    if match := DATE.fullmatch(re.sub(r"(?<=\d)T", " ", cell)):
        orders: tuple[str, ...] = ("dmy",) if match[2] == "." else ("dmy", "mdy")
        if len(match[1]) == 4:
            orders = ("ymd",)
        elif len(match[1]) == 2 and len(match[4]) <= 2:
            orders += ("ymd",)
        return _Written((int(match[1]), int(match[3]), int(match[4])), orders, match[5])
    match = _NAMED.fullmatch(cell[:80])
    if match and (month := MONTHS.get("".join(words(match["month"] or match["month_first"])))):
        day = int(match["day"] or match["then_day"])
        return _Written((int(match["year"]), month, day), ("ymd",), match["rest"])
    return None


def _moment(written: _Written | None, order: str, usual_time: timedelta) -> datetime | None:
    if not written:
        return None
    is_fixed = written.orders == ("ymd",)
    parts = dict(zip("ymd" if is_fixed else order, written.numbers, strict=True))
    time = time_of_day(written.rest.lstrip(" ,")) if written.rest else usual_time
    with suppress(ValueError, OverflowError):
        day = datetime(parts["y"] + (2000 if parts["y"] < 100 else 0), parts["m"], parts["d"])
        return None if time is None else day + time
    return None
