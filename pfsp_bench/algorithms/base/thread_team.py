"""Runs parts of one search on several cores."""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Self

from pfsp_bench.algorithms.base.monitor import SearchMonitor, Stop

Slice = Callable[[SearchMonitor], None]


class ThreadTeam:
    """Each slice has a monitor of its own, so no result depends on which thread was faster."""

    def __init__(self, size: int = 1, monitor: SearchMonitor | None = None) -> None:
        """The monitor is charged with the time of all threads from now on."""
        self.size = size
        self._pool = None
        if size > 1:
            from concurrent.futures import ThreadPoolExecutor

            self._pool = ThreadPoolExecutor(size)
            if monitor:
                monitor.use_clock(time.process_time)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown()

    def run(self, slices: Sequence[Slice], parts: Sequence[SearchMonitor]) -> None:
        """Run each slice until its part stops it. None is still running when this returns."""
        if self._pool is None or len(slices) == 1:
            for each, part in zip(slices, parts, strict=True):
                _run_until_stopped(each, part)
            return
        from concurrent.futures import wait

        futures = []
        try:
            for each, part in zip(slices, parts, strict=True):
                futures.append(self._pool.submit(_run_until_stopped, each, part))
            wait(futures)
            for future in futures:
                future.result()
        finally:  # Ctrl-C reaches only this thread
            for part in parts:
                part.cancelled = True
            wait(futures)


def _run_until_stopped(each: Slice, part: SearchMonitor) -> None:
    with suppress(Stop):
        each(part)
