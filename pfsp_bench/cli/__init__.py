"""The command line: arguments and exit statuses. Commands import what they need as they run."""

import os
import signal
import sys

import typer

from pfsp_bench._version import __version__
from pfsp_bench.cli import experiments, instances
from pfsp_bench.cli.output import note
from pfsp_bench.errors import InputError

app = typer.Typer(
    help="Solve permutation flow shops, and compare algorithms on them. Job numbers start at 1.",
    epilog="Exit status: 0 done, 1 a check or a run failed, 2 bad input or usage, 130 interrupted.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in instances.solve, instances.evaluate, instances.show:
    app.command()(command)
app.command("list")(instances.list_all)
for experiment_command in experiments.COMMANDS:
    app.command()(experiment_command)


def _print_version(is_wanted: bool) -> None:
    if is_wanted:
        print(__version__)
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(
        False, "--version", callback=_print_version, help="Print the version."
    ),
) -> None:
    pass


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle BLAS threads would spin at start-up
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # a batch system's Ctrl-C
    for stream in sys.stdout, sys.stderr:
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        app(prog_name="pfsp-bench")
    except InputError as error:
        note(f"Error: {error}")
        sys.exit(2)
    except (OSError, MemoryError) as error:
        note(f"Error: {error or 'out of memory'}")
        sys.exit(1)
