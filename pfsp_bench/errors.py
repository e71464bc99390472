"""The one error that bad input raises, and the one warning."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Input that cannot be used. The message names the place and the cause."""


class InputWarning(UserWarning):
    """Input that was read, but with a doubt, or with data that the answer ignores."""


def unknown(kind: str, name: str, valid: Iterable[str]) -> InputError:
    """The error for a name that is not among the valid ones, with the nearest that is."""
    choices = list(valid)
    if not choices:
        return InputError(f"unknown {kind} {name!r}: there are none")
    nearest = difflib.get_close_matches(name.lower(), choices, n=1, cutoff=0)[0]
    listing = f" (valid: {', '.join(choices)})" if 1 < len(choices) <= 16 else ""
    return InputError(f"unknown {kind} {name!r}; the nearest is {nearest!r}{listing}")
