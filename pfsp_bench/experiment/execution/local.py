"""Executes tasks on this machine's cores."""

import os
import queue
import threading
from collections.abc import Generator, Sequence

from pfsp_bench.experiment.execution.sandbox import Sandbox
from pfsp_bench.experiment.execution.task import Outcome, Task

Finished = Generator[tuple[Task, Outcome], None, None]

_TINY = 0.003  # seconds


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
