"""An experiment's runs, with their tables and their report."""

import os
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

import pandas as pd

from pfsp_bench.api.publication import Publication
from pfsp_bench.errors import InputError
from pfsp_bench.experiment.folder.contents import Contents, merge_contents
from pfsp_bench.experiment.folder.rows import public_frame
from pfsp_bench.experiment.folder.store import save_merged
from pfsp_bench.literature.published import read_published
from pfsp_bench.report.notebook import preview
from pfsp_bench.report.tables import general

PathLike = str | os.PathLike[str]


class Results:
    """What `run`, `reproduce` and `read_results` give. Printing it shows the main tables."""

    def __init__(self, contents: Contents) -> None:
        self._publication = Publication(contents)

    @cached_property
    def runs(self) -> pd.DataFrame:
        """A row for each run, with the columns of runs.csv."""
        return public_frame(run for _, run in self._publication.contents.placed_runs)

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row for each algorithm and instance, with the columns of summary.csv."""
        return general.summary(self._publication.study).frame()

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table of the report, under the name of its files."""
        return {table.name: table.frame() for table in self._publication.tables(in_full=True)}

    def report(self, out: PathLike | None = None) -> Path:
        """Write the tables, the plots and report.html, whose path is returned.

        `out` is by default the first folder read. Runs merged from several folders are saved there
        too, so that it holds the source of its report.
        """
        contents = self._publication.contents
        folder = contents.folders[0] if out is None else Path(out)
        if not contents.placed_runs:
            raise InputError(f"{contents.folders[0]} has no finished runs to report")
        if out is not None and len(contents.folders) > 1:
            save_merged(contents, folder)
        self._publication.write_tables(folder, in_full=True)
        self._publication.write_page(folder)
        return folder / "report.html"

    def __repr__(self) -> str:
        return self._publication.text(in_full=False)

    def _repr_html_(self) -> str:
        publication = self._publication
        return preview(publication.title, publication.study, publication.tables(in_full=False))


def publication_of(results: Results) -> Publication:
    return results._publication


def read_results(*folders: PathLike, published: PathLike | Sequence[PathLike] = ()) -> Results:
    """The runs of one result folder or runs.csv, or of several merged. Each is evaluated again.

    `published` are CSV files with more published figures to compare with.
    """
    if not folders:
        raise InputError("read_results needs a result folder")
    contents = merge_contents([Path(folder) for folder in folders])
    if fault := next(contents.wrong_rows(contents.known_shops()), None):
        raise InputError(f"{fault}; `verify` lists all such rows")
    for path in [published] if isinstance(published, str | os.PathLike) else published:
        contents.manifest.published += read_published(Path(path))
    return Results(contents)
