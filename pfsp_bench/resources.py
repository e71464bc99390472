"""Where the project's configs and reference results are, in a checkout or an installed package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "_project" if (_PACKAGE / "_project").is_dir() else _PACKAGE.parent

CONFIGS = _ROOT / "configs"
REFERENCE = _ROOT / "results" / "reference"
