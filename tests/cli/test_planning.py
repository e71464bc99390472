"""A planner's sheet, with due dates, release dates and changeovers, from end to end."""

import json
from datetime import datetime

import openpyxl
import plain_rules
import pytest
from support import cli, read_rows

import pfsp_bench as pb

SHEET = """\
Order,Colour,Mix,Fill,Release,Due,Weight
Ash,white,4,6,0,14,1
Brick,red,7,3,2,15,3
Chalk,white,3,5,9,20,2
Dahlia,red,5,4,0,12,1
"""
SHOP = {
    "times": [[4, 6], [7, 3], [3, 5], [5, 4]],
    "release": [0, 2, 9, 0],
    "due": [14, 15, 20, 12],
    "weights": [1, 3, 2, 1],
}
BY_COLOUR = [[0, 2, 0, 2], [8, 0, 8, 0]] * 2
NONE = [[0] * 4] * 4
BY_JOB = "".join(
    f"{job},{','.join(map(str, row))}\n"
    for job, row in zip(["Ash", "Brick", "Chalk", "Dahlia"], BY_COLOUR, strict=True)
)
DATED = """\
Order,Mix,Fill,Release date,Due date
Ash,4,6,2027-01-04 06:00,2027-01-04 12:00
Brick,7,3,2027-01-04 08:30,2027-01-05 00:00
"""


@pytest.mark.filterwarnings("ignore::pfsp_bench.InputWarning")
@pytest.mark.parametrize(
    ("table", "setups"),
    [
        (",white,red\nwhite,0,2\nred,8,0\n", [BY_COLOUR] * 2),
        ("from/to;Red;White\nWhite;2;-\nRed;-;8\n", [BY_COLOUR] * 2),
        ("from,to,time\nwhite,red,2\nred,white,8\n", [BY_COLOUR] * 2),
        ("machine,from,to,setup\nFill,white,red,2\nFill,red,white,8\n", [NONE, BY_COLOUR]),
        (",Ash,Brick,Chalk,Dahlia\n" + BY_JOB, [BY_COLOUR] * 2),
        (
            "Mix\n,white,red\nwhite,0,2\nred,8,0\n\nFill\n,white,red\nwhite,0,0\nred,0,0\n",
            [BY_COLOUR, NONE],
        ),
    ],
)
def test_each_form_of_a_table_of_setups(write, table, setups):
    instance = pb.load(write("plan.csv", SHEET), setups=write("setups.csv", table))
    assert instance.setups.tolist() == setups


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (",white,blue\nwhite,0,2\nblue,8,0\n", "do not list the family 'red'"),
        (",white,red\n,0,2\n,8,0\n", "has no name"),
        ("from,to,time\nwhite,red,2\n", "no set-up is given from 'red' to 'white'"),
        ("from,to,time\nwhite,red,2\nred,white,8\nwhite,red,3\n", "given twice"),
        (",white,red\nwhite,0,-2\nred,8,0\n", "row 2, column 3.*negative"),
        ("machine,from,to,time\nMixx,white,red,2\nMixx,red,white,2\n", "nearest is 'Mix'"),
    ],
)
def test_a_bad_table_of_setups_is_refused(write, table, cause):
    with pytest.raises(pb.InputError, match=cause):
        pb.load(write("plan.csv", SHEET), setups=write("setups.csv", table))


@pytest.mark.parametrize("flow", ["buffered", "blocking", "no-wait"])
def test_a_sheet_is_solved_under_all_its_rules(write, tmp_path, flow):
    write("plan.csv", SHEET)
    write("mix.csv", ",white,red\nwhite,0,2\nred,8,0\n")
    options = f"--objective tardiness --flow {flow} --setups Mix=mix.csv --json"
    outputs = "--schedule out.csv --gantt out.svg"
    done = cli("solve", "plan.csv", *options.split(), *outputs.split(), cwd=tmp_path)
    answer = json.loads(done.stdout)
    shop = SHOP | {"setups": [BY_COLOUR, NONE], "objective": "tardiness", "flow": flow}
    assert (answer["value"], answer["optimal"]) == (plain_rules.optimum(shop), True)

    order, rows = [job - 1 for job in answer["order"]], read_rows(tmp_path / "out.csv")
    starts = plain_rules.starts(shop, order)
    assert [int(row["start"]) for row in rows] == [at for job in order for at in starts[job]]
    assert ("blocked" in rows[0], "setup" in rows[0]) == (flow == "blocking", True)
    late = {row["job"]: int(row["late_by"]) for row in rows if row["late_by"] not in ("", "0")}
    assert late == {each["job"]: each["late_by"] for each in answer["late_jobs"]} != {}


def test_late_jobs_are_listed_under_any_objective(write):
    text = cli("solve", write("plan.csv", SHEET)).stdout
    assert "Late jobs" in text
    assert "--objective tardiness" in text


