"""An experiment that follows the paper's protocol, with all that its verdicts rest on."""

from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from pfsp_bench.analysis.paper.claims import Claim, judge
from pfsp_bench.analysis.paper.yardsticks import seed_sets, with_bounds


class Evidence(NamedTuple):
    """Runs that are stored with the project."""

    proofs: pd.DataFrame  # with our shortest orders and highest bounds
    many_seeds: pd.DataFrame  # the paper's LS on Rec, with several sets of seeds


@dataclass(frozen=True)
class Reproduction:
    label: str
    table: pd.DataFrame  # as from `yardsticks.with_bounds`
    sets: pd.DataFrame  # as from `yardsticks.seed_sets`
    claims: list[Claim]


def reproduction(
    label: str, beside_hh: pd.DataFrame, evidence: Evidence, rebuilt_art: pd.Series | None
) -> Reproduction:
    table = with_bounds(beside_hh, evidence.proofs)
    sets = seed_sets(evidence.many_seeds, table)
    return Reproduction(label, table, sets, judge(table, sets, rebuilt_art))
