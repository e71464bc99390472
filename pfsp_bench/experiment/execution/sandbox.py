"""A worker process seen from outside. Whatever a run does to it, the experiment goes on."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections import deque
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection

from pfsp_bench.experiment.execution.processes import kill_descendants, tree_seconds
from pfsp_bench.experiment.execution.task import Outcome, Task, crash, failure

_START = (
    "import sys; sys.path[:] = sys.argv[3:]; "
    "from pfsp_bench.experiment.execution.worker import serve; "
    "serve(int(sys.argv[1]), sys.argv[2])"
)
_POLL = 0.25  # seconds
_STALLED = 1.0  # seconds without CPU use


class Sandbox:
    """Starts its process when needed, and again after a crash or an overrun."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._last: Task | None = None
        self._lock = threading.Lock()
        self._is_closed = False

    def execute(self, task: Task, following: Task | None = None) -> Outcome:
        """If given, `following` must be the next call's task. It may be sent ahead."""
        outcome = self._attempt(task, following)
        if outcome.was_killed:
            self._end()
            return self._attempt(task, following)
        return outcome

    def _attempt(self, task: Task, following: Task | None) -> Outcome:
        try:
            process, connection = self._started()
        except EOFError:
            if (early := crash(self._end())).was_killed:
                return early
            raise ChildProcessError(f"a worker process {early.error} as it started") from None
        allowance = task.allowance
        try:
            if not self._sent or self._sent[0] is not task:
                self._send(task)
            # Small enough for the pipe's buffer, so that sending cannot block behind a stuck run.
            if following and following.shop.times.size < 500 and len(self._sent) == 1:
                self._send(following)
            if allowance is not None and (
                overrun := _await_answer(process.pid, connection, allowance)
            ):
                self._end()
                return overrun
            outcome: Outcome | OSError = connection.recv()
        except (EOFError, OSError):
            return crash(self._end())
        self._sent.popleft()
        if isinstance(outcome, OSError):
            raise outcome
        if allowance is not None and outcome.cpu_seconds > allowance and not outcome.error:
            return _time_out(outcome.cpu_seconds, allowance)
        return outcome

    def _send(self, task: Task) -> None:
        """Most tasks differ from the one before only in their seed, which then says it all."""
        last, self._last = self._last, task
        is_repeat = last and last.algorithm is task.algorithm and last.shop is task.shop
        self._sent.append(task)
        self._connection.send(task.seed if is_repeat else task)

    def close(self) -> None:
        """May be called from any thread."""
        self._is_closed = True
        self._end()

    def _started(self) -> tuple[subprocess.Popen[bytes], Connection]:
        with self._lock:
            if self._is_closed:
                raise RuntimeError("the sandbox is closed")
            if self._process is None:
                self._connection, theirs = Pipe()
                self._sent = deque[Task]()  # and not yet answered
                self._last = None
                self._scratch = tempfile.mkdtemp(prefix="pfsp-bench-")
                with theirs:
                    self._process = subprocess.Popen(
                        [
                            sys.executable,
                            "-c",
                            _START,
                            str(theirs.fileno()),
                            self._scratch,
                            *sys.path,
                        ],
                        stdin=subprocess.PIPE,
                        stdout=sys.__stderr__,
                        pass_fds=[theirs.fileno()],
                        env={"OPENBLAS_NUM_THREADS": "1", **os.environ},
                        start_new_session=True,  # out of reach of the terminal's Ctrl-C
                    )
                self._connection.recv()
            return self._process, self._connection

    def _end(self) -> int:
        with self._lock:
            process, self._process = self._process, None
            if process is None:
                return 0
            # Stopped first, so that it cannot answer for a command that is being killed.
            process.send_signal(signal.SIGSTOP)
            kill_descendants(process.pid)
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
            process.communicate()
            shutil.rmtree(self._scratch, ignore_errors=True)
            return process.returncode


def _await_answer(pid: int, connection: Connection, allowance: float) -> Outcome | None:
    """A failure if the run uses too much CPU time, or is late and uses none.

    Wall time alone would fail runs that are merely waiting their turn on a busy machine.
    """
    began = active = time.monotonic()
    if connection.poll(0.02):
        return None  # a tiny run is not worth measuring
    first = last = tree_seconds(pid)
    while not connection.poll(_POLL):
        now, used = time.monotonic(), tree_seconds(pid)
        if used - last > 0.03:
            active, last = now, used
        if used - first > allowance or (now - began > allowance and now - active > _STALLED):
            return _time_out(used - first, allowance)
    return None


def _time_out(seconds: float, allowance: float) -> Outcome:
    return failure(f"timed out: the time limit and its grace allow {allowance:g} s", seconds)
