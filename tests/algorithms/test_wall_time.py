"""`wall_time` is time on the clock, and asks for all cores. A stand-in clock keeps this untimed."""

import itertools
import json
from types import SimpleNamespace

import pytest
from support import cli

import pfsp_bench as pb
from pfsp_bench.algorithms.base import monitor
from pfsp_bench.api import search_setup


@pytest.mark.parametrize("name", ["auto", "exact", "ig", "beam", "ls", "tabu", "sa"])
def test_the_clock_ends_a_search_that_has_cpu_time_left(name, monkeypatch):
    readings = itertools.count()  # each takes a second
    clocks = SimpleNamespace(**vars(monitor.time) | {"monotonic": lambda: next(readings)})
    monkeypatch.setattr(monitor, "time", clocks)
    result = pb.solve(pb.load("ta081"), name, wall_time=40, time_limit=1000)
    assert (result.stop_reason, result.repeatable) == ("time", False)
    assert 40 < next(readings) < 200
    assert result.makespan == pb.makespan(pb.load("ta081"), result.order)


def test_the_earlier_limit_ends_the_search():
    instance = pb.load("ta021")
    assert pb.solve(instance, "ig", wall_time=10**6, time_limit=0.01).stop_reason == "time"
    assert pb.solve(instance, "ig", wall_time=0).stop_reason == "time"


@pytest.mark.parametrize(
    ("params", "wall_time", "workers"), [({}, 5, 6), ({"workers": 2}, 5, 2), ({}, None, 1)]
)
@pytest.mark.parametrize("name", ["auto", "exact"])
def test_it_takes_all_cores_unless_told(name, params, wall_time, workers, monkeypatch):
    monkeypatch.setattr(search_setup, "available_cores", lambda: 6)
    solve = search_setup.solver(name, params, wall_time, max_evaluations=None)
    assert solve.keywords["algorithm"].workers == workers


def test_the_command_takes_it():
    result = json.loads(cli("solve", "ta081", "--wall-time", 0.2, "--json").stdout)
    assert result["stop_reason"] == "time"
    assert "wall_time must be" in cli("solve", "car1", "--wall-time", -1, status=2).stderr
