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
    listing = f" (valid: {', '.join(choices)})" if 1 < len(choices) <= 16 else ""
    # Beside the whole list, a distant name would only mislead.
    spellings = {choice.lower(): choice for choice in choices}
    nearest = difflib.get_close_matches(name.lower(), spellings, n=1, cutoff=0.6 if listing else 0)
    hint = f"; the nearest is {spellings[nearest[0]]!r}" if nearest else ""
    return InputError(f"unknown {kind} {name!r}{hint}{listing}")
