"""Takes a folder's contents through the analysis to tables, text and the report's files."""

import textwrap
from functools import cache, cached_property
from pathlib import Path

import pandas as pd

from pfsp_bench.analysis.paper.reproduction import Evidence
from pfsp_bench.analysis.study import Origins, Study
from pfsp_bench.api.terms import settings_of, terms_of
from pfsp_bench.experiment.folder.contents import Contents, read_contents
from pfsp_bench.experiment.folder.published import published_beside
from pfsp_bench.report.brief_reproduction import brief_reproduction
from pfsp_bench.report.findings import findings
from pfsp_bench.report.tables import general
from pfsp_bench.report.tables.files import write_tables
from pfsp_bench.report.tables.model import Table
from pfsp_bench.report.tables.paper import paper_tables
from pfsp_bench.report.tables.published import PREFIX as BESIDE_MEASURED
from pfsp_bench.report.tables.published import published_tables
from pfsp_bench.report.tables.suites import suite_tables
from pfsp_bench.report.warnings import remarks, warnings
from pfsp_bench.resources import REFERENCE

_MOST_PRINTED_ROWS = 60


class Publication:
    """Each part is computed when it is first needed. The statistics are slow to import, so a brief
    publication has them only if there are several algorithms to compare."""

    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        self.title = contents.manifest.config.title or "Flow shop experiment"

    @cached_property
    def study(self) -> Study:
        contents, manifest = self.contents, self.contents.manifest
        processors = sorted({each["cpu"] for each in manifest.environments if "cpu" in each})
        origins = Origins(settings_of(manifest), terms_of(manifest), manifest.code, processors)
        published = published_beside(manifest)
        return Study.of(
            contents.runs,
            contents.instances,
            contents.planned,
            published.figures,
            published.class_means,
            origins,
            _evidence,
            [*contents.doubts, *published.warnings],
        )

    @property
    def warnings(self) -> list[str]:
        return warnings(self.study) if self.contents.placed_runs else []

    def tables(self, *, in_full: bool) -> list[Table]:
        compares = in_full or len(self.study.labels) > 1
        return [*self._figures, *(self._comparisons if compares else [])]

    def text(self, *, in_full: bool) -> str:
        """For the terminal, where the answer comes last."""
        if not self.contents.placed_runs:
            return "There are no finished runs to report."
        tables = self.tables(in_full=in_full)
        if self._paper_tables and len(self.study.labels) == 1:
            tables = self._paper_tables
        short = filter(_suits_a_terminal, tables)
        return "\n".join([*map(Table.terminal, short), *self._answer])

    def brief_text(self) -> str:
        """Shorter than `text`, if the runs are those of the paper."""
        if not (found := self.study.reproduction):
            return self.text(in_full=False)
        return "\n".join([*brief_reproduction(found), *self._answer])

    def write_tables(self, out: Path, *, in_full: bool) -> None:
        write_tables(out, self.tables(in_full=in_full), general.summary(self.study))

    def write_page(self, out: Path) -> None:
        from pfsp_bench.report.page import BestSchedule, write_page
        from pfsp_bench.report.tables.provenance import provenance

        best, run = None, self.study.showcase
        if run is not None and (shop := self.contents.shop(run.instance)):
            order = [int(job) - 1 for job in run.order.split()]
            best = BestSchedule(shop, order, f"{run.instance}, {run.algorithm}, seed {run.seed}")
        manifest = self.contents.manifest
        sources = provenance(self.study, manifest.environments, manifest.packages)
        write_page(out, self.title, self.study, self.tables(in_full=True), best, sources)

    @property
    def _answer(self) -> list[str]:
        wrapped = [textwrap.fill(finding, 100) for finding in findings(self.study)]
        return [*wrapped, *remarks(self.study)]

    @cached_property
    def _paper_tables(self) -> list[Table]:
        return paper_tables(self.study)

    @cached_property
    def _figures(self) -> list[Table]:
        study = self.study
        return [
            *general.failures(study),
            *self._paper_tables,
            general.overview(study),
            *suite_tables(study),
            *general.totals(study),
            general.by_class(study),
            general.by_instance(study),
            *published_tables(study),
            general.fairness(study),
        ]

    @cached_property
    def _comparisons(self) -> list[Table]:
        return general.comparisons(self.study)


def _suits_a_terminal(table: Table) -> bool:
    is_short = 0 < len(table.rows) <= _MOST_PRINTED_ROWS and not table.name.startswith(
        BESIDE_MEASURED
    )
    return is_short or table.name == "failures"


@cache
def _evidence() -> Evidence:
    proofs = pd.concat(read_contents(REFERENCE / name).runs for name in ("certify", "open"))
    return Evidence(proofs, read_contents(REFERENCE / "seeds").runs)
