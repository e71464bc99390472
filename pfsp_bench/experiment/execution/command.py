"""Another program as an algorithm. It is started from an argument list, never through a shell."""

import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from pfsp_bench.errors import InputError, unknown
from pfsp_bench.experiment.config import AlgorithmConfig
from pfsp_bench.experiment.execution.processes import kill_descendants, reap_children
from pfsp_bench.experiment.execution.task import Outcome, Task, crash, failure
from pfsp_bench.experiment.layouts import layout_text
from pfsp_bench.problem.orders import checked_order

_PLACEHOLDER = re.compile(r"\{(\{\w+\})\}|\{(\w+)\}")
_PLACEHOLDERS = ("instance", "seed", "time_limit", "time_limit_ms", "jobs", "machines", "python")
_OUTPUT_READ = 2**24  # bytes, from the end


def check_command(config: AlgorithmConfig, folder: Path) -> None:
    """Refuse what would make every run fail."""
    assert config.command
    used = _placeholders_of(config)
    for name in sorted(used - {*_PLACEHOLDERS, *config.params}):
        raise unknown("placeholder", name, [*_PLACEHOLDERS, *config.params])
    for name in sorted(config.params.keys() - used):
        raise InputError(f"the command has no placeholder {{{name}}} for that parameter")
    if is_told_the_time(config) and config.seconds_for(1, 1) is None:
        raise InputError("the command asks for the time limit: set time_limit or ms_per_operation")
    if config.stop_at_reference:
        raise InputError("stop_at_reference cannot stop a command")
    program = config.command[0]
    if "{" not in program and not shutil.which(folder / program if os.sep in program else program):
        raise InputError(f"the program {program!r} is not found, or not executable")
    try:
        if re.compile(config.pattern or "").groups > 1:
            raise re.error("it has more than one group")
    except re.error as error:
        raise InputError(f"bad pattern {config.pattern!r}: {error}") from None


def is_told_the_time(config: AlgorithmConfig) -> bool:
    """A limit that the program never sees can end it as a failure, but cannot steer it."""
    return bool(_placeholders_of(config) & {"time_limit", "time_limit_ms"})


def _placeholders_of(config: AlgorithmConfig) -> set[str]:
    matches = (match for each in config.command or () for match in _PLACEHOLDER.finditer(each))
    return {match[2] for match in matches if match[2]}


def run_command(task: Task) -> Outcome:
    """The order that the program printed, and the CPU time of all its processes."""
    with tempfile.TemporaryDirectory() as scratch:
        instance, output, errors = (Path(scratch, name) for name in ("instance.txt", "out", "err"))
        instance.write_text(layout_text(task.shop, task.algorithm.layout))
        before = _children_seconds()
        with output.open("wb") as out, errors.open("wb") as err:
            status = subprocess.call(
                _arguments(task, instance),
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=err,
                cwd=task.recipe.folder,
            )
        kill_descendants(os.getpid())
        reap_children()
        seconds = _children_seconds() - before
        if status:
            return crash(status, seconds, _tail(errors)[-300:])
        try:
            order = _printed_order(_tail(output), task)
        except InputError as error:
            return failure(f"invalid order: {error}", seconds)
        return Outcome(order, seconds, "done", repeatable=not is_told_the_time(task.algorithm))


def _arguments(task: Task, instance: Path) -> list[str]:
    values = {
        "instance": instance,
        "seed": task.seed,
        "time_limit": f"{task.time_limit or 0:.6f}".rstrip("0").rstrip("."),
        "time_limit_ms": round(1000 * (task.time_limit or 0)),
        "jobs": task.shop.n_jobs,
        "machines": task.shop.n_machines,
        "python": sys.executable,
        **task.algorithm.params,
    }
    return [
        _PLACEHOLDER.sub(lambda match: match[1] or str(values[match[2]]), argument)
        for argument in task.algorithm.command or ()
    ]


def _printed_order(output: str, task: Task) -> list[int]:
    n_jobs, pattern = task.shop.n_jobs, task.algorithm.pattern
    if pattern:
        found = re.findall(pattern, output, re.MULTILINE)
    else:
        lines = re.findall(r"^[ \t\[(]*\d[\d \t,;]*[\])]?\s*$", output, re.MULTILINE)
        found = [line for line in lines if len(re.findall(r"\d+", line)) == n_jobs] or lines
    if not found:
        raise InputError(f"it printed no order, and ended with {output[-200:]!r}")
    numbers = [int(number) for number in re.findall(r"(?<!\d)-?\d{1,18}", found[-1])]
    return checked_order(numbers, n_jobs, first=task.algorithm.first_job)


def _tail(path: Path) -> str:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - _OUTPUT_READ))
        return file.read().decode(errors="replace").replace("\r\n", "\n")


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
