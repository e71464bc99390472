"""The searches that the paper cites make the moves of their plain versions."""

from itertools import islice

import numpy as np
import plain
import plain_cited
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import PATHS, matrices, vector_path

import pfsp_bench as pb

SEARCHES = {
    "tabu": (
        plain_cited.tabu,
        25,
        {
            "pivot": st.sampled_from(["best", "first"]),
            "shortest": st.integers(1, 3),
            "longest": st.integers(3, 9),
            "growth": st.integers(1, 20),
        },
    ),
    "tsab": (
        plain_cited.tsab,
        80,
        {
            "tabu_pairs": st.integers(1, 8),
            "landmarks": st.integers(1, 3),
            "patience": st.integers(1, 9),
        },
    ),
    "sa": (plain_cited.annealing, 300, {"steps": st.integers(2, 60)}),
    "ga": (
        plain_cited.genetic,
        200,
        {
            "population": st.integers(2, 9),
            "mutation": st.sampled_from([0, 0.8]),
            "decay": st.sampled_from([0.5, 0.99]),
        },
    ),
}


def compare(name, times, seed, params):
    """From a poor start, where nearly every move shows in the best order."""
    search, iterations, _ = SEARCHES[name]
    start = list(range(len(times)))
    orders = list(islice(search(times, start, seed, **params), iterations))
    best = min([start, *orders], key=lambda each: plain.makespan(times, each))
    for path in PATHS:
        with vector_path(path):
            result = pb.solve(
                pb.Instance(times),
                name,
                seed=seed,
                start=start,
                max_iterations=iterations,
                **params,
            )
        assert result.order.tolist() == best
        assert result.optimal or result.iterations == len(orders)


@pytest.mark.parametrize("name", SEARCHES)
@settings(max_examples=60)
@given(times=matrices(jobs=12), seed=st.integers(0, 2**63 - 1), data=st.data())
def test_runs_equal_the_plain_search(name, times, seed, data):
    assume(len(times) > 1 and any(map(any, times)))
    compare(name, times, seed, data.draw(st.fixed_dictionaries(SEARCHES[name][2])))


@pytest.mark.parametrize(
    ("name", "machines", "params"),
    [
        ("tabu", 6, {"pivot": "best", "shortest": 2, "longest": 9, "growth": 9}),
        *(("tsab", m, {"tabu_pairs": 8, "landmarks": 2, "patience": 6}) for m in (5, 8, 12)),
    ],
)
def test_two_batches_of_lanes_equal_the_plain_search(name, machines, params):
    compare(name, np.random.default_rng(2).integers(1, 100, (19, machines)).tolist(), 1, params)


def test_tsab_goes_on_after_its_last_jump_only_with_restarts():
    instance = pb.load("rec19")
    once, again = (pb.solve(instance, "tsab", patience=20, restarts=k) for k in (0, 30))
    assert again.iterations > 10 * once.iterations
    assert once.stop_reason == again.stop_reason == "done"


@pytest.mark.parametrize("name", SEARCHES)
def test_rules_are_refused_with_the_algorithms_that_can_do_them(name):
    with pytest.raises(pb.InputError, match="auto"):
        pb.solve(pb.load("ta001", objective="flowtime"), name)
