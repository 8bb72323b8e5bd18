"""The project file, iecwind.toml."""

import json
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path

from iecwind.core.errors import InputError, shown
from iecwind.files.text import MEGABYTE, meant_number, number_text, plain, read_text

NAME = "iecwind.toml"
FORMAT = 1
MAX_BYTES = 1 * MEGABYTE


def read_project_file(path: Path) -> dict[str, object]:
    """The keys of a project file, as yet unchecked."""
    text = read_text(path, MAX_BYTES)
    try:
        values = _loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: is not valid TOML: {error}. {_remedy(text, str(error))}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: is nested too deeply, or holds a number that is too long") from None
    version = values.pop("format", FORMAT)
    if version != FORMAT:
        raise InputError(f"{path}: has format {shown(version)}; this iecwind reads format {FORMAT}")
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


def with_values(template: str, values: Mapping[str, object]) -> str:
    """A template with these keys in force. Each has a line there, as in ``#key = 1  # remark``."""
    lines = template.split("\n")
    waiting = dict(values)
    for index, line in enumerate(lines):
        match = re.fullmatch(r"#(\w+) = .*?(?: +# (.*))?", line)
        if match and match[1] in waiting:
            setting = f"{match[1]} = {_spelt(waiting.pop(match[1]))}"
            lines[index] = f"{setting:<26} # {match[2]}" if match[2] else setting
    assert not waiting, f"the template lacks {list(waiting)}"
    return "\n".join(lines)


def _spelt(value: object) -> str:
    """TOML spells texts, numbers, switches and lists as JSON does."""
    if isinstance(value, float):
        return number_text(value)
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_spelt, value))}]"
    return json.dumps(value, ensure_ascii=False)


def _loads(text: str) -> dict[str, object]:
    """Text pasted from a page or a mail has special spaces and minus signs. Within quotes they stay."""
    pieces = re.split(r"""("[^"\n]*"|'[^'\n]*')""", text)
    pieces[::2] = map(plain, pieces[::2])
    return tomllib.loads("".join(pieces))


def _remedy(text: str, complaint: str) -> str:
    place = re.search(r"at line (\d+)", complaint)
    line = text.split("\n")[int(place[1]) - 1] if place else text.rstrip().rpartition("\n")[2]
    key, _, value = line.partition("#")[0].partition("=")
    number = meant_number(value)
    if number:
        return f"Write {key.strip()} = {number}"
    return 'Text needs straight quotes, as in class = "IIB"'
