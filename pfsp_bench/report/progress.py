"""Shows how far an experiment or a search has come: on a terminal, in a notebook or in a log."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from pfsp_bench.problem.rules import NOUNS
from pfsp_bench.problem.shop import Shop
from pfsp_bench.report.console import note

Progress = Callable[[int, int], object]  # takes the runs done, and all runs


@contextmanager
def run_progress(*, is_shown: bool = True) -> Iterator[Progress]:
    if not is_shown:
        yield lambda done, total: None
    elif _is_notebook():
        yield _NotebookBar()
    elif sys.stderr.isatty():
        from rich import console, progress

        columns = *progress.Progress.get_default_columns(), progress.MofNCompleteColumn()
        terminal = console.Console(stderr=True)
        with progress.Progress(*columns, console=terminal, refresh_per_second=4) as bar:
            task = bar.add_task("Runs", total=None)
            yield lambda done, total: bar.update(task, completed=done, total=total)
    else:
        yield _log_tenths


def _is_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class _NotebookBar:
    """Plain HTML, since widgets need packages that a notebook may lack."""

    def __init__(self) -> None:
        self._display: Any = None
        self._shown_at = 0.0

    def __call__(self, done: int, total: int) -> None:
        if done < total and time.monotonic() - self._shown_at < 0.2:
            return
        self._shown_at, text = time.monotonic(), f"{done}/{total} runs"
        bar = f'<progress value="{done}" max="{total}"></progress> {text}'
        forms = {"text/plain": text, "text/html": bar}
        if self._display is None:
            self._display = sys.modules["IPython"].display.display(forms, raw=True, display_id=True)
        else:
            self._display.update(forms, raw=True)


def _log_tenths(done: int, total: int) -> None:
    if total and 10 * done // total > 10 * (done - 1) // total:
        note(f"{done}/{total} runs")


@contextmanager
def search_progress(shop: Shop) -> Iterator[Callable[[list[int], int], None]]:
    """Shows the best value so far: in place on a terminal, else as a line when it changes."""
    began, ended, values = time.monotonic(), threading.Event(), list[int]()
    is_terminal = sys.stderr.isatty()

    def refresh() -> None:
        shown = None
        while not ended.wait(0.2 if is_terminal else 0.5):
            if values and (is_terminal or shown != values[-1]):
                shown, seconds = values[-1], time.monotonic() - began
                line = (
                    f"{seconds:5.1f} s  best {NOUNS[shop.rules.objective]} so far "
                    f"{shop.exact_value(shown):f}"
                )
                _write(f"\r{line}\x1b[K" if is_terminal else f"{line}\n")
        if is_terminal:
            _write("\r\x1b[K")

    thread = threading.Thread(target=refresh, daemon=True)
    thread.start()
    try:
        yield lambda order, value: values.append(value)
    finally:
        ended.set()
        thread.join()


def _write(text: str) -> None:
    print(text, end="", file=sys.stderr, flush=True)
