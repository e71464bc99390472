"""Where tasks execute: on this machine's cores, or on a Dask cluster. Both use sandboxes."""

import os
import queue
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from itertools import islice

from pfsp_bench.errors import InputError
from pfsp_bench.experiment.environment import environment
from pfsp_bench.experiment.sandbox import Sandbox
from pfsp_bench.experiment.task import Outcome, Task

Finished = Generator[tuple[Task, Outcome], None, None]

_IN_FLIGHT = 2000
_TINY = 0.003  # seconds
_cluster_thread = threading.local()


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_locally(tasks: Sequence[Task], workers: int) -> Finished:
    waiting: queue.SimpleQueue[Task] = queue.SimpleQueue()
    finished: queue.SimpleQueue[tuple[Task, Outcome] | Exception] = queue.SimpleQueue()
    for task in tasks:
        waiting.put(task)

    def take() -> Task | None:
        try:
            return waiting.get_nowait()
        except queue.Empty:
            return None

    def feed(sandbox: Sandbox) -> None:
        # After a tiny run, keep one more in the pipe, or the worker would mostly be waiting.
        try:
            task, is_tiny = take(), False
            while task:
                following = take() if is_tiny else None
                outcome = sandbox.execute(task, following)
                finished.put((task, outcome))
                task, is_tiny = following or take(), outcome.cpu_seconds < _TINY
        except Exception as error:
            finished.put(error)

    sandboxes = [Sandbox() for _ in range(min(workers, len(tasks)))]
    try:
        for sandbox in sandboxes:
            threading.Thread(target=feed, args=(sandbox,), daemon=True).start()
        for _ in tasks:
            item = finished.get()
            if isinstance(item, Exception):
                raise item
            yield item
    finally:
        for sandbox in sandboxes:
            sandbox.close()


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
