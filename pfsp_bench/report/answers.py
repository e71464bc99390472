"""What `solve`, `evaluate` and `show` print: in the user's names and units, with jobs from 1."""

import math
import re
from typing import TYPE_CHECKING, Any

from pfsp_bench.problem import Instance, makespan_ticks

if TYPE_CHECKING:
    from pfsp_bench.algorithms.result import Result


def order_data(instance: Instance, order: list[int]) -> dict[str, Any]:
    return {
        "instance": instance.name,
        "makespan": instance._exact(makespan_ticks(instance, order)),
        "order": [job + 1 for job in order],
        "job_names": [instance.job_names[job] for job in order],
    }


def solution_data(instance: Instance, result: "Result") -> dict[str, Any]:
    return order_data(instance, result.order.tolist()) | {
        "lower_bound": instance._exact(result._bound_ticks),
        "gap": result.gap,
        "optimal": result.optimal,
        "cpu_seconds": round(result.cpu_seconds, 6),
        "iterations": result.iterations,
        "stop_reason": result.stop_reason,
        "repeatable": result.repeatable,
    }


def solution_text(instance: Instance, result: "Result", algorithm: str) -> str:
    data = solution_data(instance, result)
    names = data["job_names"]
    separator = ", " if any(re.search(r"\W", name) for name in names) else " "
    quoted = ('"{}"'.format(name.replace('"', '""')) if "," in name else name for name in names)
    at_most = math.ceil(result.gap * 100) / 100
    verdict = "proven optimal" if result.optimal else f"at most {at_most:.2f}% above the optimum"
    return (
        f"Order        {separator.join(quoted)}\n"
        f"Makespan     {data['makespan']:f} ({verdict})\n"
        f"Lower bound  {data['lower_bound']:f}\n"
        f"Search       {algorithm}, {result.cpu_seconds:.2f} CPU seconds, "
        f"stop reason: {result.stop_reason}"
    )


def instance_text(instance: Instance) -> str:
    from pfsp_bench.report.table import Table

    data = instance._as_data()
    title = f"{instance.name}: {instance.n_jobs} jobs x {instance.n_machines} machines"
    rows = [[name, *times] for name, times in zip(instance.job_names, data["times"], strict=True)]
    return Table("times", title, ["Job", *instance.machine_names], rows).terminal().rstrip()
