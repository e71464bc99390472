"""Results go to standard output, notes and progress to standard error."""

import codecs
import re
import sys


def _printable(text: str) -> str:
    """A name from a file must not be able to steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", text)


def say(text: str) -> None:
    print(_printable(text), flush=True)


def note(text: str) -> None:
    print(_printable(text), file=sys.stderr, flush=True)


def say_json(data: object) -> None:
    import json

    import msgspec

    text = msgspec.json.Encoder(decimal_format="number").encode(data).decode()
    if codecs.lookup(sys.stdout.encoding).name != "utf-8":  # JSON has escapes of its own
        text = re.sub(r"[^\x00-\x7f]+", lambda match: json.dumps(match[0])[1:-1], text)
    print(text, flush=True)
