"""Results go to standard output, notes and progress to standard error."""

import re
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager


def _printable(text: str) -> str:
    """A name from a file must not be able to steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text)


def say(text: str) -> None:
    print(_printable(text), flush=True)


def note(text: str) -> None:
    print(_printable(text), file=sys.stderr, flush=True)


def say_json(data: object) -> None:
    import msgspec

    print(msgspec.json.Encoder(decimal_format="number").encode(data).decode(), flush=True)


@contextmanager
def run_progress() -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal; elsewhere, a line for each tenth of the runs."""
    if not sys.stderr.isatty():
        yield _log_tenths
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    with Progress(*columns, console=Console(stderr=True), refresh_per_second=4) as bar:
        task = bar.add_task("Runs", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def _log_tenths(done: int, total: int) -> None:
    if total and 10 * done // total > 10 * (done - 1) // total:
        note(f"{done}/{total} runs")


@contextmanager
def search_progress(describe: Callable[[int], str]) -> Iterator[Callable[[int], None]]:
    """Shows the best makespan so far: in place on a terminal, else as a line when it changes."""
    began, ended, found = time.monotonic(), threading.Event(), list[int]()
    is_terminal = sys.stderr.isatty()

    def refresh() -> None:
        shown = 0
        while not ended.wait(0.2 if is_terminal else 0.5):
            if found and (is_terminal or shown != min(found)):
                shown = min(found)
                line = f"{time.monotonic() - began:5.1f} s  best makespan so far {describe(shown)}"
                print(
                    f"\r{line}\x1b[K" if is_terminal else f"{line}\n",
                    end="",
                    file=sys.stderr,
                    flush=True,
                )
        if is_terminal:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    thread = threading.Thread(target=refresh, daemon=True)
    thread.start()
    try:
        yield found.append
    finally:
        ended.set()
        thread.join()
