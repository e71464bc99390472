"""An algorithm in a form that can be sent to a worker, and built there."""

import pickle
import sys
import uuid
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pfsp_bench.algorithms.base.algorithm import LARGEST, Algorithm, checked_number
from pfsp_bench.errors import InputError
from pfsp_bench.experiment.config import AlgorithmConfig
from pfsp_bench.plugins.function import Plugin
from pfsp_bench.plugins.lookup import built_in, create, import_function

Code = dict[str, str]  # a hash for each file or function that an algorithm is made of


@dataclass(frozen=True)
class Recipe:
    config: AlgorithmConfig
    folder: Path  # the config's
    function: bytes | None = None  # pickled, if it was given as an object
    params: dict[str, bytes] = field(default_factory=dict)  # a function's, pickled
    search_path: tuple[str, ...] = ()  # where the modules of those objects were found
    # Differs between experiments, so that no worker takes old code for this.
    token: str = field(default_factory=lambda: uuid.uuid4().hex)

    @property
    def is_built_in(self) -> bool:
        config = self.config
        return not config.python and not config.command and bool(built_in(str(config.name)))

    @property
    def is_python(self) -> bool:
        return not self.is_built_in and not self.config.command

    def build(self) -> tuple[Algorithm, int | None]:
        """The algorithm, and its iteration limit, which a config gives among the parameters.

        Only a worker may build other people's algorithms, since that imports their code.
        """
        sys.path += [path for path in self.search_path if path not in sys.path]
        params = self.config.params | {
            name: _unpickled(value, f"the parameter {name!r}")
            for name, value in self.params.items()
        }
        if (iterations := params.pop("max_iterations", None)) is not None:
            checked_number("max_iterations", iterations, int, 1, LARGEST)
        algorithm = self._algorithm(params)
        if self.config.max_evaluations is not None:
            algorithm.check_counts_evaluations()
        return algorithm, iterations

    def _algorithm(self, params: dict[str, Any]) -> Algorithm:
        if self.function:
            return Plugin(_unpickled(self.function, "the function"), params)
        if self.config.python:
            return Plugin(import_function(self.config.python, str(self.folder)), params)
        return create(str(self.config.name), params)


def pickled(value: Any, what: str) -> bytes:
    """A function from a notebook or a script travels whole, with the global values that it uses."""
    import cloudpickle

    try:
        return bytes(cloudpickle.dumps(value))
    except Exception as error:
        raise InputError(f"{what} cannot be sent to a worker process: {error}") from None


def _unpickled(data: bytes, what: str) -> Any:
    try:
        return pickle.loads(data)
    except Exception as error:
        raise InputError(f"a worker cannot load {what}: {error}") from None
