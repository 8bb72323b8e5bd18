"""The project file, iecwind.toml."""

import tomllib
from pathlib import Path

from iecwind.core.errors import InputError, shown
from iecwind.files.text import MEGABYTE, read_text

NAME = "iecwind.toml"
FORMAT = 1
MAX_BYTES = 1 * MEGABYTE


def read_project_file(path: Path) -> dict[str, object]:
    """The keys of a project file, as yet unchecked."""
    text = read_text(path, MAX_BYTES)
    try:
        values = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f'{path}: is not valid TOML: {error}. Text needs straight quotes, as in class = "IIB"'
        ) from None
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
