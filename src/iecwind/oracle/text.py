"""Files to text, lines and numbers, however an editor saved them."""

import codecs
import contextlib
import re
import stat
from collections.abc import Iterator
from pathlib import Path

from .report import BadFileError, OracleError

MAX_BYTES = 200_000_000
MAX_ROWS = 500_000
COMMENT_MARKS = ("!", "#", "%")

_MAX_LINES = MAX_ROWS + 10_000  # room for comments
_MAX_LINE_ENDS = 4 * MAX_ROWS  # room for blank lines too
_PIECE = 1_000_000
_LINE = re.compile(r"\S[^\n]*")
# The UTF-32 marks come first because one of them begins with a UTF-16 mark.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        status = path.stat()
        if stat.S_ISREG(status.st_mode) and status.st_size <= MAX_BYTES:
            return path.read_bytes()
    except FileNotFoundError:
        raise BadFileError(path, "no such file") from None
    except (OSError, ValueError) as error:
        raise BadFileError(path, f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if not stat.S_ISREG(status.st_mode):
        raise BadFileError(path, "not a regular file")
    raise OracleError(f"{path}: larger than {MAX_BYTES // 1_000_000} MB")


def _encoding(data: bytes) -> str:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[0:16:2], data[1:16:2]
    if odd and all(even) and not any(odd):
        return "utf-16-le"
    if odd and all(odd) and not any(even):
        return "utf-16-be"
    return "utf-8"


def foreign_encoding(path: Path) -> str | None:
    """The file's encoding in words, if it is one that a Fortran program cannot read."""
    start = read_bytes(path)[:16]
    if start.startswith(codecs.BOM_UTF8):
        return "UTF-8 with a byte-order mark"
    encoding = _encoding(start)
    return None if encoding == "utf-8" else encoding.upper()


def read_text(path: Path) -> str:
    """The text with plain line ends. Bytes of a legacy code page, harmless in comments, are replaced."""
    data = read_bytes(path)
    text = data.decode(_encoding(data), errors="replace")
    if "\0" in text:
        raise BadFileError(path, "binary data (such as a Bladed box), not text")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def read_lines(path: Path) -> Iterator[tuple[int, str]]:
    """Each line that is not blank, trimmed, with its number."""
    _limit_line_ends(path)
    text = read_text(path)
    number, position = 1, 0
    for count, match in enumerate(_LINE.finditer(text)):
        number += text.count("\n", position, match.start())
        position = match.end()
        if count >= _MAX_LINES:
            raise too_many_rows(path, number)
        yield number, match[0].rstrip()


def _limit_line_ends(path: Path) -> None:
    """Refuse a flood of lines without loading it. Other faults of the file are found when it is read."""
    ends = {b"\n": 0, b"\r": 0}
    with contextlib.suppress(OSError):
        if not path.is_file() or path.stat().st_size > MAX_BYTES:
            return
        with path.open("rb") as file:
            for piece in iter(lambda: file.read(_PIECE), b""):
                ends = {end: count + piece.count(end) for end, count in ends.items()}
                if max(ends.values()) > _MAX_LINE_ENDS:
                    raise OracleError(f"{path}: more than {_MAX_LINE_ENDS:,} lines, blank ones included")


def too_many_rows(path: Path, line: int) -> OracleError:
    return OracleError(f"{path}: line {line}: more than {MAX_ROWS:,} rows")


def to_number(value: object) -> float | None:
    """A JSON number, or text that Fortran would read as a number; otherwise None."""
    if isinstance(value, str):
        if not value.isascii() or "_" in value:
            return None
        value = value.lower().replace("d", "e")
    elif isinstance(value, bool) or not isinstance(value, int | float):
        return None
    try:
        return float(value)
    except (ValueError, OverflowError):
        return None


def is_number(value: object, expected: float) -> bool:
    """Whether a stated input is the expected one, allowing for how it was printed."""
    number = to_number(value)
    return number is not None and abs(number - expected) <= 1e-6


def is_close(value: object, expected: float) -> bool:
    """Whether a value agrees to one part in 100,000, or to the sixth decimal if that is more."""
    number = to_number(value)
    return number is not None and abs(number - expected) <= max(1e-5 * abs(expected), 1e-6)
