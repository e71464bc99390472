"""Errors that other people have published. data/README.md credits the bundled ones."""

from pathlib import Path

from msgspec import Struct

from pfsp_bench.errors import InputError
from pfsp_bench.textfiles.cells import one_space
from pfsp_bench.textfiles.records import read_records

BUNDLED = Path(__file__).parent / "data" / "published.csv"

SOURCES = {
    "li-guo-tang": "Li, Guo and Tang, An Effective DE-EDA for Permutation Flow-shop Scheduling "
    "Problem, Table IV, which reprints HH from Wang and Zheng 2003",
    "eddaly": "Eddaly, Jarboui, Siarry and Rebai, An Estimation of Distribution Algorithm for "
    "Flowshop Scheduling with Limited Buffers, Table 2",
}


class Figure(Struct):
    """In percent over the instance's reference. None was not published."""

    algorithm: str
    instance: str
    bre: float | None
    are: float | None
    wre: float | None
    source: str
    file: str = ""  # the name of the CSV file

    @property
    def errors(self) -> tuple[float | None, ...]:
        return self.bre, self.are, self.wre


def read_published(path: Path) -> list[Figure]:
    figures: dict[tuple[str, str], Figure] = {}
    for row in read_records(path, ["algorithm", "instance"]):
        if not {"bre", "are", "wre"} & row.cells.keys():
            raise InputError(f"{path}: no column is named bre, are or wre")
        key = row.need("algorithm", one_space, "a name"), row.need("instance", str, "a name")
        if key in figures:
            raise InputError(f"{row.place}: {key[0]} on {key[1]} is listed twice")
        errors = (row.number(column) for column in ("bre", "are", "wre"))
        bre, are, wre = (None if error is None else float(error) for error in errors)
        figures[key] = Figure(
            *key, bre, are, wre, one_space(row.text("source")) or path.name, path.name
        )
    return list(figures.values())


def updated(figures: list[Figure], path: Path) -> list[Figure]:
    """With the file's figures in place of those read from it before."""
    fresh = read_published(path)
    names = {figure.algorithm for figure in fresh}
    # Release 1.0 did not record a figure's file.
    kept = [
        old for old in figures if old.file != path.name and (old.file or old.algorithm not in names)
    ]
    return kept + fresh
