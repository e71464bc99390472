"""A column that is called NEH, against NEH."""

from collections.abc import Iterator
from statistics import fmean

import numpy as np

from pfsp_bench.algorithms.base.first_orders import begin_with_neh
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.auditing.figures import INVERSES, VALUE, Figure, Reading
from pfsp_bench.auditing.findings import Finding
from pfsp_bench.auditing.known import Known
from pfsp_bench.auditing.reading.words import is_plain_neh
from pfsp_bench.problem.evaluation import value_ticks

_NEAR = 0.03  # other ways to break ties often move NEH so far
_FAR = 0.046  # and they have not been seen to move it further
_TIE_BREAKS = 200
_MOST_JOBS_FOR_TIE_BREAKS = 100


def is_neh(reading: Reading) -> Iterator[Finding]:
    for figures in reading.columns.values():
        if not is_plain_neh(figures[0].algorithm):
            continue
        pairs = [(each, pair) for each in figures if (pair := _claimed_and_ours(each, reading))]
        far = [(each, *pair) for each, pair in pairs if _is_far(each, *pair)]
        whys = [
            f"{each.printed}{f' means about {claimed:.0f}' * (each.scale != VALUE)}, where NEH "
            f"gives {ours:.0f}: {100 * (claimed / ours - 1):+.1f}%"
            for each, claimed, ours in far
        ]
        if len(far) >= max(3, 0.9 * len(pairs)):
            why = f"{len(far)} of its {len(pairs)} are far from NEH. First, {whys[0]}."
            yield Finding("suspicious", "neh_differs", tuple(each for each, _, _ in far), why)
            continue
        for (figure, _, _), why in zip(far, whys, strict=True):
            why += ". Other ways to break its ties do not explain that."
            yield Finding("suspicious", "neh_differs", (figure,), why)


def _claimed_and_ours(figure: Figure, reading: Reading) -> tuple[float, float] | None:
    """Without a printed reference, an error is taken to be over today's best known value."""
    if (
        figure.subject.scope == "one of"
        or not figure.is_result
        or reading.beside(figure, figure.of)
    ):
        return None
    ours = [each.neh for each in figure.candidates]
    if not ours or not all(ours) or figure.scale not in (VALUE, *INVERSES):
        return None
    claimed, base = float(figure.number), reading.base_of(figure)
    if figure.scale != VALUE:
        if not base and any(each.best is None for each in figure.candidates):
            return None
        reference = float(base.low) if base else fmean(each.estimate for each in figure.candidates)
        claimed = INVERSES[figure.scale](claimed, reference)
    return claimed, fmean(filter(None, ours))


def _is_far(figure: Figure, claimed: float, ours: float) -> bool:
    distance, instance = abs(claimed / ours - 1), figure.known
    if distance <= _NEAR or not instance:
        return distance > _NEAR
    if not instance.shop.is_plain or instance.size[0] > _MOST_JOBS_FOR_TIE_BREAKS:
        return distance > _FAR
    if distance > 2 * _FAR:
        return True
    values = _under_random_ties(instance)
    return not min(values) - 1 <= claimed <= max(values) + 1


def _under_random_ties(instance: Known) -> list[int]:
    """Noise that is too small to change anything else decides each tie."""
    shop, rng, values = instance.shop, np.random.default_rng(0), []
    for _ in range(_TIE_BREAKS):
        noise = rng.integers(64, size=shop.ticks.shape)
        begin_with_neh(
            shop.changed(ticks=shop.ticks * 64 * sum(instance.size) + noise),
            monitor := SearchMonitor(),
        )
        values.append(value_ticks(shop, monitor.order))
    return values
