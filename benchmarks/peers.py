"""From a folder of configs/peers.toml: the lead of `auto`, and how soon it matched each peer.

Run as `python -m benchmarks.peers results/reference/peers`.
"""

import math
import sys
from pathlib import Path

from tabulate import tabulate

from pfsp_bench.analysis.convergence import improvements
from pfsp_bench.api.publication import Publication
from pfsp_bench.experiment.folder.contents import read_contents


def main(folder: Path) -> None:
    study = Publication(read_contents(folder)).study
    runs = study.runs
    ours, peers = runs[runs.algorithm == "auto"], runs[runs.algorithm != "auto"]
    points = improvements(ours).join(ours.instance, on="run")
    best_peers = peers.sort_values(["re", "cpu_seconds"]).drop_duplicates("instance")

    def share_of_time(name: str, error: float, seconds: float) -> float:
        matched = points[(points.instance == name) & (points.re <= error + 1e-9)].seconds
        return 100 * float(matched.min()) / seconds if len(matched) else math.inf

    shares = best_peers.assign(
        share=list(map(share_of_time, best_peers.instance, best_peers.re, best_peers.cpu_seconds))
    )
    table = runs.pivot_table("re", "size_class", "algorithm", sort=False)
    table["% of the better peer's time"] = shares.groupby("size_class").share.mean()
    table.loc["mean"] = table.mean()
    print(tabulate(table, "keys", "pipe", floatfmt=".2f"))
    print(f"Time to match: median {shares.share.median():.1f}%, worst {shares.share.max():.1f}%")
    print("CPU seconds:", runs.groupby("algorithm").cpu_seconds.sum().round().to_dict())


if __name__ == "__main__":
    main(Path(sys.argv[1]))
