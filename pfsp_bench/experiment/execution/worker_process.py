"""Starts and ends the processes of one worker."""

import os
import select
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from multiprocessing import Pipe

from pfsp_bench.plugins.processes import descendants_seconds, kill_descendants

_START = (
    "import sys; sys.path[:] = sys.argv[3:]; "
    "from pfsp_bench.experiment.execution.keeper import keep; keep(int(sys.argv[1]), sys.argv[2])"
)
# Idle BLAS threads would spin on a run's time, and the order of a set must not differ by worker.
_DEFAULTS = {"OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": "0"}
_STANDARD_ERROR = 2
_LAST_WORDS = 2  # seconds for a keeper to pass on its worker's status


class WorkerProcess:
    def __init__(self) -> None:
        self._scratch = tempfile.mkdtemp(prefix="pfsp-bench-")
        self.connection, theirs = Pipe()
        self._poller = select.poll()
        self._poller.register(self.connection, select.POLLIN)
        with theirs:
            self._keeper = subprocess.Popen(
                [
                    sys.executable,
                    "-u",
                    "-c",
                    _START,
                    str(theirs.fileno()),
                    self._scratch,
                    *sys.path,
                ],
                stdin=subprocess.PIPE,
                stdout=_STANDARD_ERROR,  # what a plug-in prints is no result
                pass_fds=[theirs.fileno()],
                env=_DEFAULTS | dict(os.environ),
                start_new_session=True,  # out of reach of the terminal's Ctrl-C
            )

    def has_answer(self, seconds: float) -> bool:
        """Wait that long. Raises EOFError if no answer can come any more."""
        if self._poller.poll(1000 * seconds):
            return True
        if self._keeper.poll() is not None:
            raise EOFError
        return False

    def cpu_seconds(self) -> float:
        return descendants_seconds(self._keeper.pid)

    def end(self) -> int:
        """Kill all that is left, and give the worker's exit status."""
        kill_descendants(self._keeper.pid)
        with suppress(subprocess.TimeoutExpired):
            self._keeper.communicate(timeout=_LAST_WORDS)
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._keeper.pid, signal.SIGKILL)
        self.connection.close()
        shutil.rmtree(self._scratch, ignore_errors=True)
        return self._keeper.wait()
