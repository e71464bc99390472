"""The inside of a worker process, which executes one task after another."""

import errno
import os
import shutil
import tempfile
import threading
import time
import traceback
from contextlib import suppress
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path

from pfsp_bench.algorithms.common.solving import search
from pfsp_bench.errors import InputError
from pfsp_bench.experiment.execution.command import run_command
from pfsp_bench.experiment.execution.processes import adopt_orphans, kill_descendants
from pfsp_bench.experiment.execution.task import Outcome, Task, failure


def serve(descriptor: int, scratch: str) -> None:
    adopt_orphans()
    tempfile.tempdir = scratch
    threading.Thread(target=_die_with_parent, args=(os.dup(0), scratch), daemon=True).start()
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.set_inheritable(descriptor, False)
    connection = Connection(descriptor)
    with suppress(EOFError, ConnectionError):
        connection.send(None)  # ready
        task = connection.recv()
        while True:
            connection.send(execute(task))
            message = connection.recv()
            task = replace(task, seed=message) if isinstance(message, int) else message


def _die_with_parent(lifeline: int, scratch: str) -> None:
    """The parent holds the other end of standard input, so even `kill -9` closes it."""
    os.read(lifeline, 1)
    kill_descendants(os.getpid())
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(1)


def execute(task: Task) -> Outcome | OSError:
    began = time.process_time()
    try:
        if task.algorithm.command:
            return run_command(task)
        algorithm, iterations = task.recipe.build()
        result = search(
            task.shop,
            algorithm,
            seed=task.seed,
            time_limit=task.time_limit,
            target=task.target,
            max_iterations=iterations,
        )
    except InputError as error:
        return failure(f"invalid: {error}", time.process_time() - began)
    except (Exception, SystemExit) as error:
        if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
            return error  # a full disk is no fault of the run
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{Path(frame.filename).name}, line {frame.lineno}"
        reason = f"crashed with {type(error).__name__}: {error} ({place})"
        return failure(reason, time.process_time() - began)
    return Outcome(
        result.order,
        result.cpu_seconds,
        result.stop_reason,
        result.iterations,
        result.lower_bound,
        result.trace,
        result.repeatable,
    )
