import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import pfsp_bench as pb
from pfsp_bench.readers.options import Options
from pfsp_bench.readers.sources import read

TIMES = [[5, 9, 8], [9, 3, 10], [9, 4, 5], [4, 8, 8]]
NAMES = ("Ä", "B", "C", "D")
BODY = "Ä,5,9,8\nB,9,3,10\nC,9,4,5\nD,4,8,8\n"
TABLE = "Job,M1,M2,M3\n" + BODY
BARE = "5,9,8\n9,3,10\n9,4,5\n4,8,8\n"
ACROSS = "5,9,9,4\n9,3,4,8\n8,10,5,8\n"
LONG = [
    (job, f"M{m + 1}", time)
    for job, row in zip(NAMES, TIMES, strict=True)
    for m, time in enumerate(row)
]


def load(source, warning=None, **options):
    """It must give that warning."""
    if not warning:
        return pb.load(source, **options)
    with pytest.warns(pb.InputWarning, match=warning):
        return pb.load(source, **options)


def lines(*columns):
    return "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def long_form(header, rows):
    return header + "\n" + lines(*zip(*rows, strict=True))


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


NAMED = {
    "plain": TABLE,
    "bom": TABLE.encode("utf-8-sig"),
    "utf-16": TABLE.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": TABLE.encode("utf-16-be"),
    "code page": TABLE.encode("cp1252"),
    "crlf": TABLE.replace("\n", "\r\n"),
    "cr": TABLE.replace("\n", "\r"),
    "semicolons": "sep=;\n" + TABLE.replace(",", ";").replace(";9", ";9,0"),
    "spaces": TABLE.replace(",", " , "),
    "no commas": TABLE.replace(",", "   "),
    "empty rows and columns": "\n,,,,\n" + "".join(f",{line},\n\n" for line in TABLE.splitlines()),
    "title": "Plan for week 12,,,\nPrinted,2027\n\n" + TABLE,
    "title like a job": "Order 12 for Monday\nWeek,12,2027\n" + TABLE,
    "machines with odd names": "Job,Process,N,Station\n" + BODY,
    "title with commas": "Plant A, line B, Monday\n" + TABLE,
    "comments": "# made by hand, in minutes\n" + TABLE + "# the end\n",
    "totals": TABLE + "TOTAL,27,24,31\n",
    "unnamed totals": TABLE + ",27,24,31\n",
    "totals column": lines(TABLE.split(), ["Total time", 22, 22, 18, 20]),
    "sums column": lines(["Job,Saw,Drill,Paint", *BODY.split()], ["Yhteensä", 22, 22, 18, 20]),
    "extras": lines(["No.", *"1234"], TABLE.split(), ["DueDate", *"7777"], ["Colour", *"rgbr"]),
    "process names": ",Cutting,Welding,Packing\n" + BODY,
    "own machine names": "Part number,Alpha,Beta,Gamma\n" + BODY,
    "numbered machines": "job,1,2,3\n" + BODY,
    "no corner": "M1 M2 M3\n" + BODY.replace(",", " "),
    "machine rows": "Machine,Ä,B,C,D\n" + lines(["x", "y", "z"], ACROSS.split()),
    "machine rows under Job": "Job,Ä,B,C,D\n" + lines(["M1", "M2", "M3"], ACROSS.split()),
    "machine rows and due dates": ",Ä,B,C,D\n"
    + lines(["Saw", "Drill", "Paint", "Due"], [*ACROSS.split(), "7,7,7,7"]),
    "long": long_form("JOB,Machine,Time (min)", LONG),
    "long by machine": long_form("job,machine,time", sorted(LONG, key=lambda row: row[1])),
    "long with steps": long_form(
        "job,step,machine,time", [(j, m[1], m, t) for j, m, t in [*LONG[2::-1], *LONG[3:]]]
    ),
    "long without a header": lines(*zip(*LONG, strict=True)),
    "workbook": workbook(
        Notes=[["nothing"]],
        Plan=[
            ["Plan"],
            [],
            ["Job", "M1", "M2", "M3"],
            *([n, *t] for n, t in zip(NAMES, TIMES, strict=True)),
        ],
    ),
    "json": '{"job_names": ["Ä", "B", "C", "D"], "durations": [[5,9,9,4],[9,3,4,8],[8,10,5,8]]}',
    "json records": pd.DataFrame(TIMES, columns=["M1", "M2", "M3"])
    .assign(job=NAMES)
    .to_json(orient="records"),
}


