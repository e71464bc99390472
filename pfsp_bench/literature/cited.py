"""Published figures for the methods that the paper cites. data/README.md credits them."""

from pathlib import Path

from pfsp_bench.textfiles.records import read_records

# By (jobs, machines): how far each rule is above 1000 steps of tabu search, in percent.
TAILLARD_TABLE_1 = {
    (20, 10): {"neh": 3.9, "cds": 9.7, "ra": 12.5, "palmer": 13.3},
    (50, 10): {"neh": 2.1, "cds": 9.3, "ra": 11.2, "palmer": 10.7},
}


def tsab_makespans() -> dict[str, int]:
    rows = read_records(Path(__file__).parent / "data" / "tsab.csv", ["instance", "makespan"])
    return {row.text("instance"): row.need("makespan", int, "a whole number") for row in rows}
