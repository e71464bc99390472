"""The command for long proofs."""

import math
from pathlib import Path
from typing import Any

import click

from pfsp_bench.cli.reading_options import reads_instance
from pfsp_bench.errors import InputError
from pfsp_bench.report.console import note, say, say_json


@click.command(epilog="The exit status is 1 if an order below the bound exists.")
@click.option("--bound", type=float, metavar="VALUE", help="Prove that no order is below this.")
@click.option("--out", type=Path, metavar="DIR", help="The proof's folder.")
@click.option("--estimate", is_flag=True, help="Only say how long it would take.")
@click.option("--workers", type=click.IntRange(1), metavar="N", help="One per core by default.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on a Dask cluster.")
@reads_instance
def prove(
    source: str,
    bound: float | None,
    out: Path | None,
    estimate: bool,
    workers: int | None,
    scheduler: str | None,
    json: bool,
    **reading: Any,
) -> int:
    """Prove a lower bound on the makespan, or the optimum. The same command resumes."""
    from pfsp_bench.api import proving
    from pfsp_bench.api.loaded_instance import LoadedInstance
    from pfsp_bench.report.proofs import estimate_text

    shop = LoadedInstance(source, reading, note).shop
    if estimate:
        claim, found = proving.estimate_proof(shop, out, bound)
        if json:
            data = {key: it if math.isfinite(it) else None for key, it in found._asdict().items()}
            say_json({"instance": claim.instance, "refuted": claim.is_refuted, **data})
        else:
            say(estimate_text(claim, found))
        return int(claim.is_refuted)
    if out is None:
        raise InputError("--out must name a folder, in which the proof keeps its finished parts")
    try:
        proof = proving.prove_shop(shop, out, bound, workers, scheduler, progress=True)
    except KeyboardInterrupt:
        note(f"Interrupted. The finished parts are in {out}, and the same command goes on.")
        raise
    if json:
        say_json(proving.data_of(proof))
    else:
        say(str(proof))
    return 0 if proof.proven else 1
