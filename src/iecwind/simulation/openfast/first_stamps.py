"""Stamps of format 1, which knew fewer of a model's files, and a large file only by its size.

This must give the digests of the release that wrote them, so it keeps that release's way of finding names.
"""

import hashlib
import os
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path

from iecwind.formats.openfast_input import InputFile
from iecwind.formats.openfast_links import wamit_files

_LARGEST = 20_000_000
_QUOTED = r""""[^"]*"|'[^']*'"""
_NAMES = re.compile(rf"\s*@?((?:(?:{_QUOTED})[\s,]*)+|(?![-+.]?\d|[!#=]|--)\S*[./\\]\S*)")


def known_files(roots: Sequence[Path]) -> Iterator[tuple[Path, bytes]]:
    """The files that such a stamp counts, in its order, with what it holds of each."""
    waiting = list(roots)
    seen = set()
    while waiting:
        path = waiting.pop().resolve()
        if path in seen or path.suffix == ".bts":
            continue
        seen.add(path)
        if not path.is_file():
            waiting += wamit_files(path)
            continue
        status = path.stat()
        digest, further = _digest_and_names(path, (status.st_mtime_ns, status.st_ctime_ns), status.st_size)
        waiting += further
        yield path, digest


def is_known_whole(path: Path) -> bool:
    """Whether such a stamp holds the digest of a file that it counts."""
    return path.stat().st_size <= _LARGEST


@lru_cache(maxsize=1024)
def _digest_and_names(path: Path, _changed: tuple[int, int], size: int) -> tuple[bytes, list[Path]]:
    if size > _LARGEST:
        return str(size).encode(), []
    data = path.read_bytes()
    further = [] if b"\0" in data else list(_named(InputFile.parse(path, data)))
    return hashlib.sha256(data).digest(), further


def _named(file: InputFile) -> Iterator[Path]:
    for line in file.lines[2:]:
        start = _NAMES.match(line)
        for word in re.findall(rf"{_QUOTED}|[^\s,]+", start[1]) if start else []:
            name = word.strip("\"'")
            target = file.path.parent / name.encode("latin-1").decode(errors="surrogateescape").replace("\\", "/")
            if name and (os.path.isfile(target) or wamit_files(target)):  # noqa: PTH113 (never raises)
                yield target
