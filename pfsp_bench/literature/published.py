"""Errors that other people have published. data/README.md credits the bundled ones."""

from decimal import Decimal
from functools import cache
from pathlib import Path

from msgspec import Struct, structs

from pfsp_bench.errors import InputError
from pfsp_bench.textfiles.cell_text import one_space
from pfsp_bench.textfiles.records import has_header, read_records

BUNDLED = "bundled"  # stands for their file

SOURCES = {
    "li-guo-tang": "Li, Guo and Tang, An Effective DE-EDA for Permutation Flow-shop Scheduling "
    "Problem, Table IV, which reprints HH from Wang and Zheng 2003",
    "eddaly": "Eddaly, Jarboui, Siarry and Rebai, An Estimation of Distribution Algorithm for "
    "Flowshop Scheduling with Limited Buffers, Table 2",
}


class Figure(Struct, omit_defaults=True):
    """Errors in percent. None was not published."""

    algorithm: str
    instance: str  # or, for the mean of a size class, all of its names with spaces between
    bre: float | None
    are: float | None
    wre: float | None
    source: str
    file: str = ""  # its name
    place: str = ""  # in it
    # The rest is known only of a table that was audited.
    reference: Decimal | None = None  # of the errors. Without it, they are over the experiment's
    problem: tuple[str, str] | None = None  # the objective and the flow
    is_class_mean: bool = False
    fault: str = ""  # why it is impossible
    doubts: tuple[str, ...] = ()

    @property
    def errors(self) -> tuple[float | None, ...]:
        return self.bre, self.are, self.wre


@cache
def bundled_figures() -> list[Figure]:
    figures = read_our_layout(Path(__file__).parent / "data" / "published.csv")
    return [structs.replace(figure, file=BUNDLED) for figure in figures]


def has_our_layout(text: str) -> bool:
    return any(has_header(text, ["algorithm", "instance", key]) for key in ("bre", "are", "wre"))


def read_our_layout(path: Path) -> list[Figure]:
    figures: dict[tuple[str, str], Figure] = {}
    for row in read_records(path, ["algorithm", "instance"]):
        key = row.need("algorithm", one_space, "a name"), row.need("instance", str, "a name")
        if key in figures:
            raise InputError(f"{row.place}: {key[0]} on {key[1]} is listed twice")
        errors = (row.number(column) for column in ("bre", "are", "wre"))
        bre, are, wre = (None if error is None else float(error) for error in errors)
        figures[key] = Figure(
            *key,
            bre,
            are,
            wre,
            one_space(row.text("source")) or path.name,
            path.name,
            row.place.rpartition(", ")[2],
        )
    return list(figures.values())


def updated(figures: list[Figure], fresh: list[Figure]) -> list[Figure]:
    """With one file's figures in place of those read from it before."""
    names, files = {each.algorithm for each in fresh}, {each.file for each in fresh} - {BUNDLED}
    # Release 1.0 did not record a figure's file.
    kept = [
        old for old in figures if old.file not in files and (old.file or old.algorithm not in names)
    ]
    return kept + fresh
