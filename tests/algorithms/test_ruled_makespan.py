"""What `auto` uses for a makespan under rules: moves of segments, and passes over a window."""

from contextlib import suppress
from itertools import permutations

import numpy as np
import plain_rules
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ruled_shops import shops
from support import PATHS, vector_path

import pfsp_bench as pb
from pfsp_bench.algorithms.base.monitor import SearchMonitor, Stop
from pfsp_bench.algorithms.beams.forward_beam import ForwardBeam, has_a_mirror_image
from pfsp_bench.algorithms.beams.forward_tuning import FORWARD_TUNINGS
from pfsp_bench.algorithms.beams.window import Window
from pfsp_bench.instance import shop_of
from pfsp_bench.kernels import vector
from pfsp_bench.kernels.interface import Cooling

every_flow = pytest.mark.parametrize("flow", ["buffered", "blocking", "no-wait"])


def segment_moves(order):
    for length in range(1, max(1, min(16, len(order)) // 2) + 1):
        for start in range(len(order) - length + 1):
            segment, rest = order[start : start + length], order[:start] + order[start + length :]
            yield from (rest[:at] + segment + rest[at:] for at in range(len(rest) + 1))


@every_flow
@settings(max_examples=40)
@given(data=st.data())
def test_cold_annealing_ends_where_no_segment_can_gain_on_every_path(flow, data):
    shop = data.draw(shops(("makespan", flow), 36))
    shop.pop("release", None)
    instance, ends = pb.Instance(**shop), []
    start = data.draw(st.permutations(range(instance.n_jobs)))
    for path in PATHS:
        monitor = SearchMonitor(max_work=4e6)
        with vector_path(path), suppress(Stop):
            cold = Cooling(temperature=0, rate=0, longer=1)
            vector.anneal_segments(shop_of(instance).model, monitor, start, 1, cold)
        ends.append(monitor.order)
    assert all(each == monitor.order for each in ends)
    assert monitor.value == plain_rules.value(shop, monitor.order)
    assert (
        monitor.value == pb.evaluate(instance, np.array(list(segment_moves(monitor.order)))).min()
    )


@every_flow
@settings(max_examples=40)
@given(data=st.data())
def test_a_pass_orders_only_its_window_in_either_direction(flow, data):
    shop = data.draw(shops(("makespan", flow), 20))
    if data.draw(st.booleans()):  # most random shops have no mirror image
        shop = {key: shop[key] for key in shop.keys() - {"release", "ready", "first_setups"}}
    inner = shop_of(pb.Instance(**shop))
    order = data.draw(st.permutations(range(inner.n_jobs)))
    start = data.draw(st.integers(0, inner.n_jobs - 1))
    stop = data.draw(st.integers(start + 1, min(inner.n_jobs, start + 4)))
    rivals = [[*order[:start], *each, *order[stop:]] for each in permutations(order[start:stop])]
    for backwards in {False, has_a_mirror_image(inner)}:
        monitor, tuning = SearchMonitor(), FORWARD_TUNINGS["setups"]
        window = Window(order, start, stop)
        ForwardBeam(inner, 1).run(monitor, window, 1e7, tuning, backwards=backwards)
        assert monitor.order in rivals
        assert monitor.value == plain_rules.value(shop, monitor.order)
        if len(rivals) <= 2:  # with more, the guide chooses among orders with the same last job
            assert monitor.value == min(plain_rules.value(shop, each) for each in rivals)
