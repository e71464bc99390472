"""Pythons that have done their imports, and fork for each process that the tests start.

Imports are most of a short process's time. A fork has its own arguments, folder, environment,
streams and exit status. Cold starts are tested too: by cli/test_start.py, by `launch`, and wherever
a test sets the environment.
"""

import fcntl
import gc
import json
import os
import runpy
import select
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

IMPORTS = {
    "command": """
        rich.progress scipy.stats xlsxwriter fontTools.subset matplotlib.backends.backend_agg
        matplotlib.backends.backend_pdf pfsp_bench.cli pfsp_bench.api.audits
        pfsp_bench.api.experiments pfsp_bench.api.proving pfsp_bench.api.solving
        pfsp_bench.report.page
    """,
    "keeper": """
        pfsp_bench.experiment.execution.keeper pfsp_bench.experiment.execution.worker
        pfsp_bench.api.evaluation pfsp_bench.api.loading pfsp_bench.api.solving
    """,
    "dask": "distributed.cli.dask_scheduler distributed.cli.dask_worker numpy pandas",
}
KEEPERS_ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": "0"}  # read only at the start


class Fork:
    """As much of subprocess.Popen as we use, for `python -m MODULE ...` or `python -c TEXT ...`."""

    def __init__(self, kind, command, *, cwd=None, env=None, pass_fds=(), **streams):
        self.stdin = self.returncode = None
        with Path(os.devnull).open() as nothing:
            given = {0: nothing.fileno(), 1: streams.get("stdout", 1), 2: streams.get("stderr", 2)}
            if streams.get("stdin") == subprocess.PIPE:
                given[0], writer = os.pipe()
                self.stdin = os.fdopen(writer, "wb")
            given |= {number: number for number in pass_fds}
            request = {
                "arguments": [str(each) for each in command[1:] if each != "-u"],
                "cwd": str(Path(cwd or ".").absolute()),
                "environment": dict(env or os.environ),
                "numbers": list(given),
            }
            self._line = socket.socket(socket.AF_UNIX)
            self._line.connect(_address(kind))
            socket.send_fds(self._line, [b"."], list(given.values()))
            self._line.sendall(json.dumps(request).encode() + b"\n")
        if self.stdin:
            os.close(given[0])
        self.pid = self._number()

    def _number(self):
        return int.from_bytes(self._line.recv(4, socket.MSG_WAITALL), signed=True)

    def wait(self, timeout=None):
        if self.returncode is None:
            if not select.select([self._line], [], [], timeout)[0]:
                raise subprocess.TimeoutExpired("a fork", timeout)
            self.returncode = self._number()
            self._line.close()
        return self.returncode

    def poll(self):
        with suppress(subprocess.TimeoutExpired):
            return self.wait(0)

    def communicate(self, timeout=None):
        if self.stdin:
            self.stdin.close()
        self.wait(timeout)

    def kill(self):
        if self.poll() is None:
            os.kill(self.pid, signal.SIGKILL)


def run_command(command, cwd=None):
    """As subprocess.run, with its text captured."""
    with tempfile.TemporaryFile("a+") as out, tempfile.TemporaryFile("a+") as errors:
        fork = Fork("command", command, cwd=cwd, stdout=out.fileno(), stderr=errors.fileno())
        try:
            status = fork.wait(900)
        finally:
            fork.kill()
        out.seek(0)
        errors.seek(0)
        return subprocess.CompletedProcess(command, status, out.read(), errors.read())


def save_nothing(figure, *paths):
    for path in paths:
        path.touch()


def fork_keepers():
    """From now on, this process's harness gets its keepers by forks."""
    from pfsp_bench.experiment.execution import worker_process

    def start(command, **options):
        if KEEPERS_ENVIRONMENT.items() <= options["env"].items() and options["start_new_session"]:
            return Fork("keeper", command, **options)
        return subprocess.Popen(command, **options)

    worker_process.subprocess = SimpleNamespace(**vars(subprocess) | {"Popen": start})


@contextmanager
def servers():
    """One of each kind, for this process and its descendants. Each imports at its first request."""
    with ExitStack() as stack:
        os.environ["WARM_PYTHONS"] = stack.enter_context(tempfile.TemporaryDirectory())
        for kind in IMPORTS:
            listener = socket.create_server(_address(kind), family=socket.AF_UNIX)
            server = subprocess.Popen(
                [sys.executable, "-u", __file__, kind, str(listener.fileno())],
                stdin=subprocess.PIPE,  # which closes when we end, however that happens
                pass_fds=[listener.fileno()],
                env=os.environ | (KEEPERS_ENVIRONMENT if kind == "keeper" else {}),
            )
            stack.enter_context(server)
            listener.close()
        fork_keepers()
        yield


def _address(kind):
    return f"{os.environ['WARM_PYTHONS']}/{kind}"


def _serve(kind, listener):
    if not _has_request(listener):
        return None
    for name in IMPORTS[kind].split():
        import_module(name)
    if kind == "command":
        fork_keepers()
    gc.freeze()  # or each fork would copy the pages that the collector visits
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    while _has_request(listener):
        line, _ = listener.accept()
        if not os.fork():
            listener.close()
            return _start_and_report(line)
        line.close()


def _has_request(listener):
    """Waits for one, or for the tests' end."""
    return sys.stdin not in select.select([listener, sys.stdin], [], [])[0]


def _start_and_report(line):
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    _, descriptors, *_ = socket.recv_fds(line, 1, 16)
    with line.makefile() as text:
        request = json.loads(text.readline())
    if not (child := os.fork()):
        line.close()
        return _become(descriptors, **request)
    try:
        for descriptor in descriptors:
            os.close(descriptor)
        line.sendall(child.to_bytes(4))
        line.sendall(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]).to_bytes(4, signed=True))
    finally:
        os._exit(0)


def _become(descriptors, numbers, arguments, cwd, environment):
    os.setsid()
    unused = max(numbers + descriptors) + 1
    aside = [fcntl.fcntl(each, fcntl.F_DUPFD, unused) for each in descriptors]
    for descriptor in descriptors:
        os.close(descriptor)
    for descriptor, number in zip(aside, numbers, strict=True):
        os.dup2(descriptor, number)
        os.close(descriptor)
    os.chdir(cwd)
    os.environ.clear()
    os.environ.update(environment)
    tempfile.tempdir = None
    import_module("numpy.random").seed()
    if "NO_PICTURES" in environment and (page := sys.modules.get("pfsp_bench.report.page")):
        page.save = save_nothing
    flag, code, *rest = arguments
    sys.path[0], sys.argv = cwd, [flag, *rest]
    status = 0
    try:
        if flag == "-c":
            exec(code, {"__name__": "__main__"})
        else:
            sys.modules.pop(code, None)
            runpy.run_module(code, run_name="__main__", alter_sys=True)
    except SystemExit as ending:
        if isinstance(ending.code, str):
            raise
        status = ending.code or 0
    os._exit(status)  # the streams are unbuffered, and taking the modules apart is slow


if __name__ == "__main__":
    _serve(sys.argv[1], socket.socket(fileno=int(sys.argv[2])))
