"""Long proofs."""

import math
import os
from collections.abc import Sequence
from contextlib import closing
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from pfsp_bench.algorithms.auto import Auto
from pfsp_bench.algorithms.base.algorithm import LARGEST, checked_number
from pfsp_bench.algorithms.base.monitor import SearchMonitor
from pfsp_bench.algorithms.base.running import default_time_limit, search
from pfsp_bench.algorithms.bounds.parts import MOST_JOBS, whole_tree
from pfsp_bench.api.loading import load
from pfsp_bench.errors import InputError
from pfsp_bench.experiment.folder.lock import locked
from pfsp_bench.instance import Instance, shop_of
from pfsp_bench.problem import units
from pfsp_bench.problem.evaluation import value_ticks
from pfsp_bench.problem.shop import Ints, Shop
from pfsp_bench.proofs import folder
from pfsp_bench.proofs.checker import Verdict, check_proof
from pfsp_bench.proofs.estimate import Estimate, estimate
from pfsp_bench.proofs.folder import Claim
from pfsp_bench.proofs.open_parts import open_parts
from pfsp_bench.proofs.prover import Prover
from pfsp_bench.report import proofs as forms
from pfsp_bench.report.console import note
from pfsp_bench.suites import catalogue
from pfsp_bench.version import __version__

_ESTIMATING = 4.0  # CPU seconds at most
_FIRST_ORDER = 0.2  # CPU seconds, where a bound is given and any good order will do


class Proof:
    """What `prove` gives. Printing it says what was proven."""

    def __init__(self, shop: Shop, claim: Claim, nodes: int, cpu_seconds: float) -> None:
        self._shop, self._claim, self._nodes = shop, claim, nodes
        self._bound = shop.simple_bound if claim.is_refuted else max(claim.goal, shop.simple_bound)
        self.proven: bool = not claim.is_refuted  # if not, `order` is below the bound asked for
        self.lower_bound: int | float = shop.in_units(self._bound)
        self.value: int | float = shop.in_units(claim.value)
        self.order: Ints = np.array(claim.order) - 1
        self.optimal: bool = self._bound == claim.value
        self.cpu_seconds: float = cpu_seconds

    def __repr__(self) -> str:
        return forms.answer(self._claim, self._nodes, self.cpu_seconds)


def data_of(proof: Proof) -> dict[str, Any]:
    claim = proof._claim
    return {
        "instance": claim.instance,
        "proven": proof.proven,
        "lower_bound": forms.exact(claim, proof._bound),
        "value": forms.exact(claim, claim.value),
        "order": claim.order,
        "optimal": proof.optimal,
        "nodes": proof._nodes,
        "cpu_seconds": round(proof.cpu_seconds, 3),
    }


def prove(
    instance: Instance | str | os.PathLike[str],
    out: str | os.PathLike[str],
    *,
    bound: float | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
) -> Proof:
    """Prove that no order is below `bound` or, without one, prove the optimum.

    Finished parts are kept in the folder `out`, so the same call goes on after any interruption.
    """
    shop = shop_of(load(instance) if isinstance(instance, str | os.PathLike) else instance)
    if workers is not None:
        checked_number("workers", workers, int, 1, LARGEST)
    return prove_shop(shop, Path(out), bound, workers, scheduler, progress=progress)


def prove_shop(
    shop: Shop,
    out: Path,
    bound: float | None,
    workers: int | None,
    scheduler: str | None,
    *,
    progress: bool,
) -> Proof:
    ticks = _checked_bound(shop, bound)
    with locked(out):
        prover = Prover(out, claim_in(out, shop, ticks), shop.ticks)
        with (
            forms.proof_progress(is_shown=progress) as show,
            closing(prover.run(workers, scheduler, note)) as steps,
        ):
            for step in steps:
                show(*step)
    return Proof(shop, prover.claim, prover.nodes, prover.cpu_seconds)


