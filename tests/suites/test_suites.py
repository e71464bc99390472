import hashlib
import tarfile
from pathlib import Path

import numpy as np
import pytest
from support import CHECKS, REFERENCE, jobs, needs_checks, read_rows

import pfsp_bench as pb
from pfsp_bench.experiment.entries import resolve
from pfsp_bench.readers.options import Options
from pfsp_bench.suites import catalogue, references


def entries(*items, folder=Path()):
    return {entry.shop.name: entry for entry in resolve([(i, Options()) for i in items], folder)}


@pytest.mark.parametrize(("file", "count"), [("taillard", 120), ("vrf", 480), ("tardiness", 540)])
def test_generated_instances_have_the_published_checksums(file, count):
    rows = read_rows(catalogue.DATA / f"{file}.csv")
    assert len(rows) == count
    for row in rows:
        instance = pb.load(row["instance"])
        numbers = instance.times if instance.due is None else np.c_[instance.times, instance.due]
        text = "\n".join(" ".join(map(str, job)) for job in numbers.tolist())
        assert hashlib.sha256(text.encode()).hexdigest() == row["sha256"]


@pytest.mark.parametrize(("suite", "longest"), [(10, 9), (50, 49), (100, 99), (125, 124)])
def test_setups_are_those_of_a_plain_generator(suite, longest):
    for row in read_rows(catalogue.DATA / "taillard.csv")[5:90:12]:
        instance, seed = pb.load(f"sdst{suite}-{row['instance']}"), int(row["seed"])
        expected = np.zeros_like(instance.setups)
        for machine, before, job in np.ndindex(expected.shape):
            if before != job:
                seed = seed * 16807 % (2**31 - 1)
                expected[machine, before, job] = 1 + seed * longest // (2**31 - 1)
        assert (instance.setups == expected).all()
        assert (instance.times == pb.load(row["instance"]).times).all()


@needs_checks
def test_published_orders_have_their_values_under_each_problem():
    rows = read_rows(CHECKS / "problem_solutions.csv")
    assert len(rows) == 243
    for row in rows:
        problem, name = row["problem"], row["instance"]
        if problem.startswith("sdst"):
            instance = pb.load(f"{problem}-{name}")
        else:
            instance = pb.load(name, **{"objective" if problem == "flowtime" else "flow": problem})
        assert pb.evaluate(instance, jobs(row["order"])) == int(row["value"])


def test_names_ignore_case_and_leading_zeros():
    assert [pb.load(name).name for name in ("CAR01", "reC1", "ta51")] == ["car1", "rec01", "ta051"]
    with pytest.raises(pb.InputError, match="nearest is 'rec37'"):
        pb.load("rek37")


def test_suites_patterns_and_names_combine_without_repeats():
    assert list(entries("hel", "ta05[12]", "TA51", "Hel1")) == ["hel1", "hel2", "ta051", "ta052"]


def test_a_folder_is_a_suite_with_its_bounds(write, tmp_path):
    for name in "p10.txt", "p2.txt", "README.md":
        write(f"mine/{name}", "3 2\n5 9\n7 3\n6 4\n")
    write("mine/bounds.csv", "Instance;lower_bound;best_known\np2;20;21\n")
    found = entries("mine", folder=tmp_path)
    assert [(name, entry.bounds.best_known) for name, entry in found.items()] == [
        ("p2", 21),
        ("p10", None),
    ]

    write("mine/bounds.csv", "instance,lower_bound,best_known\np2,,20\n")
    with pytest.raises(pb.InputError, match=r"line 2.*below a simple lower bound of 21"):
        entries("mine", folder=tmp_path)


def test_a_file_cannot_borrow_a_bundled_name(write):
    with pytest.raises(pb.InputError, match="already named 'car1'"):
        entries(str(write("car1.txt", "1 2\n3 4\n")))


@needs_checks
def test_published_orders_have_their_makespans(write, tmp_path):
    with tarfile.open(CHECKS / "vrf.tar.xz") as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            write(member.name, archive.extractfile(member).read())
    known = entries("taillard", "vrf", folder=tmp_path)
    known = {name.removesuffix("_Gap"): entry for name, entry in known.items()}
    assert len(known) == 120 + 96
    for row in read_rows(CHECKS / "solutions.csv"):
        assert pb.makespan(known[row["instance"]].shop.times, jobs(row["order"])) == int(
            row["makespan"]
        )


def test_bundled_bounds_are_those_of_our_stored_runs():
    runs = [row for name in ("certify", "open") for row in read_rows(REFERENCE / name / "runs.csv")]
    for name in (name for suite in ("car", "rec", "hel") for name in catalogue.SUITES[suite]):
        own, known = [row for row in runs if row["instance"] == name], references.bounds(name)
        assert known.lower_bound == max(int(row["lower_bound"]) for row in own)
        assert known.best_known == min(
            pb.makespan(pb.load(name), jobs(row["order"])) for row in own
        )
