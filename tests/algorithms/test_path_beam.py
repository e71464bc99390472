"""The beam that `auto` leads with: its windows, its cutoff and its guide."""

from itertools import combinations_with_replacement, pairwise, permutations
from random import Random

import numpy as np
import plain
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import PATHS, matrices, vector_path

import pfsp_bench as pb
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.beams.path_beam import PathBeam, varied
from pfsp_bench.algorithms.beams.path_tuning import PathTuning
from pfsp_bench.algorithms.beams.time_traits import TimeTraits
from pfsp_bench.algorithms.beams.widths import BeamWidths
from pfsp_bench.algorithms.beams.window import Window
from pfsp_bench.kernels import vector


@given(matrices(jobs=20), st.integers(0, 2**32))
def test_a_wide_pass_gives_the_best_window_unless_that_reaches_the_cutoff(times, seed):
    assume(sum(map(sum, times)) < 2**24)  # beyond that its floats round, which only misguides it
    random, n = Random(seed), len(times)
    order, start = random.sample(range(n), n), random.randrange(n)
    stop = random.randint(start + 1, min(n, start + 5))
    rivals = [[*order[:start], *each, *order[stop:]] for each in permutations(order[start:stop])]
    best = min(plain.makespan(times, each) for each in rivals)
    paths, tuning = PathBeam(TimeTraits(np.array(times)), 1), varied(PathTuning(), 1, random)
    for path in PATHS:
        monitor = SearchMonitor()
        with vector_path(path):
            paths.run(monitor, 1e9, tuning, window=Window(order, start, stop), cutoff=best + 1)
        assert monitor.order in rivals
        assert monitor.value == best == plain.makespan(times, monitor.order)
    monitor = SearchMonitor()
    paths.run(monitor, 1e9, tuning, window=Window(order, start, stop), cutoff=0)
    assert not monitor.order


def test_a_bar_from_a_sample_keeps_about_the_width(monkeypatch):
    levels, width_at = [], BeamWidths.__call__

    def record(self, depth, nodes):
        levels.append((nodes, width_at(self, depth, nodes)))
        return levels[-1][1]

    monkeypatch.setattr(BeamWidths, "__call__", record)
    paths = PathBeam(TimeTraits(pb.generate(30, 10).times), 100)
    paths.run(SearchMonitor(), 3e7, PathTuning())
    filled = [nodes / width for (_, width), (nodes, _) in pairwise(levels[5:])]
    assert min(width for _, width in levels) > 2000  # so that a sample is taken
    assert max(filled) <= 1
    assert np.mean(filled) > 0.85


def path_weights(head, work, tail, softness, trust, lag):
    """For each machine, the sum over the paths that follow it through the unplaced work."""
    weights = np.zeros(len(work))
    for a, c, b in combinations_with_replacement(range(len(work)), 3):
        weights[c] += 2 ** ((head[a] + trust * work[c] + tail[b] + lag * (b - a)) / softness)
    return weights


@pytest.mark.parametrize("side", [0, 1])
@pytest.mark.parametrize("machines", [3, 8, 19])
def test_the_narrowest_pass_follows_the_plain_sum_over_paths(side, machines):
    times = np.random.default_rng(machines).integers(1, 100, (14, machines))
    guide = softness, trust, lag = 40, 0.7, 55
    level = np.float32([side, softness, trust, 0, lag, 0, 0, 0, 0, 0, 0]).tobytes()
    monitor, traits = SearchMonitor(), bytes(8 * 14)
    vector.path_beam(
        *(times, monitor, range(14), 2, 12),
        **{
            "cutoff": 2**62,
            "width": 1,
            "width_at": lambda *_: 1,
            "levels": level * 10,
            "traits": traits,
        },
    )
    order = monitor.order
    if side:
        times, order = times[:, ::-1], order[::-1]
    tail = plain.ends(times[:, ::-1], order[:-3:-1])[order[-2]][::-1]
    for depth in range(2, 12):
        placed, left = order[:depth], order[depth:12]
        work = times[left].sum(axis=0)
        chances = path_weights(plain.ends(times, placed)[placed[-1]], work, tail, *guide)
        scores = [
            path_weights(plain.ends(times, [*placed, job])[job], work, tail, *guide).sum()
            * 2 ** (-trust * (times[job] @ chances) / chances.sum() / softness)
            for job in left
        ]
        assert scores[0] <= 1.03 * min(scores)  # its exponentials are right to 0.4% each
