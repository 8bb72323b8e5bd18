"""TOML files as people type them."""

import json
import re
import tomllib
from pathlib import Path
from typing import Any

from iecwind.core.errors import InputError, shown
from iecwind.files.text import MEGABYTE, meant_number, number_text, plain, read_text

MAX_BYTES = 1 * MEGABYTE


def read_toml(path: Path, known_format: int, example: str) -> dict[str, object]:
    """The keys of a TOML file as people type it, without ``format``. ``example`` is a line that has a text."""
    text = read_text(path, MAX_BYTES)
    try:
        values = _loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: is not valid TOML: {error}. {_remedy(text, str(error), example)}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: is nested too deeply, or holds a number that is too long") from None
    version = values.pop("format", known_format)
    if isinstance(version, str):
        raise InputError(f"{path}: format is the text {shown(version)}; write a number, as in format = {known_format}")
    if version != known_format:
        raise InputError(f"{path}: has format {shown(version)}; this iecwind reads format {known_format}")
    waiting = list(values.items())
    while waiting:
        key, value = waiting.pop()
        if isinstance(value, dict | list):
            waiting += value.items() if isinstance(value, dict) else [(key, item) for item in value]
        elif isinstance(value, int) and not -(2**63) <= value < 2**63:
            raise InputError(f"{path}: {key} is too large; a whole number in TOML has 64 bits")
        elif isinstance(value, str) and "\0" in value:
            raise InputError(f"{path}: {key} holds a null character")
    return values


def spelt(value: object) -> str:
    """TOML spells texts, numbers, switches and lists as JSON does."""
    if isinstance(value, float):
        return number_text(value)
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(spelt, value))}]"
    return json.dumps(value, ensure_ascii=False)


def _loads(text: str) -> dict[str, object]:
    """Text pasted from a page or a mail has special spaces and minus signs. Within quotes they stay."""
    pieces = re.split(r"""("[^"\n]*"|'[^'\n]*')""", text)
    pieces[::2] = map(plain, pieces[::2])
    return tomllib.loads("".join(pieces))


def _remedy(text: str, complaint: str, example: str) -> str:
    place = re.search(r"at line (\d+)", complaint)
    line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
    key, _, value = line.partition("#")[0].partition("=")
    number = meant_number(value)
    if number:
        return f"Write {key.strip()} = {number}"
    return f"Text needs straight quotes, as in {example}"


def typed(key: str, value: object, kind: Any) -> Any:
    """The value of a key as the type ``kind``."""
    # gen starts sooner without msgspec.
    import msgspec

    try:
        return msgspec.convert(value, kind)
    except msgspec.ValidationError as error:
        expected = str(error).replace(" | null", "")
        raise InputError(f"{key} is {shown(value)}: {_what_to_type(value, expected) or expected}") from None


def _what_to_type(value: object, complaint: str) -> str | None:
    """Plain words for msgspec's complaint that a text stands where a number or a switch belongs."""
    items = value if isinstance(value, list) else [value]
    texts = [item for item in items if isinstance(item, str)]
    if not texts or "got `str`" not in complaint:
        return None
    if complaint.startswith("Expected `bool`"):
        return "write true or false, without quotes"
    if not complaint.startswith(("Expected `float", "Expected `int")):
        return None
    number = meant_number(texts[0])
    return f"write {number}, with no quotes and no unit" if number else "it must be a number, without quotes"
