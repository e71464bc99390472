"""Instances from names, files and data."""

from typing import Any

from pfsp_bench.instance import Instance, instance_of, named_shop_of
from pfsp_bench.readers.options import make_options
from pfsp_bench.readers.reading import Reading
from pfsp_bench.readers.sources import finished, read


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
