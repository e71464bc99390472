"""Runs an algorithm in this process, and turns whatever it raises into a failed run."""

import errno
import shutil
import tempfile
import time
import traceback
from pathlib import Path

from pfsp_bench.algorithms.base.algorithm import Algorithm
from pfsp_bench.algorithms.base.running import search
from pfsp_bench.errors import InputError
from pfsp_bench.experiment.execution.task import Outcome, Task, failure

_LEAST_ROOM = 2**16  # bytes


def run_in_process(task: Task, algorithm: Algorithm, iterations: int | None) -> Outcome:
    began = time.process_time()
    try:
        solution = search(
            task.shop,
            algorithm,
            seed=task.seed,
            time_limit=task.time_limit,
            target=task.target,
            max_iterations=iterations,
            max_evaluations=task.algorithm.evaluations_for(task.shop.n_jobs, task.shop.n_machines),
        )
    except InputError as error:
        return failure(f"invalid: {error}", time.process_time() - began)
    except (Exception, SystemExit) as error:
        if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise OSError(error.errno, error.strerror, error.filename) from None
        frame = traceback.extract_tb(error.__traceback__)[-1]
        place = f"{Path(frame.filename).name}, line {frame.lineno}"
        reason = f"crashed with {type(error).__name__}: {error} ({place})"
        return failure(reason, time.process_time() - began)
    return Outcome(
        solution.order,
        solution.cpu_seconds,
        solution.stop_reason,
        solution.iterations,
        solution.lower_bound,
        solution.trace,
        solution.repeatable,
        evaluations=solution.evaluations,
        evaluation_trace=solution.evaluation_trace,
    )


def require_scratch_room(outcome: Outcome) -> Outcome:
    """What other people's code gives on a full disk may be cut short, so it is no result."""
    scratch = tempfile.gettempdir()
    if shutil.disk_usage(scratch).free < _LEAST_ROOM or "No space left on" in outcome.error:
        raise OSError(errno.ENOSPC, "No space left on the device of a run's files", scratch)
    return outcome
