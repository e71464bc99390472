"""The bounds.csv beside a user's instance files."""

from decimal import Decimal
from pathlib import Path
from typing import get_args

from pfsp_bench.errors import InputError
from pfsp_bench.problem.rules import Flow, Objective
from pfsp_bench.problem.shop import Shop
from pfsp_bench.suites.catalogue import name_key
from pfsp_bench.suites.references import Bounds
from pfsp_bench.textfiles.cell_text import GROUPED
from pfsp_bench.textfiles.records import Record, read_records

BOUNDS_FILE = "bounds.csv"

_Key = tuple[str, str, str]  # a name, and any objective and flow


class BoundsFile:
    """A row is for the makespan with buffers, unless it has an `objective` or a `flow`."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._rows: dict[_Key, Record] = {}
        self._matched: set[str] = set()
        self._passed_over: list[str] = []
        for row in read_records(path, ["instance"]) if path.is_file() else ():
            if not {"best_known", "lower_bound"} & row.cells.keys():
                raise InputError(f"{path}: no column is named lower_bound or best_known")
            name = row.need("instance", str, "a name")
            key = (
                name_key(name),
                _choice(row, "objective", get_args(Objective)),
                _choice(row, "flow", get_args(Flow)),
            )
            if self._rows.setdefault(key, row) is not row:
                raise InputError(f"{row.place}: {name} is listed twice")

    def bounds(self, shop: Shop, file_name: str) -> Bounds | None:
        names = [name_key(shop.name), name_key(file_name)]
        self._matched.update(names)
        keys = [(name, shop.rules.objective, shop.rules.flow) for name in names]
        if row := next((self._rows[key] for key in keys if key in self._rows), None):
            return _checked_bounds(row, shop)
        if any((name, "makespan", "buffered") in self._rows for name in names):
            self._passed_over.append(shop.name)
        return None

    def warnings(self) -> list[str]:
        """After all files. A row for a file that the config does not list is no mistake."""
        found = []
        if self._rows:
            files = {
                name_key(name)
                for path in self._path.parent.iterdir()
                for name in (path.name, path.stem)
            }
            known = self._matched | files
            strays = [
                row.text("instance") for (name, *_), row in self._rows.items() if name not in known
            ]
            if strays:
                more = f" and {len(strays) - 5} more" if len(strays) > 5 else ""
                found.append(
                    f"{self._path}: no instance or file is named {', '.join(strays[:5])}{more}"
                )
        for (_, objective, flow), row in self._rows.items():
            if objective not in get_args(Objective) or flow not in get_args(Flow):
                found.append(
                    f"{row.place} is not used: we know no {objective} with the flow {flow}"
                )
        if self._passed_over:
            found.append(
                f"{self._path} is not used for {self._passed_over[0]}: its rows are for the plain "
                "makespan, unless it has the columns objective and flow"
            )
        return found


def _checked_bounds(row: Record, shop: Shop) -> Bounds:
    simple = shop.exact_value(shop.simple_bound)
    best, lower = (_bound(row, column, shop, simple) for column in ("best_known", "lower_bound"))
    for bound, kind in (simple, "a simple lower bound"), (lower, "its lower_bound"):
        if best is not None and bound is not None and best < bound:
            raise InputError(
                f"{row.place}: best_known of {shop.name} is {best}, below {kind} of {bound}"
            )
    return Bounds(None, best, lower, BOUNDS_FILE)


def _bound(row: Record, column: str, shop: Shop, simple: Decimal) -> Decimal | None:
    number = row.number(column)
    is_a_likely_decimal = shop.value_decimals and number is not None and 0 < simple < 10 * number
    if GROUPED.fullmatch(row.text(column)) and not is_a_likely_decimal:
        raise InputError(
            f"{row.place}: {column} {row.text(column)!r} could be a decimal or thousands; save it "
            "without thousands separators"
        )
    return number


def _choice(row: Record, column: str, choices: tuple[str, ...]) -> str:
    """In any case, and with or without spaces and hyphens. The first is the default."""
    text = row.text(column) or choices[0]
    by_letters = {_letters(each): each for each in choices}
    return by_letters.get(_letters(text), text)


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, text.casefold()))
