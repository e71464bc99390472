"""Each order of results/best-orders.csv beats its published value, and `verify` can tell."""

import plain
import pytest
from support import ROOT, cli, jobs, read_rows, write_rows

import pfsp_bench as pb
from benchmarks.best_orders import best_orders, kept_orders

FILE = ROOT / "results" / "best-orders.csv"


def test_the_file_verifies():
    count = len(read_rows(FILE))
    assert f"{count} of {count} orders" in cli("verify", FILE).stdout


def test_plain_evaluation_agrees_on_the_makespans():
    rows = [
        row
        for row in read_rows(FILE)
        if (row["objective"], row["flow"]) == ("makespan", "buffered")
    ]
    rows = [row for row in rows if not row["instance"].startswith("sdst")]
    assert len(rows) > 100
    for row in rows:
        value = plain.makespan(pb.load(row["instance"]).times.tolist(), jobs(row["order"]))
        assert value == int(row["value"]) < int(row["reference"])


def test_no_stored_run_is_missing_and_each_config_exists():
    assert best_orders() == kept_orders()
    assert all((ROOT / row["config"]).exists() for row in read_rows(FILE))


def test_each_kind_of_false_row_is_named(tmp_path):
    row = read_rows(FILE)[0]
    instance = pb.load(row["instance"], objective=row["objective"], flow=row["flow"])
    order = list(range(instance.n_jobs))
    poor = {"order": " ".join(str(job + 1) for job in order), "value": pb.evaluate(instance, order)}
    faults = {
        "the order gives": {"value": int(row["value"]) - 1},
        "the bundled reference is": {"reference": int(row["reference"]) + 1},
        "does not beat": poor,
        "repeats job 1": {"order": "1 " + poor["order"].rsplit(" ", 1)[0]},
    }
    path = write_rows(tmp_path / "best.csv", [row, *(row | each for each in faults.values())])
    text = cli("verify", path, status=1).stdout
    assert "1 of 5 orders" in text
    assert all(fault in text for fault in faults)


@pytest.mark.parametrize("change", [{"instance": "ta999"}, {"flow": "fast"}, {"value": "low"}])
def test_an_unreadable_row_is_refused(change, tmp_path):
    path = write_rows(tmp_path / "best.csv", [read_rows(FILE)[0] | change])
    assert next(iter(change.values())) in cli("verify", path, status=2).stderr
