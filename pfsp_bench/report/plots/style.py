"""The look of every plot, and how it is saved."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

# Okabe and Ito's palette, which most colour-blind readers can tell apart.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555"]


@contextmanager
def style() -> Iterator[None]:
    settings = {
        "text.parse_math": False,  # a name such as $x$ stays text
        "text.usetex": False,
        "font.size": 9,
        "pdf.fonttype": 42,
        "svg.fonttype": "none",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.axisbelow": True,
        "grid.color": "#e4e4e4",
        "legend.frameon": False,
        "savefig.dpi": 150,
    }
    with rc_context(settings), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


def save(figure: Figure, *paths: Path) -> None:
    for path in paths:
        figure.savefig(path)
        figure.set_layout_engine("none")  # laid out once is enough


def short(name: str, length: int = 28) -> str:
    printable = "".join(c if c.isprintable() else " " for c in name)
    return printable if len(name) <= length else printable[: length - 1] + "…"
