"""From a folder of configs/seeds.toml: MBRE, mean ARE and mean WRE for each set of 20 seeds.

Run as `python -m benchmarks.seed_sets DIR`.
"""

import sys
from pathlib import Path

from pfsp_bench.cli.reporting import make_study
from pfsp_bench.experiment.results import read_results
from pfsp_bench.literature.paper import RUNS

if __name__ == "__main__":
    runs = make_study(read_results(Path(sys.argv[1]))).runs
    errors = runs.groupby([runs.seed // RUNS, "instance"]).re.agg(bre="min", are="mean", wre="max")
    print(errors.groupby("seed").mean().describe().round(3))
