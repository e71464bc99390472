"""Checking stored runs: against other runs, and against their own orders."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from pfsp_bench.algorithms.base.algorithm import checked_number
from pfsp_bench.analysis.regression import Regression, compare
from pfsp_bench.api.stored_results import PathLike, Results, publication_of
from pfsp_bench.errors import InputError
from pfsp_bench.experiment.best_orders import fault_of, holds_best_orders, read_best_orders
from pfsp_bench.experiment.folder.contents import Contents, read_contents
from pfsp_bench.report.check import describe


class Check:
    """What `check` gives. It is true if it passed, and printing it shows why."""

    def __init__(self, regression: Regression) -> None:
        self._regression = regression

    @property
    def passed(self) -> bool:
        return self._regression.passed

    @property
    def differences(self) -> pd.DataFrame:
        """The algorithm, instance, seed and change of each row that differs."""
        return self._regression.differences.reset_index(drop=True)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return describe(self._regression)


def check(
    baseline: PathLike | Results,
    candidate: PathLike | Results,
    *,
    max_slowdown: float | None = None,
) -> Check:
    """Whether the candidate's runs are the baseline's or, where a clock steered them, no worse.

    Each is a result folder, a runs.csv or `Results`. `max_slowdown` limits the ratio of CPU times.
    """
    if max_slowdown is not None:
        checked_number("max_slowdown", max_slowdown, float, 1, math.inf)
    old, new = _contents(baseline), _contents(candidate)
    if not old.placed_runs:
        raise InputError(f"{old.folders[0]} has no runs to compare with")
    for name in old.instances.index.intersection(new.instances.index):
        first, second = (each.manifest.instances.get(name) for each in (old, new))
        if first and second and first.sha256 != second.sha256:
            raise InputError(
                f"{name} is another problem, or has other data, in the two sets of runs"
            )
    instances = old.instances.combine_first(new.instances)
    return Check(compare(old.runs, new.runs, instances, max_slowdown))


class Verification(NamedTuple):
    faults: list[str]
    orders: int
    failed_runs: int


def verify(path: Path, instance_paths: Sequence[str]) -> Verification:
    """Evaluate every stored order again."""
    if path.is_file() and holds_best_orders(path):
        rows = list(read_best_orders(path))
        found = ((place, fault_of(best)) for place, best in rows)
        return Verification([f"{place}: {fault}" for place, fault in found if fault], len(rows), 0)
    contents = read_contents(path)
    known = contents.known_shops(instance_paths)
    if missing := [name for name in contents.runs.instance.unique() if name not in known]:
        raise InputError(
            f"{path} lacks the times of {missing[0]}: give its file or folder with --instances"
        )
    if not contents.placed_runs:
        raise InputError(f"{path} has no runs")
    orders = int(contents.runs.value.count())
    return Verification(list(contents.wrong_rows(known)), orders, len(contents.runs) - orders)


def _contents(source: PathLike | Results) -> Contents:
    if isinstance(source, Results):
        return publication_of(source).contents
    return read_contents(Path(source))
