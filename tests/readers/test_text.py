import json
from contextlib import suppress
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import CHECKS, matrices, needs_checks, read_rows

import pfsp_bench as pb
from pfsp_bench.experiment.layouts import layout_text
from pfsp_bench.instance import shop_of
from pfsp_bench.readers.options import Options
from pfsp_bench.readers.sources import read_path
from pfsp_bench.readers.typed_orders import parse_order

TIMES = [[5, 9], [7, 3], [6, 4]]
LIBRARY = """A set of 2 instances.
 +++++
 instance small01
 +++++
 Our 3x2 example (number 1)
 3 2
 0 5 1 9
 0 7 1 3
 0 6 1 4
 +++++
 instance tiny
 +++++
 1 2
 0 8 1 2
 +++ END +++
"""


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("text") / "instance.txt"


@given(matrices(jobs=12), st.sampled_from(["jobs", "machines", "pairs", "taillard"]))
@pytest.mark.filterwarnings("ignore:the sizes in row 1 .* give more machines than jobs")
def test_written_layouts_read_back(scratch, times, layout):
    n, m = len(times), len(times[0])
    if layout in ("machines", "taillard") and n == 2 * m and max(times[0]) < 3:
        return  # such a row can also be machine and time pairs
    scratch.write_text(layout_text(shop_of(pb.Instance(times)), layout))
    rows = layout if n == m and layout in ("jobs", "machines") else None
    assert pb.load(scratch, rows=rows).times.tolist() == times


@pytest.mark.parametrize(
    "text",
    [
        "3 2\n1 5 2 9\n1 7 2 3\n1 6 2 4\n",
        "3 2\n1 5 0 9\n1 7 0 3\n1 6 0 4\n",
        "# jobs machines\n3 2 # sizes\n\n5 9\n// more\n7 3\n6 4",
        "3 2 12345 25 20\n5 7 6\n9 3 4\n",
        "machines jobs\n2 3\n5 7 6\n9 3 4\n",
        "3\t2\n5\t9\t\n7\t3\t\n6\t4\t\n",
        "3 2\nM1: 5 7 6\nM2: 9 3 4\n",
        "3 2\n5,0 9,0\n7,0 3\n6 4\n",
    ],
)
def test_size_lines(write, text):
    assert pb.load(write("a.txt", text)).times.tolist() == TIMES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2 2\n1 2\n3 4\n", "square.*--rows"),
        ("3 2\n0 5 1 9\n1 7 0 3\n0 6 1 4\n", "row 3.*job shop"),
        ("3 2\n5 9\n7 3\n6 4\nMachines\n1 2\n2 1\n1 2\n", "job shop"),
        ("3 2\n5 9\n7 3\n", "after 2 of the 3 rows"),
        ("4 2\n0 5 1 9\n0 7 1 3\n", "after 2 of the 4 rows"),
        ("2 3\n5 9 1\n7 3 1\n6 4 1\n", "row 4|no times follow"),
        ("3 2\n5 9\n7\n6 4\n", "row 3, column 2"),
        ("3 2\n5 9\n7 x\n6 4\n", "row 3, column 2: 'x'"),
        ("3 2\n5 x\n7 3\n6 4\n", "row 2, column 2: 'x'"),
        ("3 2\n0 5 1 -9\n0 7 1 3\n0 6 1 4\n", "row 2, column 4.*negative"),
        ("0 3\n1 2 3\n", "nothing to schedule"),
    ],
)
def test_damaged_text_is_refused(write, text, message):
    with pytest.raises(pb.InputError, match=message):
        pb.load(write("a.txt", text))


def test_a_bundled_instance_needs_no_orientation(write):
    instance = pb.load("ta021")
    for layout in "jobs", "machines":
        assert (
            pb.load(write("a.txt", layout_text(shop_of(instance), layout))).times == instance.times
        ).all()


def test_one_of_several_instances_is_picked_by_name_or_number(write):
    path = write("library.txt", LIBRARY)
    assert pb.load(f"{path}:SMALL1").times.tolist() == TIMES
    assert pb.load(f"{path}:2").times.tolist() == [[8, 2]]
    for source in path, f"{path}:3":
        with pytest.raises(pb.InputError, match=r"1  small01  \(3 x 2\)\n +2  tiny"):
            pb.load(source)


