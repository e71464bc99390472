"""Writes an instance in the layouts that other programs read: see docs/experiments.md."""

import json
from typing import Literal

from pfsp_bench.errors import InputError
from pfsp_bench.problem.shop import Shop

Layout = Literal["jobs", "machines", "pairs", "taillard", "sections", "json"]


def check_layout(layout: Layout, shop: Shop) -> None:
    if (data := shop.rules.data_in_force) and layout not in ("sections", "json"):
        raise InputError(
            f"the layout {layout!r} holds only the times, so the program would not get the "
            f'{" and ".join(data)}: use layout = "sections" or "json"'
        )


def layout_text(shop: Shop, layout: Layout) -> str:
    """Numbers are written in ticks, since most programs read whole numbers only."""
    rules, sizes = shop.rules, f"{shop.n_jobs} {shop.n_machines}"
    data = {
        name: amounts.ticks if name == "weights" else amounts.scaled(shop.decimals)
        for name, amounts in rules.data_in_force.items()
    }
    if layout == "json":
        asked = {
            "jobs": shop.n_jobs,
            "machines": shop.n_machines,
            "objective": rules.objective,
            "flow": rules.flow,
        }
        return json.dumps(
            asked | {name: each.tolist() for name, each in {"times": shop.ticks, **data}.items()}
        )
    rows = (shop.ticks.T if layout in ("machines", "taillard") else shop.ticks).tolist()
    if layout == "pairs":
        rows = [[f"{machine} {time}" for machine, time in enumerate(row)] for row in rows]
    if layout == "taillard":
        label = "number of jobs, number of machines, initial seed, upper bound and lower bound :"
        sizes = f"{label}\n{sizes} 0 0 0\nprocessing times :"
    if layout == "sections":
        rows += [["objective", rules.objective], ["flow", rules.flow]]
        for name, numbers in data.items():
            rows.append(["job_setups" if name == "setups" and numbers.ndim == 2 else name])
            rows += numbers.reshape(-1, numbers.shape[-1]).tolist()
    return "\n".join([sizes, *(" ".join(map(str, row)) for row in rows)]) + "\n"
