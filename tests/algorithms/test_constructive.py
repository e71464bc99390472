import plain
import pytest
from hypothesis import given
from support import DATA, PATHS, matrices, read_rows, vector_path

import pfsp_bench as pb


def test_neh_gives_the_pinned_makespans():
    for row in read_rows(DATA / "neh.csv"):
        assert pb.solve(pb.load(row["instance"]), "neh").makespan == int(row["makespan"])


@given(matrices())
def test_neh_equals_the_plain_rule(times):
    for path in PATHS:
        with vector_path(path):
            assert pb.solve(pb.Instance(times), "neh").order.tolist() == plain.neh(times)


@given(matrices())
def test_cds_and_ra_equal_the_plain_rules(times):
    instance, m = pb.Instance(times), len(times[0])
    orders = [
        plain.johnson([(sum(p[:k]), sum(p[-k:])) for p in times]) for k in range(1, max(2, m))
    ]
    assert pb.solve(instance, "cds").order.tolist() == min(
        orders, key=lambda o: plain.makespan(times, o)
    )
    sums = [
        (sum((m - i) * t for i, t in enumerate(p)), sum((i + 1) * t for i, t in enumerate(p)))
        for p in times
    ]
    assert pb.solve(instance, "ra").order.tolist() == plain.johnson(sums)


@given(matrices(jobs=6, machines=2))
def test_cds_is_optimal_on_two_machines(times):
    assert pb.solve(pb.Instance(times), "cds").makespan == plain.optimum(times)


@given(matrices())
def test_best_insertion_is_the_first_best_position(times):
    order = list(range(1, len(times), 2))
    costs = [plain.makespan(times, [*order[:k], 0, *order[k:]]) for k in range(len(order) + 1)]
    assert pb.best_insertion(pb.Instance(times), order, 0) == (costs.index(min(costs)), min(costs))


@pytest.mark.parametrize(
    ("order", "job"), [([0, 1], 1), ([0, 0], 1), ([0], 11), ([0], -1), ([0], 1.5)]
)
def test_best_insertion_refuses_bad_jobs(order, job):
    with pytest.raises(pb.InputError):
        pb.best_insertion(pb.load("car1"), order, job)


@given(matrices())
def test_palmer_sorts_by_falling_slope(times):
    m = len(times[0])
    slopes = [sum((2 * i - m - 1) * t for i, t in enumerate(p, 1)) for p in times]
    expected = sorted(range(len(times)), key=lambda job: -slopes[job])
    assert pb.solve(pb.Instance(times), "palmer").order.tolist() == expected
