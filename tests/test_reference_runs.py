"""The runs in results/reference are those that this code makes."""

import pytest
from support import REFERENCE, jobs, read_rows

import pfsp_bench as pb
from pfsp_bench.experiment.folder.contents import read_contents


def quickest(rows, seconds):
    """By their stored times, until those add up to more than `seconds`."""
    for row in sorted(rows, key=lambda row: float(row["cpu_seconds"])):
        yield row
        if (seconds := seconds - float(row["cpu_seconds"])) < 0:
            return


@pytest.mark.parametrize("name", ["certify", "cited", "hh", "seeds", "tsab"])
def test_the_quickest_repeatable_runs_give_their_stored_orders(name):
    manifest = read_contents(REFERENCE / name).manifest
    rows = read_rows(REFERENCE / name / "runs.csv")
    first_runs = [row for row in rows if row["repeatable"] == "yes" and row["seed"] == "0"]
    assert first_runs
    for row in quickest(first_runs, seconds=0.5):
        algorithm, instance = manifest.algorithms[row["algorithm"]], row["instance"]
        target = int(manifest.instances[instance].cstar) if algorithm.stop_at_reference else None
        result = pb.solve(pb.load(instance), algorithm.name, target=target, **algorithm.params)
        assert list(result.order) == jobs(row["order"]), (row["algorithm"], instance)