WARNINGS = {
    "code page": "taken to be cp1252",
    "machines with odd names": r"taken for machines.*\(N\)",
    "unnamed totals": "row 6 adds up the others",
    "sums column": r"\(Yhteensä\)",
    "extras": r"\(Colour\) is left out",
    "own machine names": r"taken for machines.*\(Alpha\)",
}


@pytest.mark.parametrize("form", NAMED)
def test_a_table_reads_the_same_however_it_is_saved(write, form):
    instance = load(write("jobs.csv", NAMED[form]), warning=WARNINGS.get(form))
    assert (instance.times.tolist(), instance.job_names) == (TIMES, NAMES)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("Machine_1,Machine_2,Machine_3\n" + BARE, {}),
        ("J1,J2,J3,J4\n" + ACROSS, {}),
        ("Job,1,2,3,4\n" + lines(["Cutting", "Drilling", "Painting"], ACROSS.split()), {}),
        (lines(["J1", "J2", "J3", "J4"], BARE.split()), {}),
        (lines(["Machine 1:", "Machine 2:", "Machine 3:"], ACROSS.split()).replace(",", " "), {}),
        ("4,3\n" + BARE, {}),
        (pd.DataFrame(TIMES, columns=["M1", "M2", "M3"]).to_csv(), {}),
        (pd.DataFrame(TIMES).to_csv(), {"rows": "jobs"}),
        (BARE, {"rows": "jobs"}),
        (BARE + "27,24,31\n", {"rows": "jobs", "warning": "row 5 adds up the others"}),
        (lines("1234", BARE.split()), {"rows": "jobs", "warning": "column 1 is taken for labels"}),
        (ACROSS, {"rows": "machines"}),
        (
            lines(["Job,M1,M2,M3", *BODY.split()], ["Margin", *"7777"]),
            {"columns": "m1,3-4", "warning": "Margin"},
        ),
        ("Job,c,b,a\n" + lines(NAMES, *np.array(TIMES).T[::-1]), {"columns": ["a", "b", 2]}),
        (workbook(Old=[["M1"], [1]], New=[["M1", "M2", "M3"], *TIMES]), {"sheet": "new"}),
        (f'{{"times": {TIMES}}}', {}),
        (str(TIMES), {"rows": "jobs"}),
    ],
)
def test_tables_without_job_names(write, content, options):
    assert load(write("jobs", content), **options).times.tolist() == TIMES


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (BARE, "--rows"),
        (str(TIMES), "--rows"),
        (",Alpha,Beta,Gamma\n" + BODY, "--rows"),
        ("Job,1,2\nAlpha,4,5\nBeta,6,7\nGamma,1,1\n", "--rows"),
        ("1,1,5\n1,2,3\n2,1,4\n2,2,6\n3,1,1\n3,2,9\n", "long form"),
        (lines(TABLE.split(), ["Margin", *"7777"]), "column 5 .Margin. is a machine.*--columns"),
        (workbook(A=[[1]], B=[[2]]), "--sheet"),
        (TABLE.replace("9,3", "9,"), r"row 3, column 3 \(M2\): the time is empty"),
        (TABLE.replace("9,3", "9,-3"), "row 3, column 3.*negative"),
        (TABLE.replace("Ä,5,9", "Ä,x,y"), "row 2, column 2.*'x' is not a number"),
        (",Saw,Drill\nJ1,x,y\nJ2,1,2\n", "row 2, column 2"),
        ("job,machine,time\nA,M1,n/a\nA,M2,1\n", "row 2, column 3"),
        ("Job,Saw,Pack qty\nA,1,2\n", "column 3 .Pack qty. is a machine"),
        (TABLE.replace("9,3", "9,nan"), "row 3, column 3.*not a number"),
        (TABLE.replace(",10", ""), "row 3, column 4"),
        (TABLE.replace(",10", ",10,5"), "row 3, column 5.*no heading"),
        (TABLE.replace("C,", "B,"), "row 4, column 1.*'B' repeats row 3"),
        (TABLE.replace("C,", ","), "row 4, column 1.*no name"),
        (TABLE.replace(",10", ',"1,000"'), "row 3, column 4.*thousands"),
        (TABLE + "Total,37,24,31\n", "row 6, column 2.*add up to 27"),
        (TABLE + "E\n", "row 6, column 2"),
        ("Job,Saw,Alpha\nA,1,5 mn\nB,2,6 mn\n", "'5 mn' is not a number"),
        ("J1,x,y,5\nJ2,1,2,3\nJ3,4,5,6\n", "row 1, column 2"),
        ("5,9\n" + BARE, "row 2"),
        (long_form("job,machine,time", LONG[:-1]), "'D' has no time on machine 'M3'"),
        (long_form("job,machine,time", LONG + LONG[:1]), "row 14.*repeats row 2"),
        (long_form("job,machine,time", LONG[2::-1] + LONG[3:]), "job shop"),
        ('{"times": [[1, 2], [3]]}', "row 2, column 2"),
        ('{"times": [[1, null]]}', "row 1, column 2"),
        ('{"jobs": 3, "machines": 3, "times": [[1, 2]]}', "does not fit"),
        ("[" * 100_000, "not valid JSON"),
        ("", "no processing times"),
        (b"PK\x03\x04junk", "not a readable xlsx"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text"),
    ],
    ids=lambda value: ascii(value)[:40] if isinstance(value, str) else "bytes",
)
def test_doubtful_or_damaged_tables_are_refused(write, content, message):
    with pytest.raises(pb.InputError, match=f"jobs.csv: .*{message}"):
        pb.load(write("jobs.csv", content))


