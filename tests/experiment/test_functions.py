"""What a function is given, and what the folder records of it."""

import json
import random
from importlib.metadata import version

import numpy as np
import pytest
from support import config_text

import pfsp_bench as pb
from pfsp_bench.plugins.fingerprints import fingerprint

SHOP = pb.Instance([[41, 17], [9, 38], [27, 22], [14, 6]], name="shop")
GOOD, POOR = [1, 2, 0, 3], [3, 0, 2, 1]
GENERATORS = """
import random
import numpy as np
NEW, OLD = np.random.default_rng(), np.random.RandomState()
PYTHON, SEEDED = random.Random(), random.Random(1)
def new(instance): return NEW.permutation(20)
def old(instance): return OLD.permutation(20)
def python(instance): return PYTHON.sample(range(20), 20)
def seeded(instance): return SEEDED.sample(range(20), 20)
def new_within(instance): return np.random.default_rng().permutation(20)
def python_within(instance): random.seed(); return random.sample(range(20), 20)
"""


def run(algorithms, out, **keys):
    config = {"instances": [SHOP], "algorithms": algorithms, **keys}
    return pb.run(config, out, workers=1, progress=False)


def test_generators_without_a_seed_follow_the_runs(write, tmp_path):
    write("drawn.py", GENERATORS)
    names = ["new", "old", "python", "seeded", "new_within", "python_within"]
    algorithms = ({"python": f"drawn:{name}", "label": name} for name in names)
    config = write("c.toml", config_text(*algorithms, instances=["ta001"], runs=3))
    first, again = (pb.run(config, tmp_path / out, workers=1, progress=False) for out in "ab")
    runs = first.runs.groupby("algorithm", sort=False)
    assert runs.order.nunique().tolist() == [3, 3, 3, 1, 3, 3]
    assert runs.repeatable.first().tolist() == ["no", "no", "no", "yes", "yes", "yes"]
    assert first.runs.order.equals(again.runs.order)
    assert str(first).count("All seeds of") == 1
    assert "Warning: All seeds of seeded gave the same order" in str(first)


def test_solve_replays_a_functions_row_and_leaves_the_callers_generators(tmp_path):
    def mixed(instance, rng, turns):
        order = np.random.permutation(rng.permutation(instance.n_jobs)).tolist()
        return np.roll(random.sample(order, len(order)), turns)

    runs = run(
        [{"python": mixed, "params": {"turns": 2}}], tmp_path, instances=["car1"], seed=4
    ).runs
    before = random.getstate(), np.random.get_state()[1].tolist()
    result = pb.solve(pb.load("car1"), mixed, seed=4, turns=2)
    assert " ".join(map(str, result.order + 1)) == runs.order[0]
    assert before == (random.getstate(), np.random.get_state()[1].tolist())
    with pytest.raises(pb.InputError, match="a name or a function"):
        pb.solve(SHOP, 3)


def test_the_best_order_seen_is_the_result():
    def wandering(instance, improved):
        improved(GOOD)
        return POOR

    assert pb.solve(SHOP, wandering).order.tolist() == GOOD


def test_functions_may_be_parameters(tmp_path):
    def ranked(instance, key):
        return sorted(range(instance.n_jobs), key=lambda job: key(instance.times[job]))

    algorithms = [{"python": ranked, "grid": {"key": [np.sum, lambda times: times[0]]}}]
    for _ in range(2):
        runs = run(algorithms, tmp_path).runs
    assert runs[["algorithm", "order"]].to_numpy().tolist() == [
        ["ranked key=sum", "4 2 3 1"],
        ["ranked key=<lambda>", "2 4 3 1"],
    ]
    with pytest.raises(pb.InputError, match="parameter 'key' cannot be sent"):
        run([{"python": ranked, "params": {"key": (each for each in ())}}], tmp_path / "other")


def test_a_fingerprint_covers_a_methods_object():
    class Plain:
        def __init__(self, by):
            self.by = by

        def __call__(self, instance):
            return self.by

    class Slotted:
        __slots__ = ("by",)
        __init__, __call__ = Plain.__init__, Plain.__call__

    for kind in Plain, Slotted, lambda by: Plain(by).__call__:
        assert fingerprint(kind(1)) == fingerprint(kind(1)) != fingerprint(kind(2))


def test_a_proved_bound_is_kept_unless_an_order_refutes_it(tmp_path):
    def claiming(instance, proved, bound):
        proved(bound)
        return GOOD

    for bound, kept, reason in (98.2, 99, "done"), (100.0000001, 100, "optimal"):
        result = pb.solve(SHOP, claiming, bound=bound)
        assert (result.lower_bound, result.stop_reason) == (kept, reason)
    with pytest.raises(pb.InputError, match="lower bound of 101, but has an order of 100"):
        pb.solve(SHOP, claiming, bound=101)

    def wrong(instance, proved):
        proved(142)
        return POOR

    results = run([{"python": wrong}, {"name": "neh"}], tmp_path)
    assert "wrong claims a lower bound above a known value on shop" in str(results)


@pytest.mark.usefixtures("no_pictures")
def test_the_folder_has_the_versions_of_what_was_imported(write, tmp_path):
    write(
        "lib/mine.py",
        "import tabulate\ndef f(instance):\n    import xlsxwriter\n    return range(11)",
    )
    config = write("configs/c.toml", config_text({"python": "../lib/mine.py:f", "label": "f"}))
    page = pb.run(config, tmp_path / "out", progress=False).report().read_text()
    manifest = json.loads((tmp_path / "out" / "manifest.json").read_text())
    packages = {name.lower(): found for name, found in manifest["packages"]["f"].items()}
    assert all(packages[name] == [version(name)] for name in ("tabulate", "xlsxwriter", "numpy"))
    assert "matplotlib" not in packages
    assert list(manifest["code"]["f"][0]) == ["mine"]
    assert f"<td>tabulate</td><td>{version('tabulate')}</td>" in page


def test_our_own_rows_read_where_a_decimal_looks_like_thousands(tmp_path):
    shop = pb.Instance([[0.5, 0.502]], name="shop", objective="flowtime", weights=[1000])
    runs = run([{"name": "neh"}], tmp_path, instances=[shop]).runs
    assert (runs.makespan[0], runs.value[0]) == (1.002, 1002)
