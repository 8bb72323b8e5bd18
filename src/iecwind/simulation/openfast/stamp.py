"""The stamp beside a case's .fst, which says from what inputs its last run ended normally."""

import hashlib
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Literal

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.files.transaction import require_whole, write_file
from iecwind.formats.manifest import MEASURED_TABLE
from iecwind.simulation.openfast import first_stamps
from iecwind.simulation.openfast.digests import digest_of, linked_files
from iecwind.simulation.openfast.originals import EVERY_CASE, EVERY_FST, read_originals
from iecwind.simulation.openfast.routines import ROUTINE_FILES

Freshness = Literal["fresh", "unchecked", "stale"]

_STARTED = b"started\n"
# The first line. Stamps of format 1 have no such line.
_FORMAT = "format-2"


def outputs(fst: Path) -> list[Path]:
    """The outputs that OpenFAST may write for ``fst``."""
    return [fst.with_suffix(suffix) for suffix in (".outb", ".out")]


def fingerprint(folder: Path, case: Case) -> bytes:
    """The format, a line for the .fst and the set's files that it leads to, then one for each of the model's.

    A box counts by its input, so it may be deleted. A case whose copy of a model's file is out of date is refused.
    """
    folder = folder.resolve()
    inputs = _inputs(folder, case)
    _require_current_copies(folder, case, inputs)
    return "".join(f"{line}\n" for line in (_FORMAT, *_lines(folder, case, inputs.items()))).encode()


def _inputs(folder: Path, case: Case) -> dict[Path, bytes | None]:
    """Each file that the case leads to, with its digest if it exists."""
    require_whole(folder)
    unnamed = [_fst(folder, case).with_name(name) for name in ROUTINE_FILES]
    return dict(linked_files([*unnamed, *_roots(folder, case)]))


def _roots(folder: Path, case: Case) -> list[Path]:
    measured = MEASURED_TABLE if case.box_order else None
    return [folder / name for name in (case.box_input, measured, case.fst_file) if name]


def _lines(folder: Path, case: Case, digests: Iterable[tuple[Path, bytes | None]]) -> list[str]:
    own_folders = (folder, _fst(folder, case).parent)
    own = hashlib.sha256()
    others = set()
    for path, digest in digests:
        if digest is None:
            continue
        if path.parent in own_folders:
            own.update(digest)
        else:
            others.add(hashlib.sha256(os.fsencode(path.name) + digest).hexdigest())
    return [own.hexdigest(), *sorted(others)]


def _originals(folder: Path, case: Case, inputs: Mapping[Path, bytes | None]) -> dict[Path, Freshness]:
    """How the original of each copy that the case uses compares with what gen copied."""
    case_folder = _fst(folder, case).parent.relative_to(folder).as_posix()
    states: dict[Path, Freshness] = {}
    for name, original in read_originals(folder).items():
        if name != EVERY_FST and folder / name.replace(EVERY_CASE, case_folder) not in inputs:
            continue
        path = Path(os.path.normpath(folder / original.path))
        digest = digest_of(path)
        if digest is None:
            states[path] = "fresh" if original.sha256 is None else "unchecked"
        else:
            states[path] = "fresh" if digest.hex() == original.sha256 else "stale"
    return states


def _require_current_copies(folder: Path, case: Case, inputs: Mapping[Path, bytes | None]) -> None:
    for path, state in _originals(folder, case, inputs).items():
        if state == "stale":
            raise InputError(f"{path}: is new or changed since gen copied it into the set; run iecwind gen again")


def mark_started(folder: Path, case: Case) -> None:
    """Until the run is marked as finished, its outputs are not trusted."""
    write_file(_stamp(folder, case), _STARTED)


def mark_finished(folder: Path, case: Case, inputs: bytes) -> None:
    """``inputs`` is the fingerprint from before the run."""
    write_file(_stamp(folder, case), inputs)


def freshness(folder: Path, case: Case, output: Path) -> Freshness:
    """Stale if the run did not finish or had other inputs; unchecked if some of the model's files are out of reach.

    A run by hand leaves no stamp and is trusted.
    """
    stamp = output.with_suffix(".stamp")
    if not stamp.is_file():
        return "fresh"
    if not case.fst_file:
        return "stale"
    folder = folder.resolve()
    then = stamp.read_bytes().decode("latin-1").split()
    inputs = _inputs(folder, case)
    if then[:1] == [_FORMAT]:
        state = _compared(then[1:], _lines(folder, case, inputs.items()))
    else:
        state = _first_format_freshness(folder, case, then, inputs, stamp.stat().st_mtime_ns)
    states = {state, *_originals(folder, case, inputs).values()}
    if "stale" in states:
        return "stale"
    return "unchecked" if "unchecked" in states else "fresh"


def _compared(then: list[str], now: list[str]) -> Freshness:
    if now == then:
        return "fresh"
    same_own_files = now[:1] == then[:1]
    return "unchecked" if same_own_files and set(now) < set(then) else "stale"


def _first_format_freshness(
    folder: Path, case: Case, then: list[str], inputs: Mapping[Path, bytes | None], stamp_time: int
) -> Freshness:
    """A file of which the stamp holds no digest counts as changed if it is newer than the stamp."""
    known = dict(first_stamps.known_files(_roots(folder, case)))
    for path, digest in inputs.items():
        is_covered = digest is None or (path in known and first_stamps.is_known_whole(path))
        if not is_covered and path.stat().st_mtime_ns > stamp_time:
            return "stale"
    return _compared(then, _lines(folder, case, known.items()))


def is_finished(folder: Path, case: Case) -> bool:
    """Whether there is nothing to run. A case that would run with an outdated copy of a model's file is refused."""
    found = [path for path in outputs(_fst(folder, case)) if path.is_file()]
    if found and _stamp(folder, case).is_file() and freshness(folder, case, found[0]) != "stale":
        return True
    folder = folder.resolve()
    if _has_outdated_copy(folder):
        _require_current_copies(folder, case, _inputs(folder, case))
    return False


def _has_outdated_copy(folder: Path) -> bool:
    """A quick look that spares most cases the walk through their files."""
    for original in read_originals(folder).values():
        digest = digest_of(folder / original.path)
        if digest and digest.hex() != original.sha256:
            return True
    return False


def _fst(folder: Path, case: Case) -> Path:
    return folder / str(case.fst_file)


def _stamp(folder: Path, case: Case) -> Path:
    return _fst(folder, case).with_suffix(".stamp")
