"""The parent of a worker. It runs nobody's code, so it can always clean up after that code.

The harness holds the other end of its standard input, and even `kill -9` closes that.
"""

import gc
import os
import resource
import shutil
import signal
import threading
from contextlib import suppress
from typing import NoReturn

from pfsp_bench.plugins.processes import adopt_orphans, die_with_parent, kill_descendants


def keep(descriptor: int, scratch: str) -> NoReturn:
    """Start a worker on the connection, and end as it ends, with all that it has started."""
    adopt_orphans()
    worker = os.fork()
    if worker == 0:
        die_with_parent()
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        gc.disable()  # imports make many objects, and no garbage
        from pfsp_bench.experiment.execution.worker import serve

        gc.freeze()
        gc.enable()
        serve(descriptor, scratch)
        os._exit(0)

    os.close(descriptor)
    threading.Thread(target=_end_with_harness, daemon=True).start()
    ended, status = os.wait()
    while ended != worker:
        ended, status = os.wait()
    kill_descendants(os.getpid())
    shutil.rmtree(scratch, ignore_errors=True)
    _exit_alike(os.waitstatus_to_exitcode(status))


def _end_with_harness() -> None:
    os.read(0, 1)
    kill_descendants(os.getpid())


def _exit_alike(status: int) -> NoReturn:
    if status < 0:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(OSError):  # SIGKILL has no handler to reset
            signal.signal(-status, signal.SIG_DFL)
        os.kill(os.getpid(), -status)
    os._exit(status)
