"""What `solve`, `evaluate` and `show` print: in the user's names and units, with jobs from 1."""

import math
import re
from dataclasses import replace
from decimal import Decimal
from typing import Any

from pfsp_bench.algorithms.base.solution import Solution
from pfsp_bench.problem.evaluation import lateness, makespan_ticks, value_ticks
from pfsp_bench.problem.rules import NOUNS
from pfsp_bench.problem.shop import Shop
from pfsp_bench.problem.units import plain
from pfsp_bench.wording import counted, listed

_MOST_LISTED = 30  # late jobs
_TELLING_GAP = 100  # percent
_BY_MACHINE = {"setups": "set-up", "first_setups": "first set-up"}


def order_data(shop: Shop, order: list[int]) -> dict[str, Any]:
    data: dict[str, Any] = {
        "instance": shop.name,
        "objective": shop.rules.objective,
        "flow": shop.rules.flow,
        "value": shop.exact_value(value_ticks(shop, order)),
        "makespan": shop.exact(makespan_ticks(shop, order)),
        "order": [job + 1 for job in order],
        "job_names": [shop.job_names[job] for job in order],
    }
    data |= unit_data(shop)
    if shop.calendar and (end := shop.calendar.moment(data["makespan"], is_end=True)):
        data["finished"] = end.isoformat()
    if shop.rules.due:
        late = {job: by for job, by in lateness(shop, order).items() if by > 0}
        data["late_jobs"] = [
            {"job": shop.job_names[job], "late_by": by} for job, by in late.items()
        ]
    return data


def unit_data(shop: Shop) -> dict[str, Any]:
    if not (calendar := shop.calendar):
        return {}
    return {"unit": calendar.unit} | ({"working_time": True} if calendar.hours else {})


def solution_data(
    shop: Shop, solution: Solution, head: list[int], as_listed: list[int] | None
) -> dict[str, Any]:
    data = order_data(shop, solution.order)
    if head:
        data["first"] = [job + 1 for job in head]
    if as_listed:
        before = order_data(shop, as_listed)
        data["as_listed"] = {
            key: before[key] for key in ("value", "makespan", "late_jobs") if key in before
        }
    return data | {
        "lower_bound": shop.exact_value(solution.lower_bound),
        "gap": solution.gap if math.isfinite(solution.gap) else None,
        "optimal": solution.optimal,
        "cpu_seconds": round(solution.cpu_seconds, 6),
        "iterations": solution.iterations,
        "evaluations": solution.evaluations,
        "stop_reason": solution.stop_reason,
        "repeatable": solution.repeatable,
    }


def solution_text(shop: Shop, data: dict[str, Any]) -> str:
    """Of what `solution_data` gives, with the algorithm's name."""
    objective = shop.rules.objective
    names = data["job_names"]
    separator = ", " if any(re.search(r"\W", name) for name in names) else " "
    quoted = ('"{}"'.format(name.replace('"', '""')) if "," in name else name for name in names)
    lines = {"Order": separator.join(quoted)}
    if head := data.get("first"):
        fixed = "job" if len(head) == 1 else f"{len(head)} jobs"
        lines["Fixed"] = f"the first {fixed}. The bound is for the orders that begin so"
    if not shop.is_plain:
        lines["Minimised"] = shop.rules.describe()
    lines[NOUNS[objective].capitalize()] = f"{time_text(shop, data['value'])} ({_verdict(data)})"
    lines["Lower bound"] = time_text(shop, data["lower_bound"])
    if objective != "makespan":
        lines["Makespan"] = time_text(shop, data["makespan"])
    if "finished" in data:
        lines["Finished"] = data["finished"][:16].replace("T", " ")
    if shop.rules.due:
        lines["Late jobs"] = late_text(shop, data)
    if "as_listed" in data:
        lines["Gain"] = _gain_text(shop, data, data["as_listed"])
    if data.get("working_time"):
        lines["Counted in"] = "working time: closed hours and days are left out of all values"
    lines["Search"] = (
        f"{data['algorithm']}, {data['cpu_seconds']:.2f} CPU seconds, "
        f"stop reason: {data['stop_reason']}"
    )
    return "\n".join(f"{label:13}{text}" for label, text in lines.items())


