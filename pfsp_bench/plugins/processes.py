"""Measuring and ending a tree of processes."""

import ctypes
import os
import resource
import signal
import sys
import time
from contextlib import suppress

import psutil

_PR_SET_PDEATHSIG = 1
_PR_SET_CHILD_SUBREAPER = 36
_LIBC = ctypes.CDLL(None)


def adopt_orphans() -> None:
    """On Linux, keep descendants in this process's tree even when their own parent has ended."""
    if sys.platform == "linux":
        _LIBC.prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def die_with_parent() -> None:
    if sys.platform == "linux":
        _LIBC.prctl(_PR_SET_PDEATHSIG, signal.SIGKILL, 0, 0, 0)


def flush_output() -> None:
    """Python's buffers and C's, which an abrupt exit would drop."""
    for stream in sys.stdout, sys.stderr:
        with suppress(OSError, ValueError, AttributeError):
            stream.flush()
    _LIBC.fflush(None)


def has_children() -> bool:
    if not hasattr(os, "waitid"):
        return bool(psutil.Process().children())
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:
        return False
    return True


def reaped_seconds() -> float:
    """The CPU time of this process's descendants that have ended and been waited for."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def own_tree_seconds() -> float:
    """The CPU time of this process's threads and of all its descendants, living or not."""
    living = descendants_seconds(os.getpid()) if has_children() else 0.0
    return time.process_time() + reaped_seconds() + living


def descendants_seconds(pid: int) -> float:
    """The CPU time of a process's living descendants, with that of those that they have reaped."""
    seconds = 0.0
    with suppress(psutil.Error):
        for process in psutil.Process(pid).children(recursive=True):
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


def end_children() -> None:
    """Kill and wait for whatever this process has left running."""
    with suppress(ChildProcessError):
        while has_children():
            kill_descendants(os.getpid())
            os.wait()
