"""Parts, the checker's plain search and the estimate, against brute force."""

import math
from contextlib import suppress
from itertools import permutations

import numpy as np
import plain
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, matrices, read_rows

import pfsp_bench as pb
from pfsp_bench.algorithms.base.monitor import SearchMonitor, Stop
from pfsp_bench.algorithms.bounds.parts import progress_of, whole_tree
from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import Part
from pfsp_bench.proofs import plain_search
from pfsp_bench.proofs.estimate import estimate
from pfsp_bench.proofs.open_parts import open_parts
from pfsp_bench.suites import catalogue, references


def orders_of(part, n_jobs):
    found = []
    for job in part.jobs:
        path = [*part.path, (part.side, job)]
        prefix, suffix = ([job for end, job in path if end == side] for side in (0, 1))
        middles = permutations(set(range(n_jobs)) - {*prefix, *suffix})
        found += [(*prefix, *middle, *suffix[::-1]) for middle in middles]
    return found


@settings(max_examples=200)
@given(matrices(jobs=7), st.data())
def test_both_searches_of_a_part_find_just_its_orders(times, data):
    jobs = data.draw(st.permutations(range(len(times))))
    depth = data.draw(st.integers(0, len(jobs) - 1))
    path = tuple((data.draw(st.integers(0, 1)), job) for job in jobs[:depth])
    end = data.draw(st.integers(depth + 1, len(jobs)))
    part = Part(path, data.draw(st.integers(0, 1)), tuple(jobs[depth:end]))
    orders = orders_of(part, len(times))
    least = min(plain.makespan(times, order) for order in orders)
    for cutoff in least, least + 1:
        vector.PartSearch(np.array(times), cutoff, part).run(monitor := SearchMonitor())
        for order in monitor.order, plain_search.search(times, cutoff, *part, math.inf).order:
            assert bool(order) == (cutoff > least)
            assert not order or (tuple(order) in orders and plain.makespan(times, order) == least)


@settings(max_examples=100)
@given(matrices(jobs=6), st.integers(1, 300))
def test_finished_and_open_parts_always_hold_each_order_once(times, work):
    n, finished, waiting = len(times), [], [whole_tree(len(times))]
    optimum = plain.optimum(times)
    while waiting:
        part = waiting.pop()
        search = vector.PartSearch(np.array(times), optimum, part)
        with suppress(Stop):
            search.run(SearchMonitor(max_work=work))
        done, rest = progress_of(search, part, n)
        finished, waiting = [*finished, *done], waiting + rest
        for left in waiting, open_parts(finished, n):
            orders = [order for each in finished + left for order in orders_of(each, n)]
            assert sorted(orders) == list(permutations(range(n)))


@pytest.mark.parametrize(("name", "bound"), [("ta055", 3540), ("ta060", 3685), ("rec37", 4870)])
def test_the_estimate_is_near_the_true_number_of_nodes(name, bound):
    times = pb.load(name).times
    search = vector.PartSearch(times, bound, whole_tree(len(times)))
    search.run(SearchMonitor())
    nodes = estimate(times, bound, [whole_tree(len(times))], 60, SearchMonitor()).nodes
    assert 1 / 3 < nodes / search.visited() < 3


def test_our_lower_bounds_are_below_every_known_order():
    ours = {
        row["instance"]: int(row["value"])
        for row in read_rows(ROOT / "results" / "best-orders.csv")
        if (row["objective"], row["flow"]) == ("makespan", "buffered")
    }
    rows = read_rows(ROOT / "results" / "lower-bounds.csv")
    assert {row["instance"] for row in rows} >= set(catalogue.suite("vrf"))
    for row in rows:
        name, bound = row["instance"], int(row["lower_bound"])
        assert (
            bound
            == references.our_bound(name)
            <= ours.get(name, references.bounds(name).best_known)
        )


def test_the_audit_uses_our_bounds():
    published, ours = references.bounds("ta055").lower_bound, references.our_bound("ta055")
    [finding] = pb.audit(f"name,GA\nta055,{published + 1}\nta056,3700\n").findings.itertuples()
    assert finding.level == "impossible" and f"ta055, {ours}." in finding.why


def test_the_estimate_sees_the_few_branches_that_hold_most_of_a_large_tree():
    """After 8 billion nodes, the search for this bound had not ended."""
    assert estimate(pb.load("ta055").times, 3582, [whole_tree(50)], 2, SearchMonitor()).nodes > 8e9
