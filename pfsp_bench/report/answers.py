"""What `solve`, `evaluate` and `show` print: in the user's names and units, with jobs from 1."""

import math
import re
from typing import Any

from pfsp_bench.algorithms.common.solution import Solution
from pfsp_bench.problem.evaluation import makespan_ticks
from pfsp_bench.problem.shop import Shop


def order_data(shop: Shop, order: list[int]) -> dict[str, Any]:
    return {
        "instance": shop.name,
        "makespan": shop.exact(makespan_ticks(shop, order)),
        "order": [job + 1 for job in order],
        "job_names": [shop.job_names[job] for job in order],
    }


def solution_data(shop: Shop, solution: Solution) -> dict[str, Any]:
    return order_data(shop, solution.order) | {
        "lower_bound": shop.exact(solution.lower_bound),
        "gap": solution.gap,
        "optimal": solution.optimal,
        "cpu_seconds": round(solution.cpu_seconds, 6),
        "iterations": solution.iterations,
        "stop_reason": solution.stop_reason,
        "repeatable": solution.repeatable,
    }


def solution_text(shop: Shop, solution: Solution, algorithm: str) -> str:
    data = solution_data(shop, solution)
    names = data["job_names"]
    separator = ", " if any(re.search(r"\W", name) for name in names) else " "
    quoted = ('"{}"'.format(name.replace('"', '""')) if "," in name else name for name in names)
    at_most = math.ceil(solution.gap * 100) / 100
    verdict = "proven optimal" if solution.optimal else f"at most {at_most:.2f}% above the optimum"
    return (
        f"Order        {separator.join(quoted)}\n"
        f"Makespan     {data['makespan']:f} ({verdict})\n"
        f"Lower bound  {data['lower_bound']:f}\n"
        f"Search       {algorithm}, {solution.cpu_seconds:.2f} CPU seconds, "
        f"stop reason: {solution.stop_reason}"
    )


def instance_text(shop: Shop) -> str:
    from pfsp_bench.report.tables.model import Table

    data = shop.as_data()
    title = f"{shop.name}: {shop.n_jobs} jobs x {shop.n_machines} machines"
    rows = [[name, *times] for name, times in zip(shop.job_names, data["times"], strict=True)]
    return Table("times", title, ["Job", *shop.machine_names], rows).terminal().rstrip()
