"""The standard table, published figures, and how numbers are written."""

import numpy as np
import pytest
from support import cli, read_rows

import pfsp_bench as pb
from pfsp_bench.wording import counted, p_is, significant

RULES = [{"name": "neh"}, {"name": "palmer"}]
HEADER = "algorithm,instance,bre,are,wre,source\n"


def run(out, instances, algorithms=RULES, **keys):
    config = {"instances": instances, "algorithms": algorithms, **keys}
    return pb.run(config, out, workers=1, progress=False)


@pytest.mark.usefixtures("no_pictures")
def test_each_suite_and_problem_has_its_own_table_and_picture(write, tmp_path):
    write("Meine Fälle/a.txt", "3 2\n1 9\n7 3\n6 4\n")
    flowtime = {"path": "ta03[12]", "objective": "flowtime", "flow": "blocking"}
    generated = {"generate": {"jobs": 6, "machines": 3, "count": 2}}
    instances = ["ta011", "ta00[12]", "rec01", flowtime, generated, tmp_path / "Meine Fälle"]
    algorithms = [{"name": "neh"}, {"name": "ls", "params": {"max_descents": 1}}]
    results = run(tmp_path, instances, algorithms)
    names = ["taillard", "rec", "taillard_blocking_flow_time", "uniform", "meine_falle"]
    assert [name for name in results.tables if "means" in name] == [f"means_{n}" for n in names]

    table = results.tables["means_taillard"].set_index("n x m")
    errors = results.summary.pivot(index="instance", columns="algorithm", values="are")
    rows = {"20x5": ["ta001", "ta002"], "20x10": ["ta011"], "Average": ["ta001", "ta002", "ta011"]}
    assert list(table.index) == list(rows)
    expected = np.array([errors.loc[each, ["neh", "ls"]].mean() for each in rows.values()])
    assert table[["neh", "ls"]].to_numpy() == pytest.approx(expected, abs=0.00501)

    page, best = results.report().read_text(), f"{expected[-1].min():.2f}"
    assert f"<b>{best}</b>" in page
    assert f"**{best}**" in (tmp_path / "tables" / "means_taillard.md").read_text()
    assert (tmp_path / "tables" / "means_taillard.tex").read_text().count("textbf") == 3
    assert {path.stem for path in tmp_path.glob("plots/means*.pdf")} == {
        f"means_{n}" for n in names
    }


def test_a_rows_means_are_over_the_same_instances(tmp_path):
    partly = {"name": "ra", "only": ["ta001"]}
    results = run(tmp_path, ["ta00[12]", "ta011"], [RULES[0], partly])
    table = results.tables["means_taillard"]
    assert table.Instances.tolist() == [1, 1, 2]
    assert table.ra.isna().tolist() == [False, True, True]
    assert table.neh[0] == round(results.summary.are[0], 2)


def test_the_rdi_lies_between_results_and_reference(write, tmp_path):
    write("shops/alpha.txt", "4 2\n41 17\n9 38\n27 22\n14 6\n")
    write("shops/bounds.csv", "instance,best_known\nalpha,184\n")
    given = {
        "python": lambda instance, order: order,
        "grid": {"order": [[1, 2, 0, 3], [3, 0, 2, 1]]},
    }
    assert run(tmp_path / "out", [tmp_path / "shops"], [given]).summary.rdi.tolist() == [0, 50]


@pytest.mark.parametrize(
    ("keys", "ranked", "is_shown"),
    [
        ({}, 2, True),
        ({"published": []}, 2, False),
        ({"published": "HH"}, 3, True),
        ({"published": ["bundled"]}, 8, True),
    ],
)
def test_bundled_figures_join_the_tests_only_when_asked(keys, ranked, is_shown, tmp_path):
    run(tmp_path, ["rec0*", "rec1[13]"], **keys)
    tables = pb.read_results(tmp_path).tables
    pair = tables["pairwise"].iloc[0]
    assert (len(tables["ranks"]), "published" in tables) == (ranked, is_shown)
    assert (pair.p, pair["p (Holm)"] == pair.p) == (1 / 64, ranked == 2)
    assert len(tables["means_rec"].columns) == 2 + ranked
    if is_shown:
        row = tables["published_are"].set_index("Instance").loc["rec07"]
        assert (row["HH (published)"], row["neh (measured)"]) == (0.69, 3.83)


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("rec07,-5,-4,-3", "no order is below 1566"),
        ("rec07,3,2,1", "best error, 3%, is above its mean"),
    ],
)
def test_an_impossible_figure_is_named_and_never_ranked(row, reason, write, tmp_path):
    path = write("theirs.csv", f"{HEADER}Theirs,{row},x\n")
    with pytest.raises(pb.InputError, match=f"theirs.csv, line 2.*{reason}"):
        run(tmp_path, ["rec0[17]"], published=path)
    write("theirs.csv", f"{HEADER}Theirs,{row},x\nTheirs,rec01,0,0.1,1,x\nTheirs,rec99,1,2,3,x\n")
    results = run(tmp_path, ["rec0[17]"], published=path)
    assert reason in str(results)
    assert "no instance is named rec99" in str(results)
    assert results.tables["pairwise"][["Wins", "Ties", "Losses"]].sum(axis=1).tolist() == [2, 1, 1]


@pytest.mark.usefixtures("no_pictures")
def test_numbers_and_words_are_a_persons(tmp_path):
    assert list(map(p_is, [0.39, 0.015625, 0.04996, 2e-9, 1])) == [
        *("p = 0.39", "p = 0.016", "p = 0.04996", "p < 0.001", "p = 1.00")
    ]
    assert list(map(significant, [2.5e-5, 1234.5, 0.1, 0])) == ["0.000025", "1,234", "0.1", "0"]
    assert [counted(1, "win"), counted(0, "loss", "losses")] == ["1 win", "0 losses"]
    run(tmp_path, ["rec01"])
    text = " ".join(cli("report", tmp_path).stdout.split())
    assert "1 win, 0 ties and 0 losses against palmer. That lead could be chance (p = 1.00" in text
    assert read_rows(tmp_path / "tables" / "pairwise.csv")[0]["p"] == "1.0"
