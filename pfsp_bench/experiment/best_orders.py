"""A file of orders that beat the bundled published values. docs/formats.md has its columns."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple, get_args

from pfsp_bench.errors import InputError
from pfsp_bench.problem.evaluation import value_ticks
from pfsp_bench.problem.orders import checked_order
from pfsp_bench.problem.rules import Flow, Objective
from pfsp_bench.suites import catalogue, references
from pfsp_bench.textfiles.cell_text import parse_number
from pfsp_bench.textfiles.records import Record, read_records


class BestOrder(NamedTuple):
    instance: str
    objective: Objective
    flow: Flow
    value: Decimal
    reference: Decimal
    config: str
    algorithm: str
    seed: int
    order: str

    @property
    def problem(self) -> tuple[str, Objective, Flow]:
        return self.instance, self.objective, self.flow


def published_value(instance: str, objective: str, flow: str) -> Decimal | None:
    """Where there is a C*, the bundled best known value is our own."""
    known = references.bounds(instance, objective, flow)
    return known.best_known if known.cstar is None else known.cstar


def holds_best_orders(path: Path) -> bool:
    """As against runs, or anything else."""
    try:
        header = next(read_records(path, ["config", "reference", "order"])).cells
    except (InputError, StopIteration):
        return False
    return "stop_reason" not in header


def read_best_orders(path: Path) -> Iterator[tuple[str, BestOrder]]:
    """Each with its place in the file."""
    for row in read_records(path, BestOrder._fields):
        yield row.place, _best_order(row)


def fault_of(best: BestOrder) -> str | None:
    """Why the row is not what the file claims, if it is not."""
    published = published_value(*best.problem)
    if published != best.reference:
        return f"the bundled reference is {published}, not {best.reference}"
    shop = catalogue.bundled(best.instance).asked(best.objective, best.flow)
    try:
        order = checked_order(list(map(int, best.order.split())), shop.n_jobs, first=1)
    except (InputError, ValueError) as error:
        return str(error)
    if (value := shop.exact_value(value_ticks(shop, order))) != best.value:
        return f"the order gives {value}, not {best.value}"
    if value >= best.reference:
        return f"{value} does not beat {best.reference}"
    return None


def _best_order(row: Record) -> BestOrder:
    def bundled(text: str) -> str:
        if not (name := catalogue.bundled_name(text)):
            raise ValueError(text)
        return name

    objectives, flows = get_args(Objective), get_args(Flow)
    return BestOrder(
        row.need("instance", bundled, "a bundled instance"),
        row.need("objective", lambda text: objectives[objectives.index(text)], "an objective"),
        row.need("flow", lambda text: flows[flows.index(text)], "a flow"),
        row.need("value", parse_number, "a number"),
        row.need("reference", parse_number, "a number"),
        row.need("config", str, "a name"),
        row.need("algorithm", str, "a label"),
        row.need("seed", int, "a whole number"),
        row.need("order", str, "a list of job numbers"),
    )
