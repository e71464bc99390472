"""The verdicts follow the runs: with other runs, they change."""

import pytest
from support import REFERENCE

from pfsp_bench.analysis.paper.claims import Verdict
from pfsp_bench.analysis.paper.reproduction import Evidence, reproduction
from pfsp_bench.analysis.paper.yardsticks import against_hh
from pfsp_bench.api.publication import Publication
from pfsp_bench.experiment.folder.contents import read_contents
from pfsp_bench.report.findings import findings


@pytest.fixture(scope="module")
def study():
    return Publication(read_contents(REFERENCE / "paper")).study


def verdicts(study, evidence=None, **changes):
    """With these amounts added to some instances' best makespans."""
    summary = study.summary.copy()
    summary["best"] += summary.instance.map(changes).fillna(0)
    summary["bre"] = 100 * (summary.best / summary.reference - 1)
    table = against_hh(summary, study.published)
    found = reproduction("LS", table, evidence or study.evidence(), None)
    return {claim.number: claim.verdict for claim in found.claims}


def test_verdicts_on_the_reference_runs(study):
    assert verdicts(study) == {
        **dict.fromkeys(["1", "4", "5a"], Verdict.HOLDS),
        **dict.fromkeys(["2a", "3"], Verdict.PROBABLE),
        **{"2b": Verdict.DIFFERS, "5b": Verdict.DEPENDS, "6": Verdict.UNCHECKED},
    }
    assert findings(study)[0] == "The paper very probably reproduces."


def test_both_yardsticks_and_the_seed_sets_are_stated(study):
    found = {claim.number: claim.found for claim in study.reproduction.claims}
    assert "0.68 over our lower bounds, 0.52 over the customary C*" in found["2a"]
    assert "rec21, better in the paper: equal here (3 of 10 seed sets" in found["3"]
    assert "rec23, equal in the paper: better here (0 of 10 seed sets" in found["3"]
    assert (
        "rec39, worse in the paper: worse with LS's error over our lower bound (7 of" in found["3"]
    )
    assert "they are 1 better, 9 worse" in found["3"]
    assert "LS has the shorter order" in found["3"]
    assert "customary values are not lower bounds" in found["5b"]


def test_truncated_percentages_imply_whole_makespans(study):
    assert study.beside_hh("LS").hh_best[["rec37", "rec41"]].tolist() == [5137, 5141]


def test_runs_too_poor_for_any_yardstick_differ(study):
    found = verdicts(study, **dict.fromkeys(study.instances.index, 40))
    assert {found[number] for number in ("1", "2a", "3", "4")} == {Verdict.DIFFERS}


def test_a_gap_that_other_bounds_could_explain_is_undecided(study):
    assert verdicts(study, rec37=-70, rec41=-70)["2a"] == Verdict.DEPENDS


def test_an_outcome_that_no_seed_set_shares_with_the_paper_differs(study):
    proofs, runs = study.evidence()
    never_better = runs.assign(value=runs.value + 50 * (runs.instance == "rec21"))
    assert verdicts(study, Evidence(proofs, never_better))["3"] == Verdict.DIFFERS


def test_an_optimum_needs_its_proof(study):
    proofs, runs = study.evidence()
    unproven = Evidence(proofs[proofs.instance != "rec25"], runs)
    assert verdicts(study, unproven)["5a"] == Verdict.UNCHECKED
    assert verdicts(study, rec01=-1)["5a"] == Verdict.DIFFERS
