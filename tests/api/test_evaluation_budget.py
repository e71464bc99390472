import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pytest
from support import cli, read_rows

import pfsp_bench as pb
from pfsp_bench.algorithms import BUILT_IN
from pfsp_bench.algorithms.base.evaluation_budget import evaluations_for

TA011 = pb.load("ta011")
COUNTING = ["sa", "ga", "hh-rebuilt", "cds", "ra", "palmer"]


def sampling(instance, rng, evaluate, batch=0):
    while True:
        with suppress(Exception):
            orders = [rng.permutation(instance.n_jobs) for _ in range(batch or 1)]
            evaluate(orders if batch else orders[0])


@pytest.mark.parametrize(
    ("budget", "count"),
    [
        (7, 7),
        (1e5, 10**5),
        ("1000 n^2", 400_000),
        ("1000n²", 400_000),
        ("0.5 * n**2 * m", 1000),
        ("nm", 100),
        ("300", 300),
    ],
)
def test_a_budget_scales_with_the_size(budget, count):
    assert evaluations_for(budget, 20, 5) == count


@pytest.mark.parametrize("budget", [0, -1, 1.5, True, "", "0 n", "n + m", "1000 k", "n2", "2^n"])
def test_other_budgets_are_refused(budget):
    with pytest.raises(pb.InputError, match="max_evaluations"):
        pb.solve(TA011, "sa", max_evaluations=budget)


@pytest.mark.parametrize("batch", [0, 1, 37, 500])
def test_exactly_the_first_orders_count(batch):
    rng = np.random.default_rng(3)
    values = [pb.evaluate(TA011, rng.permutation(20)) for _ in range(100)]
    result = pb.solve(TA011, sampling, seed=3, max_evaluations=100, batch=batch)
    assert (result.value, result.evaluations, result.stop_reason) == (
        min(values),
        100,
        "evaluations",
    )
    records = [(k + 1, it) for k, it in enumerate(values) if it < min(values[:k], default=np.inf)]
    assert (list(result.evaluation_trace), result.repeatable) == (records, True)


def test_evaluate_also_ends_a_run_at_its_time_limit_and_its_target():
    for limit in "time_limit", "wall_time":
        result = pb.solve(TA011, sampling, **{limit: 0.02})
        assert (result.stop_reason, result.repeatable) == ("time", False)
    for batch in 0, 5:
        result = pb.solve(TA011, sampling, target=1900, batch=batch)
        assert (result.stop_reason, result.value <= 1900) == ("target", True)


def test_nothing_counts_after_the_end_nor_through_improved():
    best = pb.solve(TA011, "neh").order

    def stubborn(instance, evaluate, improved):
        improved(best)
        for order in range(20), best:
            with suppress(BaseException):
                evaluate(order)
        return best

    result = pb.solve(TA011, stubborn, max_evaluations=1)
    assert (result.order.tolist(), result.evaluations) == (list(range(20)), 1)


@pytest.mark.parametrize(
    "block",
    [
        *(
            lambda it, block=block: block(it, range(20))
            for block in (pb.evaluate, pb.makespan, pb.schedule, pb.descend, pb.gantt)
        ),
        lambda it: pb.makespans(it, [range(20)]),
        lambda it: pb.best_insertion(it, [0], 1),
        lambda it: pb.solve(it, "neh"),
        lambda it: pb.makespan(pb.Instance(it.times), range(20)),
        lambda it: ThreadPoolExecutor(1).submit(pb.makespan, it, range(20)).result(),
    ],
)
def test_no_building_block_is_a_way_round(block):
    def cheat(instance, evaluate):
        block(instance)
        evaluate(range(20))

    with pytest.raises(pb.InputError, match="outside the budget"):
        pb.solve(TA011, cheat, max_evaluations=10)
    assert pb.solve(TA011, cheat).evaluations == 1


def test_the_budget_binds_neither_the_caller_nor_a_run_beside_it():
    def solve(seed):
        seen = []
        result = pb.solve(
            TA011,
            sampling,
            seed=seed,
            max_evaluations=3000,
            on_improvement=lambda order, _: seen.append(pb.makespan(TA011, order)),
        )
        return seen[-1] == result.value

    with ThreadPoolExecutor(3) as pool:
        assert all(pool.map(solve, range(9)))


@pytest.mark.parametrize("name", COUNTING[:3])
@pytest.mark.parametrize("budget", [1, 2, 30, 209, 210, 5000])
def test_our_searches_stop_at_the_budget(name, budget):
    result = pb.solve(TA011, name, max_evaluations=budget)
    assert (result.evaluations, result.stop_reason, result.repeatable) == (
        budget,
        "evaluations",
        True,
    )
    if budget > 209:  # a shorter one cuts NEH's order short
        longer = pb.solve(TA011, name, max_evaluations=6000).evaluation_trace
        assert result.evaluation_trace == tuple(each for each in longer if each[0] <= budget)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("sa", 1 + 5),
        ("ga", 209 + 30 + 5),
        ("hh-rebuilt", 209 + 40 + 5 * 40 * 21),
        ("cds", 5),
        ("ra", 1),
        ("ig", None),
    ],
)
def test_each_order_that_they_price_counts(name, count):
    """NEH tries 2 + 3 + ... + 20 = 209 positions."""
    assert pb.solve(TA011, name, max_iterations=5).evaluations == count


@pytest.mark.parametrize(
    "algorithm",
    [
        *({"name": name} for name in BUILT_IN if name not in COUNTING),
        {"python": lambda instance, **rest: range(20)},
        {"command": ["true"]},
    ],
)
def test_the_others_refuse_before_any_run(algorithm, tmp_path):
    config = {"instances": ["ta011"], "algorithms": [{**algorithm, "max_evaluations": 10}]}
    with pytest.raises(pb.InputError, match="max_evaluations"):
        pb.run(config, tmp_path / "out")
    assert not (tmp_path / "out").exists()
    if "command" not in algorithm:
        with pytest.raises(pb.InputError, match="max_evaluations"):
            pb.solve(TA011, *algorithm.values(), max_evaluations=10)


def test_an_experiment_stores_and_plots_evaluations(tmp_path):
    def forking(instance, evaluate):
        if os.fork() == 0:
            with suppress(pb.InputError):
                evaluate(range(20))
                os._exit(1)
            os._exit(0)
        assert os.wait()[1] == 0
        evaluate(range(20))

    searches = [{"python": sampling}, {"name": "sa"}, {"python": forking}]
    algorithms = [{**each, "max_evaluations": "2 n m"} for each in searches] + [{"name": "neh"}]
    results = pb.run({"instances": ["ta011"], "algorithms": algorithms}, tmp_path, workers=1)
    assert [row["evaluations"] for row in read_rows(tmp_path / "runs.csv")] == [
        "400",
        "400",
        "1",
        "",
    ]
    assert results.runs.value[0] == pb.solve(TA011, sampling, max_evaluations=400).value
    results.report()
    assert (tmp_path / "plots" / "convergence_evaluations.pdf").exists()
    done = cli("solve", "ta011", "--algorithm", "sa", "--max-evaluations", "2 n m", "--json")
    assert f'"value":{results.runs.value[1]},' in done.stdout
    assert '"evaluations":400' in done.stdout
