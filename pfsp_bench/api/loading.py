"""Instances from names, files, data and seeds."""

from typing import Any

from pfsp_bench.algorithms.base.algorithm import LARGEST, checked_number
from pfsp_bench.instance import Instance, instance_of, named_shop_of
from pfsp_bench.problem.rules import Flow, Objective
from pfsp_bench.readers.limits import MAX_JOBS, MAX_MACHINES
from pfsp_bench.readers.options import make_options
from pfsp_bench.readers.reading import Reading
from pfsp_bench.readers.sources import finished, read
from pfsp_bench.suites.random_shops import random_shop


def load(source: Any, **options: Any) -> Instance:
    """An instance from a bundled name, a path, "FILE:NAME" or "FILE:3", an array or a DataFrame.

    `objective` and `flow` say what is asked of it. The other options, such as `rows`, `columns`
    and `sheet`, are the commands' flags, which docs/formats.md lists. They are needed only where
    the data does not tell, and the InputError then names the one to give. A doubt, or data that is
    left out, gives an InputWarning.
    """
    given = make_options(options)
    if isinstance(source, Instance):
        return instance_of(finished(Reading(named_shop_of(source)), given).warned())
    return instance_of(read(source, given).warned())


def generate(
    n_jobs: int,
    n_machines: int,
    seed: int = 0,
    *,
    kind: str = "uniform",
    objective: Objective = "makespan",
    flow: Flow = "buffered",
    longest_setup: int = 0,
) -> Instance:
    """A random instance, the same for a seed in every release. Tune on these, not on a suite.

    `kind` is uniform (from 1 to 99, as Taillard's), job-correlated, machine-correlated, log-normal
    or sparse. The objective tardiness adds due dates, and `longest_setup` adds set-ups.
    """
    size = (
        checked_number("n_jobs", n_jobs, int, 1, MAX_JOBS),
        checked_number("n_machines", n_machines, int, 1, MAX_MACHINES),
    )
    seed = checked_number("seed", seed, int, 0, LARGEST)
    longest_setup = checked_number("longest_setup", longest_setup, int, 0, 10**9)
    return instance_of(random_shop(size, seed, kind, objective, flow, longest_setup))
