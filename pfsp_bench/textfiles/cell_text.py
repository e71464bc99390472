"""The text of one cell: a number, or text that a spreadsheet must not run."""

import re
import unicodedata
from decimal import Decimal

NUMBER = re.compile(r"[+-]?(?:\d{1,40}(?:[.,]\d{0,40})?|[.,]\d{1,40})(?:[eE][+-]?\d{1,2})?", re.A)
GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")  # a decimal, or thousands
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def parse_number(text: str) -> Decimal:
    """A number with a decimal point or a decimal comma."""
    if not NUMBER.fullmatch(text):
        raise ValueError(text)
    return Decimal(text.replace(",", "."))


def one_space(name: str) -> str:
    """In one Unicode form, with a plain space for each run of spaces of any kind."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def protect(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def unprotect(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
