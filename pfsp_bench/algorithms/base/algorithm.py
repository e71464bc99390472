"""What an algorithm is: a frozen dataclass of checked parameters, with a `search` method."""

import math
import numbers
from abc import ABC, abstractmethod
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar, TypeVar

from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.errors import InputError, unknown
from pfsp_bench.problem.shop import Shop

T = TypeVar("T")

LARGEST = 2**63 - 1
MOST_WORKERS = 256


def parameter(default: T, meaning: str, *, within: tuple[Any, ...]) -> T:
    """`within` is the choices of a text or a flag, or the lowest and highest value of a number."""
    return field(default=default, metadata={"meaning": meaning, "within": within})


def checked_number(name: str, value: Any, kind: type, low: float, high: float) -> Any:
    if kind is int and isinstance(value, float) and value == high == math.inf:
        return value
    wanted: Any = (kind, numbers.Integral if kind is int else numbers.Real)
    if isinstance(value, bool) or not isinstance(value, wanted) or not low <= value <= high:
        what = "a whole number" if kind is int else "a number"
        most = "" if high == math.inf else f" to {'2^63 - 1' if high == LARGEST else high}"
        raise InputError(f"{name} must be {what} from {low}{most}, not {value!r}")
    return kind(value)


@dataclass(frozen=True)
class Algorithm(ABC):
    """The first line of a subclass's docstring describes it in `list algorithms`."""

    ends_by_itself: ClassVar[bool] = True  # if not, it gets a time limit when it is given no limit
    takes_start: ClassVar[bool] = True  # all but the constructive rules do
    counts_evaluations: ClassVar[bool] = False  # it prices orders one by one, and counts each
    takes_rules: ClassVar[bool] = False  # if not, it solves only the plain makespan

    def __post_init__(self) -> None:
        for each in fields(self):
            value, within = getattr(self, each.name), each.metadata.get("within")
            if within and each.type in (int, float):
                object.__setattr__(
                    self, each.name, checked_number(each.name, value, each.type, *within)
                )
            elif within and (type(value) is not each.type or value not in within):
                raise unknown(f"value of {each.name}", str(value), (str(v).lower() for v in within))

    @property
    def cores(self) -> int:
        return 1

    @property
    def needs_a_limit(self) -> bool:
        return not self.ends_by_itself

    def check_counts_evaluations(self) -> None:
        if not self.counts_evaluations:
            raise InputError(
                "this algorithm cannot take max_evaluations, since it does not price whole orders "
                "one by one: give it a time limit. Those that can are sa, ga, hh-rebuilt, cds, ra "
                "and palmer"
            )

    def check_fits(self, shop: Shop) -> None:
        if not (shop.is_plain or self.takes_rules):
            raise InputError(
                f"this algorithm minimises only the plain makespan, not {shop.rules.describe()}: "
                "use auto, ig, neh, ls or exact"
            )

    @abstractmethod
    def search(
        self, shop: Shop, monitor: SearchMonitor, seed: int, start: list[int] | None
    ) -> None:
        """Give orders to the monitor, until it raises Stop or there is no more to do."""
