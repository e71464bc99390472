from contextlib import suppress

import numpy as np
import plain
import pytest
from hypothesis import given, settings
from support import PATHS, matrices, vector_path

import pfsp_bench as pb
from pfsp_bench.algorithms.base.monitor import SearchMonitor, Stop
from pfsp_bench.algorithms.bounds.pair_bounds import two_machine_bounds
from pfsp_bench.algorithms.bounds.parts import SearchByParts
from pfsp_bench.kernels import vector
from pfsp_bench.problem.bounds import simple_bound
from pfsp_bench.suites import catalogue, references

every_search = pytest.mark.parametrize("kind", [vector.ExactSearch, SearchByParts])
PROVERS = [
    ("auto", {}),
    ("exact", {}),
    ("beam", {"guide": "gap"}),
    ("beam", {"guide": "walpha"}),
]


@settings(max_examples=300)
@given(matrices(jobs=7))
def test_bounds_and_proofs_agree_with_exhaustive_search(times):
    instance, optimum = pb.Instance(times), plain.optimum(times)
    assert max([simple_bound(instance.times), *two_machine_bounds(instance.times)]) <= optimum
    for name, params in PROVERS:
        result = pb.solve(instance, name, start=range(len(times)), max_iterations=99, **params)
        assert (result.makespan, result.lower_bound, result.gap) == (optimum, optimum, 0)
        assert (result.optimal, result.stop_reason) == (True, "optimal")


@every_search
@settings(max_examples=200)
@given(matrices(jobs=7))
def test_exact_search_finds_the_optimum_however_often_it_is_stopped(kind, times):
    search, monitor, optimum = kind(np.array(times), 2**62), SearchMonitor(), plain.optimum(times)
    is_done = False
    while not is_done:
        monitor.max_work = monitor.work + 150
        with suppress(Stop):
            search.run(monitor)
            is_done = True
    assert monitor.value == plain.makespan(times, monitor.order) == optimum

    at_optimum = SearchMonitor()
    kind(np.array(times), optimum).run(at_optimum)
    assert not at_optimum.order


@every_search
@settings(max_examples=200)
@given(matrices(jobs=7))
def test_the_pieces_of_a_split_search_miss_nothing(kind, times):
    optimum = plain.optimum(times)
    pieces, found = [kind(np.array(times), optimum + 1)], []
    while pieces:
        piece, monitor = pieces.pop(), SearchMonitor(max_work=200)
        try:
            piece.run(monitor)
        except Stop:
            pieces += [piece, piece.split()]
        found += [monitor.value] if monitor.order else []
    assert set(found) == {optimum}


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("name", ["rec15", "rec21", "rec33", "ta011"])
def test_exact_proves_known_optima_from_a_poor_start(name, workers):
    instance = pb.load(name)
    first, second = (
        pb.solve(instance, "exact", start=range(instance.n_jobs), workers=workers) for _ in range(2)
    )
    assert (first.makespan, first.optimal) == (references.bounds(name).best_known, True)
    assert (first.order.tolist(), first.iterations) == (second.order.tolist(), second.iterations)


@pytest.mark.parametrize("scale", [1, 0.01, 1000])
def test_the_bound_climbs_to_the_edge_of_a_cliff(scale):
    # On rec41, 4896 costs a tenth of a second, and 4911 many minutes.
    result = pb.solve(pb.Instance(pb.load("rec41").times * scale), "exact", max_iterations=130)
    assert 4890 * scale <= result.lower_bound < 4954 * scale


def test_exact_stops_on_the_bound_that_it_is_asked_for():
    result = pb.solve(pb.Instance(pb.load("rec41").times / 10), "exact", bound=488.85)
    assert (result.lower_bound, result.stop_reason, result.optimal) == (488.9, "done", False)


@pytest.mark.parametrize("path", PATHS)
@pytest.mark.parametrize("size", [(9, 17), (9, 40), (49, 3), (53, 3), (100, 3)])
def test_both_searches_agree_at_the_edges_of_their_tables(size, path):
    for seed, scale in enumerate([1, 1, 1000, 10**9]):
        times, values = pb.generate(*size, seed=seed).times * scale, []
        for kind in vector.ExactSearch, SearchByParts:
            with vector_path(path):
                kind(times, 2**62).run(monitor := SearchMonitor(max_work=10**9))
            values.append(plain.makespan(times.tolist(), monitor.order))
        assert values[0] == values[1]


@pytest.mark.parametrize("name", ["rec19", "rec21", "ta041"])
def test_asking_for_a_bound_leaves_the_order_of_exact_as_it_is(name):
    instance, optimum = pb.load(name), int(references.bounds(name).best_known)
    for bound in optimum - 9, optimum + 9:
        fast = pb.solve(instance, "exact", bound=bound)
        fixed = pb.solve(instance, "exact", bound=bound, max_iterations=10**9)
        assert (fast.order.tolist(), fast.lower_bound) == (fixed.order.tolist(), fixed.lower_bound)


@given(matrices(jobs=6, machines=2))
def test_the_pair_bound_is_tight_on_two_machines(times):
    bounds = [simple_bound(np.array(times)), *two_machine_bounds(np.array(times))]
    assert max(bounds) == plain.optimum(times)


@pytest.mark.parametrize("name", catalogue.SUITES["taillard"])
def test_results_lie_within_taillards_bounds(name):
    known, result = references.bounds(name), pb.solve(pb.load(name), max_iterations=12)
    assert result.lower_bound <= known.best_known
    assert result.makespan >= known.lower_bound


@pytest.mark.parametrize("name", ["car6", "rec05", "rec07", "rec11", "rec33", "ta011", "ta041"])
def test_auto_proves_known_optima(name):
    result = pb.solve(pb.load(name), max_iterations=1000)
    assert (result.makespan, result.optimal) == (references.bounds(name).best_known, True)


def test_several_cores_are_repeatable():
    first, second = (pb.solve(pb.load("ta051"), workers=3, max_iterations=8) for _ in range(2))
    assert first.order.tolist() == second.order.tolist()


def test_the_beam_ends_at_its_memory_limit():
    result = pb.solve(pb.load("ta051"), "beam", memory_mb=1, max_iterations=1000)
    assert (result.stop_reason, result.optimal) == ("memory", False)
