"""The folders of results/reference/."""

from functools import cache

from pfsp_bench.api.publication import Publication
from pfsp_bench.experiment.folder.contents import read_contents
from pfsp_bench.report.tables.model import Table
from pfsp_bench.resources import REFERENCE


@cache
def stored(folder: str) -> Publication:
    return Publication(read_contents(REFERENCE / folder))


def report_tables(folder: str, *names: str) -> list[Table]:
    tables = {table.name: table for table in stored(folder).tables(in_full=False)}
    return [tables[name] for name in names]
