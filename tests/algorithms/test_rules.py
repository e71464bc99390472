"""Every objective and flow, with and without each kind of data, against plain code."""

from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import product

import numpy as np
import plain
import plain_rules
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ruled_shops import shops
from support import PATHS, vector_path

import pfsp_bench as pb
from pfsp_bench.algorithms.base.monitor import SearchMonitor, Stop
from pfsp_bench.algorithms.bounds import exact_searches
from pfsp_bench.algorithms.bounds.tour_bounds import tour_bounds
from pfsp_bench.algorithms.bounds.tours import tour_rows
from pfsp_bench.instance import shop_of
from pfsp_bench.kernels import scalar, vector
from pfsp_bench.suites import references

PROBLEMS = list(product(["makespan", "flowtime", "tardiness"], ["buffered", "blocking", "no-wait"]))
every_problem = pytest.mark.parametrize("problem", PROBLEMS, ids="-".join)


@every_problem
@settings(max_examples=40)
@given(data=st.data())
def test_values_schedules_and_insertions_are_the_plain_ones(problem, data):
    shop = data.draw(shops(problem, 40))
    instance = pb.Instance(**shop)
    *order, job = whole = data.draw(st.permutations(range(instance.n_jobs)))
    assert pb.evaluate(instance, whole) == plain_rules.value(shop, whole)
    assert pb.makespan(instance, whole) == plain_rules.value(
        shop | {"objective": "makespan"}, whole
    )
    assert dict(enumerate(pb.schedule(instance, whole).start.tolist())) == plain_rules.starts(
        shop, whole
    )
    order = order[: data.draw(st.sampled_from([len(order), len(order) // 2]))]
    costs = [plain_rules.value(shop, [*order[:k], job, *order[k:]]) for k in range(len(order) + 1)]
    for path in PATHS:
        with vector_path(path):
            assert pb.best_insertion(instance, order, job) == (costs.index(min(costs)), min(costs))


@every_problem
@settings(max_examples=40)
@given(data=st.data())
def test_small_shops_end_at_the_optimum_with_a_proof(problem, data):
    shop = data.draw(shops(problem, 6))
    instance, optimum = pb.Instance(**shop), plain_rules.optimum(shop)
    assert pb.solve(instance, "neh").lower_bound <= optimum
    for name in "auto", "exact":
        result = pb.solve(instance, name, start=range(instance.n_jobs), max_iterations=999)
        assert (result.value, result.lower_bound, result.optimal) == (optimum, optimum, True)


@every_problem
@settings(max_examples=40)
@given(data=st.data())
def test_a_fixed_head_is_kept_and_the_rest_is_optimal(problem, data):
    shop = data.draw(shops(problem, 7))
    instance, jobs = pb.Instance(**shop), data.draw(st.permutations(range(len(shop["times"]))))
    first, seen = jobs[: data.draw(st.integers(1, len(jobs)))], []
    optimum = plain_rules.optimum(shop, first)
    for name in "neh", "exact", "auto":
        result = pb.solve(
            instance,
            name,
            first=first,
            max_iterations=999,
            on_improvement=lambda order, value: seen.append((order.tolist(), value)),
        )
        assert result.lower_bound <= optimum <= result.value == result.trace[-1][1]
        assert result.optimal or name == "neh"
        seen.append((result.order.tolist(), result.value))
    for order, value in seen:
        assert (order[: len(first)], plain_rules.value(shop, order)) == (first, value)


def test_a_fixed_head_with_a_start_a_target_and_a_function():
    instance = pb.load("rec19", objective="flowtime")
    first, start = [5, 2], [5, 2, *(job for job in range(30) if job not in (2, 5))]
    target = pb.evaluate(instance, start)
    result = pb.solve(instance, "ig", first=first, start=start, target=target)
    assert (result.order.tolist(), result.stop_reason) == (start, "target")
    assert pb.solve(instance, lambda shop: range(shop.n_jobs), first=first).value == target
    own = pb.solve(instance, lambda shop, first: np.roll(range(30), -first), first=7)
    assert own.order[0] == 7
    with pytest.raises(pb.InputError, match="must begin with the jobs of first"):
        pb.solve(instance, first=first, start=range(30))
    with pytest.raises(pb.InputError, match="cannot keep a fixed head"):
        pb.solve(pb.load("rec19"), "beam", first=first)


@every_problem
@settings(max_examples=25)
@given(data=st.data())
def test_the_pieces_of_a_split_search_miss_nothing(problem, data):
    shop = data.draw(shops(problem, 6, least=3))
    model, optimum = shop_of(pb.Instance(**shop)).model, plain_rules.optimum(shop)
    trees = [vector.RuledExactSearch(model, 2**62)]
    if problem == ("makespan", "no-wait") and "release" not in shop:
        trees.append(scalar.TourSearch(np.array(list(tour_rows(model))), 2**62))
    for search in trees:
        pieces, best = [search], SearchMonitor()
        while pieces:
            piece, part = pieces.pop(), best.fork(1500)
            with suppress(Stop):
                piece.run(part)
                piece = None
            best.merge(part)
            pieces += [piece, piece.split()] if piece else []
        assert best.value == plain_rules.value(shop, best.order) == optimum


@every_problem
@settings(max_examples=150)
@given(data=st.data())
def test_the_search_by_sets_and_the_tour_bounds_agree_with_brute_force(problem, data):
    shop = data.draw(shops(problem, 6))
    model, optimum = shop_of(pb.Instance(**shop)).model, plain_rules.optimum(shop)
    assert all(bound <= optimum for bound, _ in tour_bounds(model))
    for cutoff in optimum, optimum + 1, 2**62:
        search, best, is_done = vector.SetSearch(model, cutoff, 2**20), SearchMonitor(), False
        while not is_done:
            best.max_work = best.work + 500
            with suppress(Stop):
                search.run(best)
                is_done = True
        values = [plain_rules.value(shop, best.order)] if best.order else []
        assert values == [optimum] * (cutoff > optimum)


def test_states_that_do_not_fit_the_memory_leave_the_search_to_the_tree(monkeypatch):
    instance = pb.generate(10, 8, seed=1, flow="blocking")
    with pytest.raises(MemoryError):
        vector.SetSearch(shop_of(instance).model, 2**62, 50_000).run(SearchMonitor())
    monkeypatch.setattr(exact_searches, "_MOST_BYTES", 50_000)
    exact_searches.fastest_search(shop_of(instance), 2**62).run(best := SearchMonitor())
    assert best.value == pb.solve(instance, "exact").value


def test_twenty_jobs_on_five_machines_are_proven_for_flow_time():
    result = pb.solve(pb.load("ta006", objective="flowtime"), max_iterations=300)
    assert (result.value, result.optimal) == (13123, True)


@pytest.mark.parametrize(("name", "flow"), [("sdst125-ta033", None), ("ta033", "blocking")])
def test_tours_bound_set_ups_and_blocking_closely(name, flow):
    known = int(references.bounds(name, flow=flow or "buffered").best_known)
    for algorithm in "auto", "exact":
        result = pb.solve(pb.load(name, flow=flow), algorithm, max_iterations=40)
        assert 0.93 * known < result.lower_bound <= known


@every_problem
@settings(max_examples=8)
@given(data=st.data())
def test_ls_makes_the_plain_moves(problem, data):
    shop = data.draw(shops(problem, data.draw(st.sampled_from([8, 8, 20])), least=5))
    params = {
        "k1": data.draw(st.integers(1, 4)),
        "pivot": data.draw(st.sampled_from(["first", "best-position"])),
        "scan": data.draw(st.sampled_from(["restart", "circular"])),
    }
    expected = plain.local_search(shop, 1, 2, value=plain_rules.value, **params)
    assert (
        pb.solve(pb.Instance(**shop), "ls", seed=1, max_descents=2, **params).order.tolist()
        == expected
    )


@every_problem
@settings(max_examples=8)
@given(data=st.data())
def test_searches_are_true_and_the_same_on_every_path(problem, data):
    shop = data.draw(shops(problem, 50, least=10))
    for name in "auto", "ig", "neh", "exact":
        found = set()
        for path in PATHS:
            with vector_path(path):
                result = pb.solve(pb.Instance(**shop), name, max_iterations=8)
            assert (
                result.lower_bound <= result.value == plain_rules.value(shop, result.order.tolist())
            )
            found.add((*result.order, result.lower_bound))
        assert len(found) == 1


@every_problem
def test_decimals_are_exact(problem):
    rng = np.random.default_rng(0)

    def decimals(places, *shape):
        return (rng.integers(0, 400, shape).astype(object) * Decimal(1).scaleb(-places)).tolist()

    shop = {"times": decimals(1, 5, 3), "due": decimals(2, 5), "weights": decimals(2, 5)}
    shop |= {"release": decimals(3, 5), "setups": decimals(2, 3, 5, 5)}
    shop |= {"ready": decimals(4, 3), "first_setups": decimals(0, 5, 3)}
    shop |= {"objective": problem[0], "flow": problem[1]}
    result = pb.solve(pb.Instance(**shop))
    assert (Fraction(str(result.value)), result.optimal) == (plain_rules.optimum(shop), True)


def test_data_that_the_objective_ignores_changes_nothing():
    times = pb.load("rec19").times
    plain_result = pb.solve(pb.Instance(times), "beam", max_iterations=6)
    extras = {"due": [0.5] * 30, "weights": range(30), "release": [0] * 30}
    result = pb.solve(pb.Instance(times, **extras), "beam", max_iterations=6)
    assert (result.order.tolist(), repr(result.value)) == (
        plain_result.order.tolist(),
        str(plain_result.makespan),
    )


@pytest.mark.parametrize("name", ["beam", "hh-rebuilt", "cds", "ra"])
def test_an_algorithm_that_cannot_says_so(name):
    with pytest.raises(
        pb.InputError, match="only the plain makespan, not the makespan with release"
    ):
        pb.solve(pb.Instance([[1], [2]], release=[0, 1]), name)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"objective": "tardiness"}, "needs due dates"),
        ({"objective": "flow time"}, "nearest is 'flowtime'"),
        ({"flow": "nowait"}, "nearest is 'no-wait'"),
        ({"due": [1, 2]}, r"due has the shape \(2,\), but there are 3 jobs"),
        ({"ready": [1, 2, 3]}, r"ready has the shape \(3,\), but there are 2 machines"),
        ({"first_setups": [1, 2, 3]}, r"must be \(jobs, machines\) = \(3, 2\)"),
        ({"ready": [2**62 - 1, 0], "first_setups": np.full((3, 2), 2**62 - 1)}, "could overflow"),
        ({"setups": np.zeros((3, 3))}, r"must be \(machines, job before, job\)"),
        ({"setups": -np.ones((2, 3, 3), int)}, r"setups\[0, 0, 0\] is negative"),
        ({"release": [0, float("nan"), 0]}, r"release\[1\] is not finite"),
        ({"weights": [1, "a", 1]}, "not a number"),
        ({"weights": [2**60] * 3, "objective": "flowtime"}, "could overflow"),
        ({"release": [2**70, 0, 0]}, "too large"),
        ({"setups": np.full((2, 3, 3), 2**61)}, "could overflow"),
    ],
)
def test_bad_data_is_refused_with_its_cause(data, cause):
    with pytest.raises(pb.InputError, match=cause):
        pb.Instance(np.ones((3, 2), int), **data)