def late_text(shop: Shop, data: dict[str, Any]) -> str:
    late = data["late_jobs"]
    if not late:
        return "none"
    shown = [f"{each['job']} by {time_text(shop, each['late_by'])}" for each in late[:_MOST_LISTED]]
    if len(late) > _MOST_LISTED:
        shown.append("and more, which --json and --schedule list")
    text = f"{len(late)} of {shop.n_jobs}: {', '.join(shown)}"
    return (
        text
        if shop.rules.objective == "tardiness"
        else f"{text}. To keep due dates: --objective tardiness"
    )


def _gain_text(shop: Shop, now: dict[str, Any], before: dict[str, Any]) -> str:
    """As in "3.5 hours shorter and 2 fewer late jobs than as listed". A loss is said too."""
    changes = []
    if shop.rules.objective != "makespan" and (gain := before["value"] - now["value"]):
        noun = NOUNS[shop.rules.objective]
        changes.append(
            f"{time_text(shop, plain(abs(gain)))} {'less' if gain > 0 else 'more'} {noun}"
        )
    if gain := before["makespan"] - now["makespan"]:
        changes.append(f"{time_text(shop, plain(abs(gain)))} {'shorter' if gain > 0 else 'longer'}")
    if gain := len(before.get("late_jobs", ())) - len(now.get("late_jobs", ())):
        changes.append(counted(abs(gain), f"{'fewer' if gain > 0 else 'more'} late job"))
    return f"{listed(changes)} than as listed" if changes else "none: the listed order is as good"


def time_text(shop: Shop, amount: Decimal, *, with_unit: bool = True) -> str:
    if not (calendar := shop.calendar):
        return f"{amount:f}"
    if calendar.has_durations:
        return calendar.duration_text(amount)
    unit = calendar.unit.removesuffix("s") if amount == 1 else calendar.unit
    return f"{amount:f} {unit}" if with_unit else f"{amount:f}"


def unit_text(shop: Shop) -> str:
    assert shop.calendar
    unit = "hours:minutes:seconds" if shop.calendar.has_durations else shop.calendar.unit
    return unit + (" of working time" if shop.calendar.hours else "")


def instance_text(shop: Shop, parts: list[tuple[str, str, str]]) -> str:
    """`parts` are the place, role and reason of each column or row of its table."""
    from pfsp_bench.report.tables.model import Table

    rules, title = shop.rules, f"{shop.name}: {shop.n_jobs} jobs x {shop.n_machines} machines"
    if not shop.is_plain:
        title += f", for {rules.describe()}"
    if shop.calendar:
        title += f", in {shop.calendar.unit}"
    headings, rows = ["Job", *shop.machine_names], shop.given.exact()
    exact = replace(rules, setups=None) if rules.setups and rules.setups.ticks.ndim == 3 else rules
    lists = exact.exact()  # without set-ups between jobs: they are too many, and in the JSON
    ready = lists.pop("ready", None)
    for name, values in lists.items():
        noun = _BY_MACHINE.get(name)
        headings += [f"[{noun} {each}]" for each in shop.machine_names] if noun else [f"[{name}]"]
        for row, own in zip(rows, values, strict=True):
            row += own if noun else ["none" if own is None else own]
    named = [[name, *row] for name, row in zip(shop.job_names, rows, strict=True)]
    tables = [Table("times", title, headings, named)]
    if ready:
        tables.append(Table("ready", "First free at", list(shop.machine_names), [ready]))
    if parts:
        tables.append(
            Table("roles", "How it was read", ["Part", "Role", "Reason"], list(map(list, parts)))
        )
    return "\n".join(table.terminal() for table in tables).rstrip()


def _verdict(data: dict[str, Any]) -> str:
    if data["optimal"]:
        return "proven optimal"
    if data["gap"] is None or data["gap"] > _TELLING_GAP:
        return "not proven optimal: the lower bound is too low to tell how good that is"
    return f"at most {math.ceil(data['gap'] * 100) / 100:.2f}% above the optimum"
