"""What holds for every algorithm."""

import signal
import threading

import numpy as np
import plain
import pytest
from hypothesis import given, settings
from support import PATHS, matrices, vector_path

import pfsp_bench as pb
from pfsp_bench.algorithms import BUILT_IN
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.kernels import vector

SEARCHES = ["auto", "ig", "beam", "exact", "ls", "hh-rebuilt", "tabu", "tsab", "sa", "ga"]
LARGE = pb.Instance(np.random.default_rng(0).integers(1, 100, (800, 60)))


@pytest.mark.parametrize("name", BUILT_IN)
@settings(max_examples=60)
@given(times=matrices(jobs=40))
def test_results_are_true_and_the_same_on_every_path(name, times):
    results = []
    for path in PATHS:
        with vector_path(path):
            results.append(pb.solve(pb.Instance(times), name, seed=3, max_iterations=4))
    first = results[0]
    assert sorted(first.order) == list(range(len(times)))
    assert first.lower_bound <= first.makespan == plain.makespan(times, first.order.tolist())
    assert first.repeatable
    assert first.trace[-1][1] == first.makespan
    assert {(*r.order, r.iterations, r.lower_bound) for r in results} == {
        (*first.order, first.iterations, first.lower_bound)
    }


@pytest.mark.parametrize(("name", "iterations"), [("auto", 12), ("ig", 200), ("beam", 18)])
@pytest.mark.parametrize("scale", [1, 1000, 2**40])
def test_longer_runs_are_the_same_on_every_path(name, iterations, scale):
    instance, orders = pb.Instance(pb.load("ta051").times * scale), set()
    for path in PATHS:
        with vector_path(path):
            result = pb.solve(instance, name, max_iterations=iterations)
        orders.add(tuple(result.order))
        assert result.makespan < 4000 * scale  # NEH has 4082
    assert len(orders) == 1


@pytest.mark.parametrize("name", BUILT_IN)
def test_any_time_limit_yields_an_order(name):
    for limit in 0, 0.03:
        result = pb.solve(LARGE, name, time_limit=limit)
        assert result.makespan == pb.makespan(LARGE, result.order)
        if name in SEARCHES:
            assert (result.stop_reason, result.repeatable) == ("time", False)


@pytest.mark.parametrize("name", SEARCHES)
def test_targets_and_starts_are_obeyed(name):
    instance = pb.load("rec19")
    good = pb.solve(instance, name, target=2150, max_iterations=10**6)
    assert (good.stop_reason, good.makespan <= 2150) == ("target", True)
    assert pb.solve(instance, name, start=good.order, max_iterations=1).makespan <= good.makespan


@pytest.mark.parametrize(
    ("name", "params"),
    [*((name, {}) for name in SEARCHES), ("auto", {"workers": 2}), ("exact", {"workers": 2})],
)
def test_ctrl_c_ends_a_search_and_keeps_its_order(name, params):
    # The timer's thread can run only if the search has released the GIL.
    threading.Timer(
        0.5, signal.pthread_kill, [threading.main_thread().ident, signal.SIGINT]
    ).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        pb.solve(LARGE, name, time_limit=600, **params)
    result = caught.value.result
    assert (result.stop_reason, result.makespan) == (
        "interrupted",
        pb.makespan(LARGE, result.order),
    )


def test_results_and_targets_are_in_the_instances_units():
    instance = pb.Instance(pb.load("car1").times / 100)
    result = pb.solve(instance, "ls", target=70.38)
    assert (result.makespan, result.stop_reason) == (70.38, "target")


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("beem", {}, "nearest is 'beam'"),
        ("ls", {"max_decents": 1}, "nearest is 'max_descents'"),
        ("ls", {"pivot": "best"}, "best-position"),
        ("ls", {"k1": 0}, "k1 must be"),
        ("ls", {"k1": 2**70}, "k1 must be"),
        ("ls", {"c1": 1.5}, "c1 must be a whole number"),
        ("ig", {"seed": -1}, "seed must be"),
        ("ig", {"time_limit": float("nan")}, "time_limit must be"),
        ("ig", {"target": "low"}, "target must be"),
        ("ig", {"max_iterations": 0}, "max_iterations must be"),
        ("ig", {"wall_time": -1}, "wall_time must be"),
        ("tabu", {"workers": 2}, "tabu uses one core"),
        ("sa", {"temperature": 2}, r"'temperature' \(valid: steps"),
        ("tabu", {"shortest": 101}, "longest is only 100"),
        ("neh", {"start": range(11)}, "takes no start"),
    ],
)
def test_bad_arguments_are_named(name, options, message):
    with pytest.raises(pb.InputError, match=message):
        pb.solve(pb.load("car1"), name, **options)


def test_an_unknown_vector_path_is_refused():
    with vector_path("avx9"), pytest.raises(pb.InputError, match="PFSP_BENCH_SIMD"):
        pb.solve(pb.load("car1"), "ls")


@pytest.mark.parametrize(
    ("times", "order"),
    [
        ([[1], [2]], [0, 0]),
        ([[1], [2]], [0, 2]),
        ([[1], [2]], [0]),
        ([[1]], [0, 0]),
        ([[-1]], [0]),
        ([[2**62]], [0]),
    ],
)
def test_kernels_check_their_own_input(times, order):
    with pytest.raises(ValueError, match=r"order|times"):
        vector.insert_each(np.array(times), SearchMonitor(), order)