def test_decimal_commas_are_exact(write):
    instance = pb.load(write("jobs.csv", "Job;M1;M2\nA;0,1;1,125\nB;0,2;0\n"))
    assert (instance.times.tolist(), pb.makespan(instance, [1, 0])) == (
        [[0.1, 1.125], [0.2, 0]],
        1.425,
    )


@pytest.mark.parametrize(
    ("code_page", "names"),
    [
        ("cp1250", ("Część górna", "Głowica żółta")),
        ("cp1251", ("Корпус насоса", "Крышка большая")),
        ("cp1252", ("Tür größer", "Pièce à côté")),
    ],
)
def test_legacy_code_pages_keep_the_names(write, code_page, names):
    path = write("jobs.csv", ("Job,M1\n" + lines(names, "12")).encode(code_page))
    assert load(path, warning=f"taken to be {code_page}").job_names == names


def test_the_note_says_how_the_file_was_read(write):
    note = str(read(write("jobs.csv", NAMED["extras"]), Options()))
    assert note.startswith("4 jobs x 3 machines; rows are jobs; machines in order: M1, M2, M3")
    assert all(name in note.partition("left out")[2] for name in ("No.", "Colour"))
    assert "due date from column 6 (DueDate)" in note


def test_arrays_and_frames():
    frame = pd.DataFrame(TIMES, NAMES, ["a1", "a2", "a3"])
    numbered = frame.reset_index(drop=True).assign(job=[7, 8, 9, 10], due_date=99)
    by_machine = frame.set_axis(["M1", "M2", "M3"], axis=1).T
    for source in TIMES, np.array(TIMES, float), pd.DataFrame(TIMES), frame, by_machine:
        assert pb.load(source).times.tolist() == pb.Instance(source).times.tolist() == TIMES
    for reader in pb.load, pb.Instance:
        with pytest.warns(pb.InputWarning, match=r"\(job\) is taken for labels"):
            assert reader(numbered).times.tolist() == TIMES
    assert pb.load(np.array(TIMES).T, rows="machines").times.tolist() == TIMES
    assert pb.load(frame).job_names == NAMES
    with pytest.raises(pb.InputError, match=r"row 3, column 3 \(a2\)"):
        pb.load(frame.replace(3, np.nan))


def test_sizes_past_the_limits_are_refused(write, tmp_path):
    far, bomb, content = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    far.active["A1"] = far.active["XFD1048576"] = 1
    far.save(content)
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(65 * 2**20))
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(2**31)
    texts = ["1000000000 5\n1 2 3 4 5\n", "M1,M2\n" + "1,2\n" * 10_001, "1," * 600_000, "5 1001\n"]
    contents = [*texts, content.getvalue(), bomb.getvalue()]
    for path in tmp_path / "huge", *(write(str(k), each) for k, each in enumerate(contents)):
        with pytest.raises(pb.InputError, match="over the limit"):
            pb.load(path)
