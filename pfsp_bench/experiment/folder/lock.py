"""One writer for a folder at a time."""

import errno
import fcntl
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from pfsp_bench.errors import InputError

_NO_FLOCK = errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, errno.EINVAL


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """The system releases the lock when its process ends, however that happens. Where the file
    system has no such locks, a file names the owner instead."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError):
        raise InputError(f"{folder} is not a folder") from None
    lock, claim = folder / ".lock", folder / ".lock.owner"
    with lock.open("a") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            has_flock = True
        except (BlockingIOError, PermissionError):
            raise InputError(
                f"{folder} is in use by another run, which holds {lock}; wait, or use another --out"
            ) from None
        except OSError as error:
            if error.errno not in _NO_FLOCK:
                raise
            has_flock = False
            _refuse_if_owned(lock)  # release 1.0 wrote its owner here
        _refuse_if_owned(claim)  # another node may lack the locks that this one has
        if has_flock:
            yield
            return
    with _claimed(claim):
        yield


@contextmanager
def _claimed(claim: Path) -> Iterator[None]:
    try:
        with claim.open("x") as file:
            file.write(f"{os.getpid()}\n{socket.gethostname()}\n")
    except FileExistsError:
        raise _in_use(claim, "another run") from None
    try:
        yield
    finally:
        claim.unlink(missing_ok=True)


def _refuse_if_owned(path: Path) -> None:
    """A file left by a process of this machine that has ended is removed."""
    with suppress(FileNotFoundError):
        match path.read_text(errors="replace").split():
            case []:
                pass
            case [pid, host, *_] if pid.isdigit():
                if host != socket.gethostname() or _is_alive(int(pid)):
                    raise _in_use(path, f"process {pid} on {host}")
                path.unlink()
            case _:
                raise _in_use(path, "another run")


def _is_alive(pid: int) -> bool:
    try:
        return bool(psutil.Process(pid).status() != psutil.STATUS_ZOMBIE)
    except psutil.NoSuchProcess:
        return False


def _in_use(path: Path, owner: str) -> InputError:
    return InputError(
        f"{path.parent} is in use by {owner}. If that run has ended, remove {path} and try again"
    )
