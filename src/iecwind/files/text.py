"""Text files as people save them, and numbers as iecwind prints them."""

import codecs
import json
import math
import re
from pathlib import Path
from typing import Any

from iecwind.core.errors import InputError, shown

MEGABYTE = 1_000_000

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_TYPOGRAPHY = str.maketrans(
    {"\u00a0": " ", "\u202f": " ", "\u2212": "-", "\u2013": "-", "\u200b": None, "\ufeff": None}
)
_NUMBER = r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eEdD][+-]?[0-9]+)?"


def read_bytes(path: Path, limit: int) -> bytes:
    """The content of a file of at most ``limit`` bytes. A pipe is read no further than that."""
    try:
        size = path.stat().st_size
        too_large = size > limit
        with path.open("rb") as file:
            # A read reserves memory for all the bytes that it asks for. So ask for the stated size first,
            # and for the rest of the limit only if the file turns out to be longer, as a pipe does.
            data = b"" if too_large else file.read(size + 1)
            if len(data) > size:
                data += file.read(limit - size)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    if too_large or len(data) > limit:
        raise InputError(f"{path}: larger than the limit of {limit / MEGABYTE:g} MB for such a file")
    return data


def unpacks_too_large(path: Path, limit: int) -> InputError:
    """The error for a packed file whose content is past the limit."""
    return InputError(f"{path}: unpacks to more than the limit of {limit / MEGABYTE:g} MB")


def decode(data: bytes, source: object) -> str:
    """Text with LF line ends, from UTF-8, UTF-16, UTF-32 or the Western Windows code page."""
    encoding = evident_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{source}: is cut off or damaged, or is not a text file") from None
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError(f"{source}: is not a text file")
    return text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def evident_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark states, or UTF-16 if many of the first bytes are zero; otherwise None."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    if head.count(0) <= len(head) // 3:
        return None
    zeros_come_second = head[1::2].count(0) > head[::2].count(0)
    return "utf-16-le" if zeros_come_second else "utf-16-be"


def has_converted_line_ends(data: bytes) -> bool:
    """Whether binary data was copied as text to Windows, which puts a carriage return before every byte 10."""
    sample = data[:MEGABYTE]
    return 1 < sample.count(b"\n") == sample.count(b"\r\n")


def read_text(path: Path, limit: int) -> str:
    """The decoded content of a file of at most ``limit`` bytes."""
    return decode(read_bytes(path, limit), path)


def read_json(path: Path, limit: int) -> Any:
    """The content of a JSON file of at most ``limit`` bytes."""
    text = read_text(path, limit)
    try:
        return json.loads(text, object_pairs_hook=_unambiguous)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not valid JSON: {error}") from None


def _unambiguous(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Refuse an object that gives one key two different values. Python would silently keep the last."""
    values = dict(pairs)
    if len(values) < len(pairs):
        for key, value in pairs:
            if value is not values[key] and value != values[key]:
                raise InputError(f"the key {shown(key)} stands twice in one object, with different values")
    return values


def format_json(value: object) -> str:
    """JSON with null for what is not a finite number."""
    # Python writes NaN and Infinity, and hands them to parse_constant when it reads them back.
    with_nulls = json.loads(json.dumps(value), parse_constant=lambda _: None)
    return json.dumps(with_nulls, indent=2) + "\n"


def plain(text: str) -> str:
    """``text`` with the special spaces and minus signs of word processors made ordinary, or removed if invisible."""
    return text if text.isascii() else text.translate(_TYPOGRAPHY)


def parse_number(text: str, what: str) -> float:
    """A finite number, in Fortran's spellings too (``40.``, ``1D2``)."""
    if re.fullmatch(_NUMBER, text):
        value = float(text.lower().replace("d", "e"))
        if math.isfinite(value):
            return value
    hint = "; write a decimal point, not a comma" if re.fullmatch(r"[+-]?\d*,\d+", text) else ""
    raise InputError(f"{what} is {shown(text)}; it must be a finite number{hint}")


def meant_number(text: str) -> str | None:
    """The number in a text such as ``11,4`` or ``90 m``, as it must be typed; None if there is no such number."""
    match = re.fullmatch(r"([+-]?\d+)(?:[.,](\d+))? ?(m|m/s|s|deg\w*|°)?", plain(text).strip())
    if not match:
        return None
    return f"{match[1]}.{match[2]}" if match[2] else match[1]


def number_text(value: float) -> str:
    """A number to nine decimals at most, with no trailing zeros and no negative zero."""
    return f"{round(value, 9) + 0.0:.9f}".rstrip("0").rstrip(".")
