"""One instance as the commands use it: with its reader's notes, and answers in exact numbers."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from pfsp_bench.algorithms.base.solution import Interrupted, Solution
from pfsp_bench.api.search_setup import solver
from pfsp_bench.readers.options import make_options
from pfsp_bench.readers.sources import read
from pfsp_bench.readers.typed_orders import parse_head, parse_order
from pfsp_bench.report import schedule_files
from pfsp_bench.report.progress import search_progress


class LoadedInstance:
    """Reads an instance, and says how. Notes and warnings go to `note`."""

    def __init__(
        self, source: str, reading: Mapping[str, Any], note: Callable[[str], None]
    ) -> None:
        self._source, self._note = source, note
        self._options = make_options(reading)
        self.reading = read(source, self._options)
        self.shop = self.reading.shop
        if self.reading.remarks.notes:
            note(f"Read {source}: {self.reading}")
        for warning in self.reading.remarks.warnings:
            note(f"Warning: {warning}")

    def remarks(self) -> dict[str, Any]:
        """For JSON."""
        return {"warnings": self.reading.remarks.warnings}

    def parse_order(self, text: str) -> list[int]:
        jobs, remark = parse_order(text, self.shop)
        if remark:
            self._note(remark)
        return jobs

    def parse_head(self, text: str | None) -> list[int]:
        return [] if text is None else parse_head(text, self.shop)

    def listed_order(self, head: list[int]) -> list[int] | None:
        """That of the user's own file, after the head. A benchmark's order means nothing."""
        rest = sorted(set(range(self.shop.n_jobs)) - set(head))
        return head + rest if self.reading.path else None

    def solve(
        self,
        algorithm: str,
        params: Mapping[str, Any],
        wall_time: float | None,
        max_evaluations: str | None,
        head: list[int],
        **options: Any,
    ) -> Solution:
        """As the public `solve`, but with progress on show, and Ctrl-C as one more stop rule."""
        search = solver(algorithm, params, wall_time, max_evaluations, head or None)
        try:
            with search_progress(self.shop) as on_improvement:
                return search(self.shop, on_improvement=on_improvement, **options)
        except Interrupted as interrupted:
            return interrupted.solution

    def check_outputs(self, table: Path | None, chart: Path | None) -> None:
        """Before the search, so that its time is not wasted."""
        paths = [Path(self._source), Path(self._source.rpartition(":")[0])]
        inputs = [
            path for path in (*paths, *(each for _, each in self._options.setups)) if path.is_file()
        ]
        schedule_files.check_outputs(self.shop, table, chart, inputs)

    def write_outputs(self, order: list[int], table: Path | None, chart: Path | None) -> None:
        if table:
            schedule_files.write_schedule(self.shop, order, table)
            self._note(f"Wrote {table}")
        if chart:
            schedule_files.write_chart(self.shop, order, chart)
            self._note(f"Wrote {chart}")
