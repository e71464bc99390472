"""Exact decimal times. Searches count in ticks: whole multiples of the finest decimal place."""

from collections.abc import Iterable
from decimal import Context, Decimal

MAX_TOTAL_TICKS = 2**62 - 1

_EXACT = Context(prec=200)
_SPREADSHEET = Context(prec=15)


def denoise(number: Decimal) -> Decimal:
    """Undo the noise of binary arithmetic: 0.30000000000000004 is 0.3. Real digits are kept."""
    shown = number.normalize(_SPREADSHEET)
    is_noise = len(shown.as_tuple().digits) <= 12 and number != number.to_integral_value()
    return shown if is_noise else number


def decimal_places(number: Decimal) -> int:
    return max(0, -int(number.normalize(_EXACT).as_tuple().exponent))


def to_ticks(number: Decimal, decimals: int) -> int:
    """The whole ticks in a number, rounded towards zero."""
    return int(number.scaleb(decimals, _EXACT))


def from_ticks(ticks: int, decimals: int) -> Decimal:
    """The exact number, without trailing zeros after its point."""
    return plain(Decimal(ticks).scaleb(-decimals, _EXACT)) if decimals else Decimal(ticks)


def plain(number: Decimal) -> Decimal:
    return Decimal(f"{number.normalize(_EXACT):f}")


def common_ticks(numbers: Iterable[Decimal]) -> tuple[list[int], int]:
    """The numbers in ticks, and how many decimal places a tick has."""
    cleaned = [denoise(number) for number in numbers]
    decimals = max(map(decimal_places, cleaned), default=0)
    return [to_ticks(number, decimals) for number in cleaned], decimals
