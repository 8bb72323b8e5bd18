"""The digests of all files that an input of OpenFAST leads to."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path

from iecwind.formats.openfast_input import MAX_BYTES, InputFile
from iecwind.formats.shared_library import companions

# What tells that a file has changed. A program can set the time of a change back, but not that of its status.
Version = tuple[int, int, int]


def linked_files(roots: Sequence[Path]) -> Iterator[tuple[Path, bytes | None]]:
    """Each file that the ``roots`` lead to, once, with its digest; None if it is missing. Boxes are passed over."""
    waiting = [root.resolve() for root in roots]
    seen = set()
    while waiting:
        path = waiting.pop()
        if path in seen or path.suffix == ".bts":
            continue
        seen.add(path)
        digest = digest_of(path)
        yield path, digest
        if digest is not None:
            waiting += _named_files(path)


def digest_of(path: Path) -> bytes | None:
    """The SHA-256 of a file of any size, or None if there is no such file."""
    if not os.path.isfile(path):  # noqa: PTH113 (never raises)
        return None
    return _digest(path, _version(path))


def _version(path: Path) -> Version:
    status = path.stat()
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


@lru_cache(maxsize=4096)
def _digest(path: Path, _version: Version) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


def _named_files(path: Path) -> list[Path]:
    return _scan(path, _version(path))


@lru_cache(maxsize=4096)
def _scan(path: Path, version: Version) -> list[Path]:
    data = path.read_bytes() if version[0] <= MAX_BYTES else None
    if data is None or b"\0" in data:
        named = companions(path)
    else:
        references = InputFile.parse(path, data).references()
        named = [file for reference in references for file in reference.files or [reference.target]]
    return [Path(os.path.realpath(file)) for file in named]
