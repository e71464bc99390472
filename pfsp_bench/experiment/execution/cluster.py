"""Executes tasks on a Dask cluster."""

import threading
from collections.abc import Sequence
from concurrent.futures import CancelledError
from itertools import islice

from pfsp_bench.errors import InputError
from pfsp_bench.experiment.execution.environment import environment
from pfsp_bench.experiment.execution.local import Finished
from pfsp_bench.experiment.execution.sandbox import Sandbox
from pfsp_bench.experiment.execution.task import Outcome, Task

_IN_FLIGHT = 2000
_cluster_thread = threading.local()


def run_on_cluster(tasks: Sequence[Task], address: str) -> Finished:
    """Dask runs a task again if its worker dies."""
    try:
        from distributed import Client, KilledWorker, as_completed
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: install pfsp-bench with its extra, cluster"
        ) from None
    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    with client:
        waiting, submitted = iter(tasks), {}
        completed = as_completed(loop=client.loop)

        def submit(count: int) -> None:
            for task in islice(waiting, count):
                future = client.submit(_execute_on_cluster, task, pure=False)
                submitted[future.key] = task
                completed.add(future)

        submit(_IN_FLIGHT)
        for future in completed:
            try:
                outcome = future.result()
            except (KilledWorker, CancelledError) as error:
                raise ConnectionError(f"the cluster lost a run: {error}") from None
            yield submitted.pop(future.key), outcome
            submit(1)


def _execute_on_cluster(task: Task) -> Outcome:
    if not hasattr(_cluster_thread, "sandbox"):
        _cluster_thread.sandbox = Sandbox()
    outcome: Outcome = _cluster_thread.sandbox.execute(task)
    return outcome._replace(environment=environment())
