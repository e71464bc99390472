"""The verdicts follow the runs: with other runs, they change."""

import pandas as pd
import pytest
from support import REFERENCE

from pfsp_bench.analysis.claims import against_hh, judge
from pfsp_bench.cli.reporting import make_study
from pfsp_bench.experiment.results import read_results
from pfsp_bench.literature import paper


@pytest.fixture(scope="module")
def study():
    return make_study(read_results(REFERENCE / "paper"))


def verdicts(claims):
    return {claim.number: claim.verdict for claim in claims}


def test_verdicts_on_the_reference_runs(study):
    differing = dict.fromkeys(["2a", "2b", "3", "5b"], "differs")
    holding = dict.fromkeys(["1", "4", "5a"], "holds")
    assert verdicts(study.claims("LS")) == differing | holding | {"6": "cannot be checked"}


def test_truncated_percentages_imply_whole_makespans(study):
    assert study.beside_hh("LS").hh_best[["rec37", "rec41"]].tolist() == [5137, 5141]


def test_runs_like_the_papers_would_bear_it_out(study):
    table = study.beside_hh("LS")
    best = table.hh_best - table.index.isin(paper.LS_BETTER) + table.index.isin(paper.LS_WORSE)
    summary = study.summary.assign(best=best.to_numpy(), bre=0.67)
    no_proofs = pd.DataFrame(columns=["makespan", "lower_bound"], dtype=float)
    found = verdicts(judge(against_hh(summary, study.published), no_proofs, None))
    assert [found[number] for number in ("2a", "3", "5a")] == [
        "holds",
        "holds",
        "cannot be checked",
    ]

    worse = summary.assign(best=summary.best + 9)
    found = verdicts(judge(against_hh(worse, study.published), no_proofs, None))
    assert [found["1"], found["4"]] == ["differs", "differs"]
