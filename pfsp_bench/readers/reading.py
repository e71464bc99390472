"""What a reader gives back: a shop, and all that a user should know of how it was read."""

import warnings
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from pfsp_bench.errors import InputError, InputWarning
from pfsp_bench.problem.shop import Shop


class Part(NamedTuple):
    """A column or a row of a table."""

    place: str
    role: str
    reason: str


@dataclass
class Remarks:
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # doubts, and data that the answer ignores
    parts: list[Part] = field(default_factory=list)

    def add(self, other: "Remarks") -> None:
        self.notes += other.notes
        self.warnings += other.warnings
        self.parts += other.parts


@dataclass
class Reading:
    shop: Shop
    remarks: Remarks = field(default_factory=Remarks)
    # By its place, each column that could hold the families of a table of set-ups.
    groupings: dict[str, list[str]] = field(default_factory=dict)
    path: Path | None = None
    sheet: str = ""

    def change_rules(self, **changes: Any) -> None:
        self.shop = self.shop.changed(rules=replace(self.shop.rules, **changes))

    def warned(self) -> Shop:
        """The shop, after a Python warning for each of ours."""
        for text in self.remarks.warnings:
            warnings.warn(text, InputWarning, stacklevel=3)
        return self.shop

    def __str__(self) -> str:
        size = f"{self.shop.n_jobs} jobs x {self.shop.n_machines} machines"
        return "; ".join([size, *self.remarks.notes])


def job_shop(job: str, first_job: str) -> InputError:
    return InputError(
        f"{job} visits the machines in another order than {first_job}, "
        "so this is a job shop, not a flow shop"
    )


def distributed_shop(sign: str) -> InputError:
    return InputError(f"{sign}: distributed flow shops, with several factories, are not supported")


def hybrid_shop(sign: str) -> InputError:
    return InputError(f"{sign}: hybrid flow shops, with parallel machines, are not supported")
