"""Measuring and ending a tree of processes."""

import ctypes
import os
import sys
from contextlib import suppress

import psutil

_PR_SET_CHILD_SUBREAPER = 36


def adopt_orphans() -> None:
    """On Linux, keep descendants in this process's tree even when their own parent has ended."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def tree_seconds(pid: int) -> float:
    """The CPU time of a process and of all its descendants, living or reaped."""
    seconds = 0.0
    with suppress(psutil.Error):
        root = psutil.Process(pid)
        for process in [root, *root.children(recursive=True)]:
            with suppress(psutil.Error):
                seconds += sum(process.cpu_times()[:4])
    return seconds


def kill_descendants(pid: int) -> None:
    killed: set[psutil.Process] = set()
    with suppress(psutil.NoSuchProcess):
        while found := set(psutil.Process(pid).children(recursive=True)) - killed:
            for process in found:
                with suppress(psutil.Error):
                    process.kill()
            killed |= found


def reap_children() -> None:
    with suppress(ChildProcessError):
        while True:
            os.wait()