def test_calendar_times_need_a_start_and_a_unit(write, tmp_path):
    sheet, out = write("plan.csv", DATED), tmp_path / "out.xlsx"
    assert "--start-date" in cli("solve", sheet, status=2).stderr
    instance = pb.load(sheet, start_date="2027-01-04T06:00", unit="hours")
    assert (instance.release.tolist(), instance.due.tolist()) == ([0, 2.5], [6, 18])
    done = cli(
        "solve", sheet, "--start-date", "2027-01-04T06:00", "--unit", "hours", "--schedule", out
    )
    assert "Finished     2027-01-04 20:00" in done.stdout
    assert list(openpyxl.load_workbook(out).active.values)[-1][-1] == datetime(2027, 1, 4, 20)


def test_a_day_and_a_month_are_not_guessed(write):
    sheet = write("plan.csv", "Job,M1,M2,Release\nA,1,2,01/02/2027\nB,3,4,03/02/2027\n")
    options = {"start_date": "2027-01-01", "unit": "days"}
    with pytest.raises(pb.InputError, match="--date-order"):
        pb.load(sheet, **options)
    assert pb.load(sheet, **options, date_order="dmy").release.tolist() == [31, 33]
    assert pb.load(sheet, **options, date_order="mdy").release.tolist() == [1, 60]


def test_json_holds_every_rule_and_show_gives_it_back(write):
    shop = SHOP | {"setups": [BY_COLOUR, NONE], "objective": "tardiness", "flow": "blocking"}
    shown = cli("show", write("shop.json", json.dumps(shop | {"jobs": 4, "machines": 2})), "--json")
    instance = pb.load(write("again.json", shown.stdout))
    assert pb.evaluate(instance, range(4)) == plain_rules.value(shop, range(4))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Job,Factory,M1,M2\nA,1,2,3\nB,2,4,5\n", "several factories"),
        ("Stage,Number of machines,J1,J2\nS1,2,3,4\nS2,1,5,6\n", "parallel machines"),
        ('{"times": [[1, 2], [3, 4], [5, 6]], "factories": 2}', "several factories"),
    ],
)
def test_other_shops_are_refused_by_name(write, content, cause):
    with pytest.raises(pb.InputError, match=cause):
        pb.load(write("shop", content))


ORDERS = [
    ["Order", "Colour", "Mixing (min)", "Filling (min)"],
    ["A", "White", 40, 30],
    ["B", "Black", 25, 45],
]
CHANGEOVERS = [["From / to", "White", "Black"], ["White", "-", 10], ["Black", 45, "-"]]
PRICES = [["Item", "Price", "Stock"], ["Tin", 3, 4]]


def workbook(path, sheets):
    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.filterwarnings("ignore::pfsp_bench.InputWarning")
@pytest.mark.parametrize(
    ("sheets", "machines"),
    [
        ({"Changeovers": CHANGEOVERS}, [1, 1]),
        ({"Prices": PRICES, "Changeovers": CHANGEOVERS}, [1, 1]),
        ({"Filling": CHANGEOVERS}, [0, 1]),
        ({"M1": CHANGEOVERS}, [1, 0]),
    ],
)
def test_setups_may_share_the_workbook_of_the_jobs(tmp_path, sheets, machines):
    path = workbook(tmp_path / "week.xlsx", {"Orders": ORDERS} | sheets)
    instance = pb.load(path, sheet="Orders", setups=path)
    assert instance.setups.tolist() == [[[0, 10 * has], [45 * has, 0]] for has in machines]


@pytest.mark.parametrize("sheets", [{}, {"Prices": PRICES}])
def test_setups_that_lead_nowhere_are_refused(tmp_path, sheets):
    path = workbook(tmp_path / "week.xlsx", {"Orders": ORDERS} | sheets)
    with pytest.raises(pb.InputError, match="no set-up"):
        pb.load(path, sheet="Orders", setups=path)


def test_a_chart_with_a_start_date_shows_clock_times(write):
    path = write("plan.csv", "Job,Saw (min),Drill (min)\nA,60,120\nB,120,60\n")
    [axes] = pb.gantt(pb.load(path, start_date="2027-01-11T06:30"), [0, 1]).axes
    marks = {label.get_text(): label.get_position()[0] for label in axes.get_xticklabels()}
    assert (marks["07:00"], marks["10:00"]) == pytest.approx((30, 210))


@pytest.mark.parametrize(
    ("head", "cell", "left_out"), [("", "", ""), (",Note", ",new", "; left out: column 5 (Note)")]
)
def test_a_column_that_the_set_ups_list_is_not_called_left_out(write, head, cell, left_out):
    jobs = write("jobs.csv", f"Job,Shade,M1,M2{head}\nA,red,1,2{cell}\nB,blue,3,4{cell}\n")
    setups = write("setups.csv", "From,red,blue\nred,0,5\nblue,7,0\n")
    done = cli("solve", jobs, "--setups", setups)
    assert f"(Job){left_out}; family from column 2 (Shade)" in " ".join(done.stderr.split())
