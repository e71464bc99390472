"""Executes tasks on a Dask cluster, as its client. Dask runs a task again if its worker dies."""

import logging
import queue
import time
import uuid
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import count
from typing import Any

from pfsp_bench.errors import InputError
from pfsp_bench.experiment.execution.arrivals import TICK, Arrivals, Work
from pfsp_bench.experiment.execution.cluster_node import execute_on_node
from pfsp_bench.experiment.execution.task import Outcome
from pfsp_bench.version import __version__

_IN_FLIGHT = 2000
_LOOK_EVERY = 2  # seconds between looks at a quiet cluster
_REMIND_EVERY = 60
# As text, since a function of ours could not be sent to where the package is missing.
_ASK_VERSION = "__import__('pfsp_bench').__version__"


def run_on_cluster(tasks: deque[Work], address: str, note: Callable[[str], None]) -> Arrivals[Work]:
    with _connected(address) as client:
        cluster = _Cluster(client, address, note)
        cluster.check_software()  # of the scheduler, which need not wait for a worker
        while tasks and not cluster.has_workers():
            cluster.look()
            time.sleep(TICK)
            yield None
        cluster.check_software()  # a worker that lacks the package would die of its first task
        submitted: dict[str, tuple[Work, Any]] = {}
        finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        priorities = count(0, -1)  # in the plan's order, so a worker seldom changes its algorithm
        while submitted or tasks:
            while tasks and len(submitted) < _IN_FLIGHT:
                task = tasks.popleft()
                with cluster.explaining_errors():
                    future = client.submit(
                        partial(execute_on_node, task, __version__),
                        key=f"pfsp-bench-{uuid.uuid4().hex}",
                        priority=next(priorities),
                    )
                submitted[future.key] = task, future
                future.add_done_callback(finished.put)
            try:
                future = finished.get(timeout=TICK)
            except queue.Empty:
                cluster.look()
                yield None
                continue
            with cluster.explaining_errors():
                outcome: Outcome = future.result()
            yield submitted.pop(future.key)[0], outcome


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: install pfsp-bench with its extra, cluster"
        ) from None
    with _without_dask_logs():
        try:
            client = Client(address, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        try:
            yield client
        finally:
            with suppress(OSError), warnings.catch_warnings(action="ignore"):
                client.close(timeout=5)


@contextmanager
def _without_dask_logs() -> Iterator[None]:
    """Dask logs a traceback for each fault that we go on to explain."""
    loggers = map(logging.getLogger, ["distributed", "distributed.client"])
    levels = {logger: logger.level for logger in loggers}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


class _Cluster:
    """Says what is wrong with a cluster."""

    def __init__(self, client: Any, address: str, note: Callable[[str], None]) -> None:
        self._client, self._address, self._note = client, address, note
        self._next_look = self._next_reminder = 0.0

    def check_software(self) -> None:
        try:
            versions = {"the scheduler": self._client.run_on_scheduler(eval, _ASK_VERSION)}
        except OSError:
            raise self._lost() from None
        except Exception as error:
            versions = {"the scheduler": error}
        with suppress(OSError):
            answers = self._client.run(eval, _ASK_VERSION, on_error="return")
            versions |= {f"the worker at {key}": answer for key, answer in answers.items()}
        for member, answer in versions.items():
            if isinstance(answer, str) and answer != __version__:
                raise InputError(
                    f"{member} has pfsp-bench version {answer}, but this is {__version__}: "
                    "install the same version everywhere"
                )
            if isinstance(answer, Exception) and not isinstance(answer, OSError):
                raise InputError(
                    f"{member} cannot import pfsp_bench ({answer}): start it from an environment "
                    "in which pfsp-bench is installed"
                )

    def has_workers(self) -> bool:
        self._require_connection()
        with self.explaining_errors():
            return bool(self._client.nthreads())

    def look(self) -> None:
        self._require_connection()
        if (now := time.monotonic()) < self._next_look:
            return
        self._next_look = now + _LOOK_EVERY
        if self.has_workers():
            self._next_reminder = 0.0
        elif now >= self._next_reminder:
            self._next_reminder = now + _REMIND_EVERY
            self._note(
                f"The cluster at {self._address} has no workers. Waiting for some: "
                f"start them with `dask worker {self._address}`."
            )

    @contextmanager
    def explaining_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except Exception as error:
            if isinstance(error, OSError) and error.filename:
                raise  # a worker's disk
            self._require_connection()
            self.check_software()  # a worker may have joined since
            raise ConnectionError(
                f"the cluster lost a run: {type(error).__name__}: {error}"
            ) from None

    def _require_connection(self) -> None:
        if self._client.status != "running":
            raise self._lost() from None

    def _lost(self) -> ConnectionError:
        return ConnectionError(f"lost the connection to the Dask scheduler at {self._address}")
