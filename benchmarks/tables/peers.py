"""The lead of `auto` over its peers, and how soon it matched the best of them."""

import math

import pandas as pd

from benchmarks.tables.stored import stored
from pfsp_bench.analysis.convergence import improvements
from pfsp_bench.report.tables.model import Table, fixed


def against_peers() -> Table:
    publication = stored("peers")
    runs = publication.study.runs
    duels = _duels(runs)
    table = runs.pivot_table("re", "size_class", "algorithm", sort=False)
    table["% of the best peer's time that auto needed"] = duels.groupby("size_class").share.mean()
    table.loc["Mean"] = table.mean()
    seconds = runs.groupby("algorithm", sort=False).cpu_seconds.sum()
    note = (
        "Mean errors in percent over the best known values; configs/peers.toml. auto is ahead of "
        f"the best peer on {duels.is_ahead.sum()} of {len(duels)} instances. CPU seconds in all: "
        + ", ".join(f"{label} {total:.0f}" for label, total in seconds.items())
        + "."
    )
    rows = [[size, *map(fixed, figures)] for size, *figures in table.itertuples()]
    return Table("peers", publication.title, ["n x m", *table], rows, note)


def _duels(runs: pd.DataFrame) -> pd.DataFrame:
    """The best peer's run on each instance, and the share of its time in which auto matched it."""
    ours, peers = runs[runs.algorithm == "auto"], runs[runs.algorithm != "auto"]
    points = improvements(ours).join(ours.instance, on="run")
    best = peers.sort_values(["re", "cpu_seconds"]).drop_duplicates("instance")

    def share_of_time(name: str, error: float, seconds: float) -> float:
        matched = points[(points.instance == name) & (points.re <= error + 1e-9)].seconds
        return 100 * float(matched.min()) / seconds if len(matched) else math.inf

    return best.assign(
        share=list(map(share_of_time, best.instance, best.re, best.cpu_seconds)),
        is_ahead=best.instance.map(ours.set_index("instance").re) < best.re,
    )
