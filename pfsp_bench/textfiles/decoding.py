"""From a file to text, whatever its encoding."""

import codecs
import re
from pathlib import Path

from pfsp_bench.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949"]


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def decode(data: bytes) -> tuple[str, str]:
    """The text, and the name of its code page if that had to be guessed."""
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data[:400].count(0) > len(data[:400]) // 4:
        encoding = "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding), ""
    except UnicodeDecodeError:
        if encoding != "utf-8":
            return data.decode(encoding, "replace"), ""
    encoding = _guess_code_page(data)
    return data.decode(encoding, "replace"), encoding


def _guess_code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    # Digits say nothing about the language, and a few names are little to go on. So Western text
    # is assumed unless it would put symbols inside words, or make words of accented letters alone.
    words = b" ".join(re.findall(rb"[A-Za-z\x80-\xff]+", data[: 1 << 20])[:2000])
    as_utf8 = words.decode("utf-8", "replace")
    if len(re.findall(r"[^\0-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        return "utf-8"  # with a few stray bytes
    western = words.decode("cp1252", "replace")
    if not re.search(
        r"\ufffd|[^\0-\x7f]{3}|[^\W\d][¡-¬®¯±-´¶-¹»-¿œŸ]+[a-z]|\b[£¥¯³][a-zó]", western
    ):
        return "cp1252"
    guess = from_bytes(words, cp_isolation=_CODE_PAGES[1:]).best()
    return guess.encoding if guess else "cp1252"
