"""The bundled benchmark instances and what is known of their optima. See data/README.md."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path

import numpy as np

from pfsp_bench.problem.shop import Ints, Shop
from pfsp_bench.textfiles.records import Record, read_records

DATA = Path(__file__).parent / "data"

SUITES = {
    "car": [f"car{k}" for k in range(1, 9)],
    "rec": [f"rec{k:02}" for k in range(1, 42, 2)],
    "hel": ["hel1", "hel2"],
    "taillard": [f"ta{k:03}" for k in range(1, 121)],
}
NAMES = [name for names in SUITES.values() for name in names]


@dataclass(frozen=True)
class Bounds:
    """Three different things. `cstar` is only a custom of the literature, and can be beaten."""

    cstar: Decimal | None = None
    best_known: Decimal | None = None
    lower_bound: Decimal | None = None
    source: str = ""


@cache
def name_key(name: str) -> str:
    """Names are the same if they differ only in case and leading zeros."""
    return re.sub(r"(?<!\d)0+(?=\d)", "", name.strip().casefold())


_BY_KEY = {name_key(name): name for name in NAMES}


def bundled_name(name: str) -> str | None:
    return _BY_KEY.get(name_key(name))


@cache
def bundled(name: str) -> Shop:
    if name in _table("taillard.csv"):
        row = _table("taillard.csv")[name]
        times = taillard_times(*(int(row.text(key)) for key in ("seed", "jobs", "machines")))
    else:
        rows = (DATA / f"{name}.txt").read_text().splitlines()[1:]
        times = np.array([row.split() for row in rows], np.int64)
    return Shop(times, name=name)


def taillard_times(seed: int, n_jobs: int, n_machines: int) -> Ints:
    """Taillard's generator (1993), which draws machine by machine."""
    modulus, times = 2**31 - 1, []
    for _ in range(n_jobs * n_machines):
        seed = seed * 16807 % modulus
        times.append(1 + seed * 99 // modulus)
    return np.array(times, np.int64).reshape(n_machines, n_jobs).T


def size(name: str) -> tuple[int, int]:
    row = _row(name)
    return int(row.text("jobs")), int(row.text("machines"))


def bounds(name: str) -> Bounds:
    row = _row(name)
    cstar, best, lower = map(row.number, ("cstar", "best_known", "lower_bound"))
    return Bounds(cstar, best, lower, row.text("source") or "Taillard's best_lb_up.txt, mid-2026")


def identify(shop: Shop) -> str | None:
    """The name of the bundled instance with exactly these times."""
    for name in NAMES:
        if size(name) == shop.ticks.shape:
            checksum = _row(name).text("sha256") or bundled(name).checksum
            if checksum == shop.checksum:
                return name
    return None


def _row(name: str) -> Record:
    return _table("taillard.csv" if name.startswith("ta") else "or-library.csv")[name]


@cache
def _table(file: str) -> dict[str, Record]:
    return {row.text("instance"): row for row in read_records(DATA / file, ["instance"])}
