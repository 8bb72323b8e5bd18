"""How the bytes of a file differ from those that it should have."""

import os
import re
from itertools import zip_longest

from iecwind.core.errors import InputError
from iecwind.files.text import decode
from iecwind.loadset.compare.result import Entry, Kind


def compare_bytes(name: str, expected: bytes, found: bytes) -> Entry:
    """Whether the file is the same, the same text, or where it first differs."""
    if expected == found:
        return Entry(name, Kind.AGREES, "is the same")
    if expected.replace(b"\r\n", b"\n") == found.replace(b"\r\n", b"\n"):
        return Entry(name, Kind.LINE_ENDS, "only its line ends differ")
    try:
        expected_text = decode(expected, name)
        found_text = decode(found, name)
    except InputError:
        return Entry(name, Kind.CONTENT, f"has other bytes: expected {len(expected):,}, found {len(found):,}")
    if expected_text == found_text:
        return Entry(name, Kind.ENCODING, "only its line ends or encoding differ")
    return Entry(name, Kind.CONTENT, _first_difference(expected_text, found_text))


def _first_difference(expected: str, found: str) -> str:
    pairs = list(zip_longest(expected.split("\n"), found.split("\n")))
    lines = [number for number, (left, right) in enumerate(pairs) if left != right]
    left, right = ("(end of file)" if line is None else line for line in pairs[lines[0]])
    start = max(0, len(os.path.commonprefix([left, right])) - 30)  # noqa: RUF071 (texts, not paths)
    left, right = (re.sub(r"\s+", " ", line[start:])[:60] for line in (left, right))
    more = f" ({len(lines)} lines differ)" if len(lines) > 1 else ""
    return f"line {lines[0] + 1}: expected {left!r}, found {right!r}{more}"
