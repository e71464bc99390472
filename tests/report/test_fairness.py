import math
import shutil
import time

import pytest
from support import cli, config_text, read_rows, write_rows

import pfsp_bench as pb


def run(out, *algorithms, **keys):
    config = {"instances": ["rec19"], "algorithms": list(algorithms), **keys}
    return pb.run(config, out, workers=1, progress=False)


def warnings_of(results):
    return [line for line in str(results).splitlines() if line.startswith("Warning")]


def test_equal_terms_give_no_warning(tmp_path):
    until_the_end = {"name": "ls", "params": {"max_descents": math.inf}, "time_limit": 0.3}
    results = run(tmp_path, until_the_end, {"name": "ig", "ms_per_operation": 1}, {"name": "neh"})
    table = results.tables["fairness"].set_index("Algorithm")
    assert table.Budget.tolist() == ["0.3 s", "1 n m ms", "none"]
    assert (table["Used %"][:2] >= 100).all()
    assert results.runs.stop_reason.tolist() == ["time", "time", "done"]
    assert warnings_of(results) == []


@pytest.mark.parametrize(
    ("other", "words"),
    [
        ({"time_limit": 0.02}, "ga had 0.02 s"),
        ({"max_evaluations": 100}, "ga had 100 evaluations"),
        ({"params": {"max_iterations": 1}}, "ga had 1 iteration and"),
    ],
)
@pytest.mark.usefixtures("no_pictures")
def test_unequal_budgets_stand_beside_the_winner(other, words, tmp_path, capfd):
    results = run(tmp_path, {"name": "sa", "time_limit": 0.05}, {"name": "ga", **other})
    [warning] = warnings_of(results)
    assert "The budgets are unequal: sa had 0.05 s" in warning
    assert words in warning
    assert capfd.readouterr().err.splitlines()[-1] == warning
    page = results.report().read_text()
    assert page.index("lowest mean error") < page.index(warning) < page.index("<table>")
    assert "not equal" in (tmp_path / "tables" / "means_rec.tex").read_text()


def test_ls_says_that_it_left_its_time_unused(tmp_path):
    results = run(tmp_path, {"name": "ls", "time_limit": 1000})
    [warning] = warnings_of(results)
    assert "1,000 descents; with params.max_descents = inf" in warning
    assert results.runs.iterations[0] == 1000


def test_a_run_that_reaches_its_target_has_no_use_for_more(tmp_path):
    algorithms = (
        {"name": name, "time_limit": 1000, "stop_at_reference": True} for name in ("ls", "ig")
    )
    assert warnings_of(run(tmp_path, *algorithms, instances=["car1"])) == []


def test_overruns_and_failures_are_counted(tmp_path):
    def slow(instance, seed):
        end = time.process_time() + 0.25
        while time.process_time() < end and not seed:
            pass
        return range(instance.n_jobs - (seed == 2))

    results = run(tmp_path, {"python": slow, "time_limit": 0.05, "grace": 100}, runs=3)
    row = results.tables["fairness"].iloc[0]
    assert (row["Worst overrun %"] >= 400, row["Failed runs"]) == (True, 1)
    assert row["All seeds gave one order"] == "1 of 1"
    text = " ".join(warnings_of(results))
    assert "slow overran its time limit in" in text
    assert "slow failed in 1 of 3 runs" in text


def test_an_edit_after_the_last_run_is_noticed_until_it_is_undone(write, tmp_path):
    command = "run", write("c.toml", config_text({"python": "mine:f"})), "--out", tmp_path / "out"
    for step, is_edited in (1, False), (-1, True), (1, False):
        write("mine.py", f"def f(instance): return range(11)[::{step}]")
        said = cli(*command).stdout, str(pb.read_results(tmp_path / "out"))
        assert [("Warning: The code of mine:f has changed" in text) for text in said] == [
            is_edited
        ] * 2


@pytest.mark.usefixtures("no_pictures")
def test_a_report_says_what_it_could_not_recompute(tmp_path):
    run(tmp_path, {"name": "neh"}, instances=[pb.Instance([[4, 1], [2, 3]], name="shop"), "car1"])
    assert warnings_of(pb.read_results(tmp_path)) == []
    rows = read_rows(tmp_path / "runs.csv")
    write_rows(
        tmp_path / "runs.csv", [rows[0] | {"makespan": 6, "value": 6, "lower_bound": 6}, rows[1]]
    )
    shutil.rmtree(tmp_path / "instances")
    for text in cli("report", tmp_path).stdout, (tmp_path / "report.html").read_text():
        assert "Warning: The values on shop are not verified" in text


@pytest.mark.parametrize(("due", "reach"), [(195, "more than 776.9%"), (200, " in value would")])
def test_check_states_its_reach_in_the_tardiness_itself(due, reach, tmp_path):
    shop = pb.Instance([[200], [15]], name="two", objective="tardiness", due=[due, 215])

    def given(instance, time_limit, order):
        return order

    old, new = (
        run(
            tmp_path / out,
            {"python": given, "time_limit": 9, "params": {"order": order}},
            instances=[shop],
        )
        for out, order in (("old", [0, 1]), ("new", [1, 0]))
    )
    assert reach in str(pb.check(old, new))
