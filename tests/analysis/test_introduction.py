"""The verdicts on the claims of the paper's introduction follow the runs."""

import numpy as np
import pandas as pd
import pytest
from support import REFERENCE, read_rows, write_rows

import pfsp_bench as pb
from pfsp_bench.analysis.paper.claims import Verdict
from pfsp_bench.analysis.paper.introduction import judge_introduction

LEVELS = {"neh": 4, "cds": 9, "ra": 12, "palmer": 13, "sa": 1, "ga": 1.5, "tabu": 1, "tsab": 0.5}


@pytest.mark.parametrize(
    ("changes", "verdicts"),
    [
        ({}, [Verdict.HOLDS, Verdict.HOLDS]),
        ({"cds": 3.3}, [Verdict.DIFFERS, Verdict.HOLDS]),
        ({"cds": 4}, [Verdict.UNCLEAR, Verdict.HOLDS]),
        ({"ga": 3}, [Verdict.HOLDS, Verdict.UNCLEAR]),  # better, but not clearly
        ({"ga": 5}, [Verdict.HOLDS, Verdict.DIFFERS]),
    ],
)
def test_verdicts(changes, verdicts):
    noise = np.random.default_rng(0).normal(0, 0.1, (29, len(LEVELS)))
    errors = pd.DataFrame(noise, columns=list(LEVELS)) + pd.Series(LEVELS | changes)
    assert [claim.verdict for claim in judge_introduction(errors)] == verdicts


def test_the_stored_runs_give_verdicts_only_while_they_are_whole(tmp_path):
    folder = REFERENCE / "cited"
    assert pb.read_results(folder).tables["introduction"].Verdict.tolist() == ["holds", "holds"]
    (tmp_path / "manifest.json").write_text((folder / "manifest.json").read_text())
    rows = read_rows(folder / "runs.csv")
    rows.remove(next(row for row in rows if row["algorithm"] == "ga"))
    write_rows(tmp_path / "runs.csv", rows)
    assert "introduction" not in pb.read_results(tmp_path).tables
