"""Writes an instance in the text layouts that other programs read."""

from typing import Literal

from pfsp_bench.problem.shop import Shop

Layout = Literal["jobs", "machines", "pairs", "taillard"]


def layout_text(shop: Shop, layout: Layout) -> str:
    """Times are written in ticks, since most programs read whole numbers only."""
    sizes = f"{shop.n_jobs} {shop.n_machines}"
    rows = (shop.ticks.T if layout in ("machines", "taillard") else shop.ticks).tolist()
    if layout == "pairs":
        rows = [[f"{machine} {time}" for machine, time in enumerate(row)] for row in rows]
    if layout == "taillard":
        label = "number of jobs, number of machines, initial seed, upper bound and lower bound :"
        sizes = f"{label}\n{sizes} 0 0 0\nprocessing times :"
    return "\n".join([sizes, *(" ".join(map(str, row)) for row in rows)]) + "\n"
