"""Reading a file of ten times 800 x 60, and refusing one that is past the limits."""

import timeit
from functools import partial
from pathlib import Path

import xlsxwriter

import pfsp_bench as pb
from benchmarks.measure import at_most, command, show, uniform
from pfsp_bench.experiment.layouts import layout_text
from pfsp_bench.instance import shop_of


def main(scratch: Path) -> None:
    small, large = _write_all(scratch, 800), _write_all(scratch, 8000)
    for form in small:
        one, ten = (
            min(timeit.repeat(partial(pb.load, p[form]), number=1, repeat=3))
            for p in (small, large)
        )
        show(f"{form}: seconds at 8000 x 60", ten)
        at_most(f"{form}: over the time at 800 x 60 (linear is 10)", ten / one, 15)

    usual = command("show", "car1", poll=0.01)
    for what, text in (
        ("a billion jobs", "1000000000 5\n1 2 3 4 5\n"),
        ("60 MB of rows", "1,2\n" * 15_000_000),
    ):
        (scratch / "big.txt").write_text(text)
        refusal = command("show", scratch / "big.txt", status=2, poll=0.01)
        show(f"refusing {what}: time over `show car1`", refusal.wall / usual.wall)
        show(f"refusing {what}: peak MB", refusal.megabytes)


def _write_all(scratch: Path, n_jobs: int) -> dict[str, Path]:
    instance = uniform(n_jobs, 60)
    times = instance.times.tolist()
    wide = [
        ["Job", *(f"M{k}" for k in range(60))],
        *([f"J{j}", *row] for j, row in enumerate(times)),
    ]
    long = [f"J{j},M{k},{time}" for j, row in enumerate(times) for k, time in enumerate(row)]
    texts = {
        "pairs": layout_text(shop_of(instance), "pairs"),
        "CSV": "\n".join(",".join(map(str, row)) for row in wide),
        "long form": "\n".join(["job,machine,time", *long]),
        "JSON": f'{{"times": {times}}}',
    }
    paths = {form: scratch / f"{n_jobs} {form}" for form in [*texts, "xlsx"]}
    for form, text in texts.items():
        paths[form].write_text(text)
    with xlsxwriter.Workbook(paths["xlsx"]) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(wide):
            sheet.write_row(number, 0, row)
    return paths
