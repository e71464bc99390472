"""Executes tasks on this machine's cores."""

import queue
import threading
from collections.abc import Sequence

from pfsp_bench.experiment.execution.arrivals import TICK, Arrivals
from pfsp_bench.experiment.execution.sandbox import Sandbox
from pfsp_bench.experiment.execution.task import Outcome, Task

_TINY = 0.003  # seconds


def run_locally(tasks: Sequence[Task], workers: int) -> Arrivals:
    waiting: queue.SimpleQueue[Task] = queue.SimpleQueue()
    finished: queue.SimpleQueue[tuple[Task, Outcome] | Exception] = queue.SimpleQueue()
    stopped = threading.Event()
    for task in tasks:
        waiting.put(task)

    def take() -> Task | None:
        try:
            return None if stopped.is_set() else waiting.get_nowait()
        except queue.Empty:
            return None

    def feed() -> None:
        # After a tiny run, keep one more in the pipe, or the worker would mostly be waiting.
        sandbox = Sandbox(stopped.is_set)
        try:
            task, is_tiny = take(), False
            while task:
                following = take() if is_tiny else None
                outcome = sandbox.execute(task, following)
                finished.put((task, outcome))
                task, is_tiny = following or take(), outcome.cpu_seconds < _TINY
        except Exception as error:
            finished.put(error)
        finally:
            sandbox.close()

    feeders = [threading.Thread(target=feed, daemon=True) for _ in range(min(workers, len(tasks)))]
    for feeder in feeders:
        feeder.start()
    try:
        left = len(tasks)
        while left:
            try:
                item = finished.get(timeout=TICK)
            except queue.Empty:
                yield None
                continue
            if isinstance(item, Exception):
                raise item
            left -= 1
            yield item
    finally:
        stopped.set()
        for feeder in feeders:
            feeder.join()
