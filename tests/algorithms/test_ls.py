import numpy as np
import plain
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DATA, PATHS, jobs, matrices, read_rows, vector_path

import pfsp_bench as pb

READINGS = st.fixed_dictionaries(
    {
        "k1": st.integers(1, 5),
        "k2": st.integers(1, 8),
        "c1": st.integers(0, 6),
        "pivot": st.sampled_from(["first", "best-position"]),
        "scan": st.sampled_from(["restart", "circular"]),
        "accept": st.sampled_from(["always", "better"]),
    }
)


def test_plain_neighbours_are_the_papers_examples():
    order = [4, 2, 5, 1, 3]
    as_text = lambda orders: ["".join(map(str, each)) for each in orders]  # noqa: E731
    assert as_text(plain.insertions(order, 2)) == ["54213", "45213", "42153", "42135"]
    assert as_text(plain.reorderings(order, 1, 3)) == ["42153", "45213", "45123", "41253", "41523"]


@pytest.mark.parametrize("path", PATHS)
def test_default_descent_reaches_the_pinned_optima(path):
    for row in read_rows(DATA / "descents.csv"):
        with vector_path(path):
            result = pb.descend(pb.load(row["instance"]), jobs(row["start"]))
        assert (result.order.tolist(), result.makespan) == (
            jobs(row["end"]),
            int(row["end_makespan"]),
        )


@settings(max_examples=150)
@given(matrices(), READINGS, st.integers(0, 2**63 - 1))
def test_whole_runs_equal_the_plain_search(times, params, seed):
    expected = plain.local_search(times, seed, 4, **params)
    for path in PATHS:
        with vector_path(path):
            result = pb.solve(pb.Instance(times), "ls", seed=seed, max_descents=4, **params)
        assert (result.order.tolist(), result.iterations) == (expected, 4)


@pytest.mark.parametrize("params", [{}, {"pivot": "best-position", "scan": "circular"}])
def test_three_batches_of_lanes_equal_the_plain_search(params):
    times = np.random.default_rng(5).integers(1, 100, (35, 6)).tolist()
    result = pb.solve(pb.Instance(times), "ls", seed=1, max_descents=3, **params)
    assert result.order.tolist() == plain.local_search(times, 1, 3, **params)


def test_it_stops_at_the_first_optimum_that_reaches_the_target():
    instance = pb.load("rec19")
    hit = pb.solve(instance, "ls", target=2125)
    assert (hit.stop_reason, hit.makespan <= 2125) == ("target", True)
    assert pb.solve(instance, "ls", max_descents=hit.iterations - 1).makespan > 2125


def test_huge_parameters_are_harmless():
    car1, rec37 = pb.load("car1"), pb.load("rec37")
    no_blocks = pb.solve(car1, "ls", k1=1, k2=11, max_descents=9)
    assert (
        pb.solve(car1, "ls", k1=2**62, k2=2**62, max_descents=9).trace[-1][1] == no_blocks.makespan
    )
    assert pb.solve(rec37, "ls", k1=20, time_limit=0.1).stop_reason == "time"
    assert pb.solve(rec37, "ls", c1=2**62, time_limit=0.1).stop_reason == "time"
    with pytest.raises(pb.InputError, match="k1 is 50"):
        pb.solve(rec37, "ls", k1=50)
