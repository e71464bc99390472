"""Takes stored runs through the analysis to the terminal and the report's files."""

import textwrap
from pathlib import Path

import msgspec
import pandas as pd

from pfsp_bench.analysis.reproduction import Evidence
from pfsp_bench.analysis.study import Settings, Study
from pfsp_bench.cli.output import note, say
from pfsp_bench.experiment.manifest import Manifest
from pfsp_bench.experiment.results import Results, read_results
from pfsp_bench.report import tables
from pfsp_bench.report.findings import findings
from pfsp_bench.report.paper_tables import paper_tables
from pfsp_bench.report.table import Table
from pfsp_bench.report.table_files import write_tables
from pfsp_bench.resources import REFERENCE

_MOST_PRINTED_ROWS = 60


def publish(results: Results, out: Path, *, with_page: bool) -> None:
    if not results.placed_runs:
        note("There are no finished runs to report.")
        return
    study = make_study(results)
    of_paper, has_rivals = paper_tables(study), len(study.labels) > 1
    everything = [
        *tables.failures(study),
        *of_paper,
        tables.overview(study),
        tables.by_class(study),
        tables.by_instance(study),
        *tables.published(study),
        *(tables.comparisons(study) if with_page or has_rivals else []),
    ]
    write_tables(out, everything, tables.summary_csv(study))
    for table in of_paper if of_paper and not has_rivals else everything:
        if len(table.rows) <= _MOST_PRINTED_ROWS or table.name == "failures":
            say(table.terminal())
    if with_page or of_paper:
        say("\n".join(textwrap.fill(finding, 100) for finding in findings(study)))
    for warning in tables.warnings(study):
        say(warning)
    if with_page:
        _write_page(out, results, study, everything)
    note(f"Wrote summary.csv, tables/{', plots/ and report.html' * with_page} in {out}")


def make_study(results: Results) -> Study:
    settings = _settings(results.manifest)
    return Study.of(
        results.runs, results.instances, results.planned, results.published, settings, _evidence
    )


def _evidence() -> Evidence:
    proofs = pd.concat(read_results(REFERENCE / name).runs for name in ("certify", "open"))
    return Evidence(proofs, read_results(REFERENCE / "seeds").runs)


def _settings(manifest: Manifest) -> Settings:
    settings: Settings = {}
    for label, config in manifest.algorithms.items():
        given = msgspec.to_builtins(config)
        rest = {key: given[key] for key in given if key not in ("name", "label", "params")}
        settings[label] = (
            None if config.python or config.command else config.name,
            config.params | rest,
        )
    return settings


def _write_page(out: Path, results: Results, study: Study, everything: list[Table]) -> None:
    from pfsp_bench.report.page import BestSchedule, write_page
    from pfsp_bench.report.provenance import provenance

    best, manifest = None, results.manifest
    if (run := study.showcase) is not None and (instance := results.instance(run.instance)):
        order = [int(job) - 1 for job in run.order.split()]
        best = BestSchedule(instance, order, f"{run.instance}, {run.algorithm}, seed {run.seed}")
    title = manifest.config.title or "Flow shop experiment"
    write_page(out, title, study, everything, best, provenance(study, manifest.environments))