PIECES = [
    *',;\t \n\n\r"#:-.[]{}\0²٣',
    "0",
    "1",
    "2",
    "3",
    "17",
    "1e99",
    "9" * 25,
    "job",
    "machine",
    "M1",
    "J2",
    "time",
    "Total",
    "due",
    '"times":',
]
SAMPLES = [
    LIBRARY,
    "Job,M1,M2,Due\nA,1,2,3\nB,4,5,6\nTotal,5,7\n",
    "job,step,machine,time\n1,1,a,2\n1,2,b,3\n",
    '{"jobs":1,"times":[[1,2]]}',
    '[{"job":"a","M1":2}]',
]


@pytest.mark.filterwarnings("ignore::pfsp_bench.InputWarning")
def test_any_text_gives_an_instance_or_our_own_error(scratch):
    random = Random(0)  # Hypothesis would take longer to draw these than we take to read them
    for _ in range(3000):
        text = random.choice(["", *SAMPLES])
        for _ in range(random.choice([0, 1, 1, 2, 2, 3, 5, 8, 13, 25])):
            at = random.randint(0, len(text))
            text = text[:at] + random.choice(PIECES) + text[at + random.randint(0, 4) :]
        scratch.write_text(text)
        rows = random.choice([None, "jobs", "machines"])
        columns = random.choice([None, None, "2-3", "M1"])
        with suppress(pb.InputError):
            assert pb.load(scratch, rows=rows, columns=columns).times.min() >= 0, text


@settings(max_examples=300)
@given(st.sampled_from([b"", b"PK\x03\x04", b"\xff\xfe", b"Job,M1\n"]), st.binary())
def test_any_bytes_give_an_instance_or_our_own_error(scratch, start, data):
    scratch.write_bytes(start + data)
    with suppress(pb.InputError):
        assert pb.load(scratch, rows="jobs").times.min() >= 0


@needs_checks
def test_files_from_public_projects_are_read_or_refused_but_never_misread():
    folder, refused = CHECKS / "layouts", []
    expected = json.loads((folder / "expected.json").read_text())
    for name in (row["file"] for row in read_rows(folder / "index.csv")):
        try:
            readings = read_path(name, Options(rows="jobs" if name[:2] == "19" else None), folder)
        except pb.InputError:
            refused.append(name[:2])
        else:
            assert [reading.shop.times.tolist() for reading in readings] == expected[name]
    assert refused == ["13", "14", "24", "25"]


@needs_checks
@pytest.mark.parametrize(("file", "count"), [("flowshop1.txt", 31), ("tai20_5.txt", 10)])
def test_the_original_files_hold_the_bundled_instances(file, count):
    instances = [reading.shop for reading in read_path(file, Options(), CHECKS / "layouts")]
    assert len(instances) == count
    assert all((pb.load(each.name).times == each.times).all() for each in instances)


@pytest.mark.parametrize(
    "text", ["3 1 2", "3,1,2", "[3, 1, 2]", "(3 1 2)", "3-1-2", "3 -> 1 -> 2", "J3 J1 J2", "2 0 1"]
)
def test_typed_numbers(text):
    order, note = parse_order(text, pb.Instance(TIMES))
    assert (order, "from 0" in note) == ([2, 0, 1], "0" in text)


@pytest.mark.parametrize(
    "text", ["7, Big box, a (b)", "7 big box A (b)", '["7", "Big box", "a (b)"]', "3 1 2"]
)
def test_typed_names(text):
    assert parse_order(text, pb.Instance(TIMES, job_names=["Big box", "a (b)", "7"]))[0] == [
        2,
        0,
        1,
    ]


def test_numbers_that_are_names_come_before_places():
    assert parse_order("1 2 3", pb.Instance(TIMES, job_names="312"))[0] == [1, 2, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 1 2", "repeats job 1"),
        ("1 2", "job 3 is missing"),
        ("1 2 4", "has job 4"),
        ("", "missing"),
        ("a b", "'c' is missing"),
        ("a a b", "repeats job 'a'"),
        ("a b cc", "nearest is 'c'"),
    ],
)
def test_bad_typed_orders(text, message):
    with pytest.raises(pb.InputError, match=message):
        parse_order(text, pb.Instance(TIMES, job_names="abc"))
