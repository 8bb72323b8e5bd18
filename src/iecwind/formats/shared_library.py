"""The libraries that a controller finds by their place beside it, as one from a Python wheel does."""

import os
import re
from pathlib import Path

from iecwind.files.text import MEGABYTE

# How ELF and Mach-O files say "from my own folder".
_FROM_ORIGIN = re.compile(rb"(?:\$ORIGIN|\$\{ORIGIN\}|@loader_path)([^\0:]*)")
# The names of what a library loads are near its start or its end.
_SEARCHED = 20 * MEGABYTE


def companions(library: Path) -> list[Path]:
    """All that ``library`` loads by paths from its own folder, also through others. None for another kind of file."""
    found = [library]
    # A folder that one library names is searched on behalf of those that it loads too.
    folders: list[Path] = []
    for path in found:
        data = _both_ends(path)
        tails = sorted(set(_FROM_ORIGIN.findall(data))) if b"\0" in data else []
        places = [Path(os.path.normpath(f"{path.parent}{os.fsdecode(tail)}")) for tail in tails]
        folders += [place for place in places if os.path.isdir(place)]  # noqa: PTH112 (never raises)
        nearby = [other for folder in folders for other in sorted([*folder.glob("*.so*"), *folder.glob("*.dylib")])]
        named = [other for other in nearby if os.fsencode(other.name) + b"\0" in data]
        for other in (*places, *named):
            if os.path.isfile(other) and other not in found:  # noqa: PTH113 (never raises)
                found.append(other)
    return found[1:]


def _both_ends(path: Path) -> bytes:
    with path.open("rb") as file:
        start = file.read(_SEARCHED)
        file.seek(max(len(start), path.stat().st_size - _SEARCHED))
        return start + file.read()
