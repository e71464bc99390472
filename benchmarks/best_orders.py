"""Adds to results/best-orders.csv every stored run that beats a published value and the file.

Run as `python -m benchmarks.best_orders`. `make reference` does.
"""

import csv
from collections.abc import Iterator

from pfsp_bench.experiment.best_orders import BestOrder, published_value, read_best_orders
from pfsp_bench.experiment.folder.contents import read_contents
from pfsp_bench.resources import REFERENCE
from pfsp_bench.suites.catalogue import bundled_name, names

FILE = REFERENCE.parent / "best-orders.csv"


def stored_orders() -> Iterator[BestOrder]:
    """Those of our own algorithms that beat a published value."""
    for folder in sorted(REFERENCE.iterdir()):
        contents = read_contents(folder)
        for _, run in contents.placed_runs:
            name, record = bundled_name(run.instance), contents.manifest.instances[run.instance]
            if not name or run.value is None or contents.manifest.algorithms[run.algorithm].command:
                continue
            problem = name, record.objective, record.flow
            reference = published_value(*problem)
            if reference is not None and run.value < reference:
                source = f"configs/{folder.name}.toml", run.algorithm, run.seed
                yield BestOrder(*problem, run.value, reference, *source, run.order)


def kept_orders() -> list[BestOrder]:
    return [best for _, best in read_best_orders(FILE)] if FILE.exists() else []


def best_orders() -> list[BestOrder]:
    """One for each problem. An order stays when the runs that found it are replaced."""
    best_of: dict[object, BestOrder] = {}
    for best in sorted([*kept_orders(), *stored_orders()], key=lambda best: best.value):
        best_of.setdefault(best.problem, best)
    places = {name: place for place, name in enumerate(names())}
    return sorted(best_of.values(), key=lambda best: (*best.problem[1:], places[best.instance]))


if __name__ == "__main__":
    rows = best_orders()
    with FILE.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([BestOrder._fields, *rows])
    print(f"{FILE.name} has {len(rows)} orders.")
