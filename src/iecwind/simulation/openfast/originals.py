"""The list, in a set, of where its copies of a model's files came from and what those files held."""

import json
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from iecwind.core.errors import InputError
from iecwind.files.text import MEGABYTE, read_json

RUNS = "runs"
COPIES = "model_copies"
EVERY_CASE = f"{RUNS}/*"
EVERY_FST = f"{EVERY_CASE}/*.fst"
NAME = f"{COPIES}/originals.json"
FORMAT = 1


class Original(NamedTuple):
    """A file's path from the set, and its SHA-256; None if it did not exist."""

    path: str
    sha256: str | None


def format_originals(originals: Mapping[str, Original]) -> bytes:
    """The list's bytes. ``originals`` are by the names of their copies."""
    entries = {name: originals[name]._asdict() for name in sorted(originals)}
    return (json.dumps({"format": FORMAT, "copies": entries}, indent=2) + "\n").encode()


def read_originals(folder: Path) -> Mapping[str, Original]:
    """The originals of a set, by the names of their copies; none if it has no copies."""
    path = folder / NAME
    if not path.is_file():
        return {}
    status = path.stat()
    return _read(path, (status.st_ino, status.st_ctime_ns, status.st_size))


@lru_cache(maxsize=4)
def _read(path: Path, _version: tuple[int, ...]) -> dict[str, Original]:
    content = read_json(path, 20 * MEGABYTE)
    try:
        originals = {name: Original(**entry) for name, entry in content["copies"].items()}
        is_sound = content["format"] == FORMAT and all(isinstance(entry.path, str) for entry in originals.values())
    except (AttributeError, KeyError, TypeError):
        is_sound = False
    if not is_sound:
        raise InputError(f"{path}: is damaged, or from a newer iecwind; gen --force writes it again")
    return originals
