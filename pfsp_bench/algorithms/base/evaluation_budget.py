"""A budget in evaluations: a number, or a formula such as "1000 n^2" or "500 n m"."""

import re
from fractions import Fraction
from typing import Any

from pfsp_bench.algorithms.base.algorithm import LARGEST, checked_number
from pfsp_bench.errors import InputError

_SIZE = re.compile(r"\*?([nm])(?:\^(\d))?")
_FORMULA = re.compile(rf"(\d{{1,18}}(?:\.\d{{1,9}})?(?:e\d\d?)?)?((?:{_SIZE.pattern})*)")
_SPELLINGS = {"**": "^", "²": "^2", "³": "^3", "·": "*", "\N{MULTIPLICATION SIGN}": "*", "_": ""}


def evaluations_for(budget: Any, n_jobs: int, n_machines: int) -> int:
    if not isinstance(budget, str):
        is_whole = isinstance(budget, float) and budget.is_integer()  # as 1e6 is
        count = int(budget) if is_whole else budget
        return int(checked_number("max_evaluations", count, int, 1, LARGEST))
    text = "".join(budget.lower().split())
    for spelling, plain in _SPELLINGS.items():
        text = text.replace(spelling, plain)
    match = _FORMULA.fullmatch(text)
    if not text or not match or not (product := Fraction(match[1] or 1)):
        raise InputError(
            f"max_evaluations is {budget!r}, but must be a number, or one times powers of n and m, "
            'such as "1000 n^2" or "500 n m"'
        )
    for size, power in _SIZE.findall(match[2]):
        product *= (n_jobs if size == "n" else n_machines) ** int(power or 1)
    return min(max(1, round(product)), LARGEST)