def estimate_proof(shop: Shop, out: Path | None, bound: float | None) -> tuple[Claim, Estimate]:
    """Of what the folder still lacks, if it holds this proof. Nothing is written."""
    ticks, parts = _checked_bound(shop, bound), [whole_tree(shop.n_jobs)]
    if out and folder.holds_a_proof(out):
        claim = claim_in(out, shop, ticks)
        parts = open_parts((each.part for _, each, _ in folder.read_parts(out)), shop.n_jobs)
    else:
        claim = _first_claim(shop, ticks)
    if claim.is_refuted or not parts:
        return claim, Estimate(0, 0, 0, 0)
    found = estimate(shop.ticks, claim.goal, parts, _ESTIMATING, best := SearchMonitor())
    if best.order:
        claim.order, claim.value = [job + 1 for job in best.order], int(best.value)
    return claim, found


def verify_proof(path: Path, seconds: float, sources: Sequence[str]) -> Verdict:
    """Its times must be those of any instance that is given, and of ours if it names one."""
    claim = folder.read_claim(path)
    for source in filter(None, [catalogue.bundled_name(claim.instance), *sources]):
        shop = shop_of(load(source))
        if (claim.decimals, claim.times) != (shop.decimals, shop.ticks.tolist()):
            return Verdict(claim, [], [f"Its times are not those of {source}."])
    return check_proof(path, seconds)


def _checked_bound(shop: Shop, bound: float | None) -> int | None:
    if not shop.is_plain:
        raise InputError(
            f"long proofs are for the plain makespan, not for {shop.rules.describe()}. "
            "`solve --algorithm exact` searches for a proof of that"
        )
    if shop.n_jobs > MOST_JOBS:
        raise InputError(f"a proof can have {MOST_JOBS} jobs, and this has {shop.n_jobs}")
    if bound is None:
        return None
    checked_number("bound", bound, float, 0, LARGEST)
    ticks = math.ceil(units.denoise(Decimal(str(bound))).scaleb(shop.decimals))
    return min(ticks, units.MAX_TOTAL_TICKS + 1)


def claim_in(out: Path, shop: Shop, bound: int | None) -> Claim:
    """The folder's own or, in a new one, a new claim."""
    if not folder.holds_a_proof(out):
        if (out / folder.PARTS_FILE).exists() or (out / "runs.csv").exists():
            raise InputError(f"{out} holds other files than a proof's: use another --out")
        folder.write_claim(out, claim := _first_claim(shop, bound))
        return claim
    claim = folder.read_claim(out)
    if (claim.decimals, claim.times) != (shop.decimals, shop.ticks.tolist()):
        raise InputError(
            f"{out} holds a proof for other times, of {claim.instance}: use another --out"
        )
    if claim.bound != bound:
        goal = (
            "the optimum" if claim.bound is None else f"the bound {forms.exact(claim, claim.bound)}"
        )
        raise InputError(f"{out} holds a proof of {goal}: ask for that, or use another --out")
    order = [job - 1 for job in claim.order]
    if sorted(order) != list(range(shop.n_jobs)) or value_ticks(shop, order) != claim.value:
        raise InputError(f"{out / folder.CLAIM_FILE}: its order does not give its value")
    return claim


def _first_claim(shop: Shop, bound: int | None) -> Claim:
    """With an order from `auto`. A file that has the name of other times of ours goes unnamed."""
    seconds = default_time_limit(shop) if bound is None else _FIRST_ORDER
    order = search(shop, Auto(), time_limit=seconds).order
    twin = catalogue.bundled_name(shop.name)
    is_misnamed = twin and catalogue.bundled(twin).times_checksum != shop.times_checksum
    return Claim(
        folder.PROOF_FORMAT,
        f"the file {shop.name}" if is_misnamed else shop.name,
        shop.decimals,
        bound,
        value_ticks(shop, order),
        [job + 1 for job in order],
        __version__,
        shop.ticks.tolist(),
    )
