"""The stamp beside a case's .fst, which says from what inputs its last run ended normally."""

import hashlib
import os
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import Literal

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.files.transaction import write_file
from iecwind.formats.openfast_input import MAX_BYTES, InputFile, wamit_files

_STARTED = b"started\n"


def outputs(fst: Path) -> list[Path]:
    """The outputs that OpenFAST may write for ``fst``."""
    return [fst.with_suffix(suffix) for suffix in (".outb", ".out")]


def fingerprint(folder: Path, case: Case) -> bytes:
    """A line for the .fst and the set's files that it leads to, then one for each of the model's.

    A box counts by its input, so it may be deleted.
    """
    folder = folder.resolve()
    own_folders = (folder, _fst(folder, case).parent)
    own = hashlib.sha256()
    others = set()
    for path, digest in _linked_files([folder / name for name in (case.turbsim_file, case.fst_file) if name]):
        if path.parent in own_folders:
            own.update(digest)
        else:
            others.add(hashlib.sha256(os.fsencode(path.name) + digest).hexdigest())
    return "".join(f"{line}\n" for line in (own.hexdigest(), *sorted(others))).encode()


def _linked_files(roots: list[Path]) -> Iterator[tuple[Path, bytes]]:
    """Each file that the ``roots`` lead to, once, with its digest. Boxes are passed over."""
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
        digest, further = _digest_and_references(path, status.st_mtime_ns, status.st_size)
        waiting += further
        yield path, digest


@lru_cache(maxsize=1024)
def _digest_and_references(path: Path, _changed: int, size: int) -> tuple[bytes, list[Path]]:
    if size > MAX_BYTES:
        return str(size).encode(), []
    data = path.read_bytes()
    try:
        further = [] if b"\0" in data else [target for *_, target in InputFile.parse(path, data).references()]
    except InputError:
        further = []
    return hashlib.sha256(data).digest(), further


def mark_started(folder: Path, case: Case) -> None:
    """Until the run is marked as finished, its outputs are not trusted."""
    write_file(_stamp(folder, case), _STARTED)


def mark_finished(folder: Path, case: Case, inputs: bytes) -> None:
    """``inputs`` is the fingerprint from before the run."""
    write_file(_stamp(folder, case), inputs)


def freshness(folder: Path, case: Case, output: Path) -> Literal["fresh", "unchecked", "stale"]:
    """Stale if the run did not finish or had other inputs; unchecked if some of the model's files are out of reach.

    A run by hand leaves no stamp and is trusted.
    """
    stamp = output.with_suffix(".stamp")
    if not stamp.is_file():
        return "fresh"
    if not case.fst_file:
        return "stale"
    then = stamp.read_bytes().split()
    now = fingerprint(folder, case).split()
    if now == then:
        return "fresh"
    same_own_files = now[:1] == then[:1]
    return "unchecked" if same_own_files and set(now) < set(then) else "stale"


def is_finished(folder: Path, case: Case) -> bool:
    """Whether there is nothing to run."""
    found = [path for path in outputs(_fst(folder, case)) if path.is_file()]
    if not found or not _stamp(folder, case).is_file():
        return False
    return freshness(folder, case, found[0]) != "stale"


def _fst(folder: Path, case: Case) -> Path:
    return folder / str(case.fst_file)


def _stamp(folder: Path, case: Case) -> Path:
    return _fst(folder, case).with_suffix(".stamp")
