import pickle
from decimal import Decimal
from itertools import pairwise

import numpy as np
import plain
import pytest
from hypothesis import given
from support import matrices

import pfsp_bench as pb
from pfsp_bench.instance import shop_of
from pfsp_bench.problem.evaluation import critical_path


@given(matrices())
def test_makespans_and_schedule_follow_the_recurrence(times):
    instance, rng = pb.Instance(times), np.random.default_rng(0)
    orders = [rng.permutation(len(times)).tolist() for _ in range(3)]
    assert pb.makespans(instance, orders).tolist() == [plain.makespan(times, o) for o in orders]
    assert pb.makespan(instance, orders[0]) == plain.makespan(times, orders[0])
    start, end = pb.schedule(instance, orders[0])
    assert dict(enumerate(end.tolist())) == plain.ends(times, orders[0])
    assert (end - start).tolist() == times


@given(matrices())
def test_critical_path_has_no_wait_and_spans_the_makespan(times):
    instance, order = pb.Instance(times), list(range(len(times)))[::-1]
    start, end = pb.schedule(instance, order)
    path = [(order[k], machine) for k, machine in critical_path(shop_of(instance), order)]
    assert all(end[before] == start[after] for before, after in pairwise(path))
    assert sum(times[job][machine] for job, machine in path) == plain.makespan(times, order)


@pytest.mark.parametrize(
    "times", [[[0.1, 0.2]], [[Decimal("0.1"), Decimal("0.20")]], np.float32([[0.1, 0.2]])]
)
def test_decimals_are_exact(times):
    instance = pb.Instance(times)
    assert pb.makespan(instance, [0]) == 0.3
    assert instance.times.tolist() == [[0.1, 0.2]]


def test_binary_noise_is_dropped_but_large_integers_are_kept():
    assert pb.makespan(pb.Instance([[0.1 + 0.2, 1]]), [0]) == 1.3
    assert pb.makespan(pb.Instance([[2**60 + 1, 1.0]]), [0]) == 2**60 + 2


def test_times_are_a_private_read_only_copy():
    array = np.ones((2, 2), int)
    instance = pickle.loads(pickle.dumps(pb.Instance(array)))
    array[0, 0] = 9
    assert instance.times[0, 0] == 1
    with pytest.raises(ValueError, match="WRITEABLE"):
        instance.times.setflags(write=True)


@pytest.mark.parametrize(
    ("times", "cause"),
    [
        ([[1, -2]], r"times\[0, 1\] is negative"),
        ([[1, float("nan")]], "not finite"),
        ([["a"]], "not a number"),
        ([[1, 2], [3]], "differ in length"),
        ([1, 2], "jobs, machines"),
        (np.zeros((0, 3)), "jobs, machines"),
        ([[2**61, 2**61]], "too large"),
        ([[10**30]], "too large"),
        ([[1 / 3, 10**6]], "round them"),
    ],
)
def test_bad_times_are_refused(times, cause):
    with pytest.raises(pb.InputError, match=cause):
        pb.Instance(times)


@pytest.mark.parametrize(
    ("order", "cause"),
    [
        ([0, 0, 1], "repeats job 0"),
        ([0, 1, 3], "has job 3"),
        ([0, 1, -1], "has job -1"),
        ([0, 1, 2**32 + 2], "has job"),
        ([0, 1], "job 2 is missing"),
        ([], "job 0 is missing"),
        ([0, 1, 2.5], "whole job numbers"),
        ([0, 1, 2**70], "whole job numbers"),
        (None, "whole job numbers"),
    ],
)
@pytest.mark.parametrize("call", [pb.makespan, pb.schedule, pb.descend])
def test_bad_orders_are_refused(call, order, cause):
    if order is None and call is pb.descend:
        order = "012"
    with pytest.raises(pb.InputError, match=cause):
        call(pb.Instance(np.ones((3, 2), int)), order)
