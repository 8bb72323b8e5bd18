"""What a case has left beside its .fst: whether it is finished, and handing its result to a twin."""

import os
import secrets
import shutil
import stat
from pathlib import Path

from iecwind.core.case import Case
from iecwind.files.transaction import staged
from iecwind.simulation.openfast import stamp
from iecwind.simulation.openfast.completeness import why_incomplete

# It is no fingerprint, so the outputs count as stale. It stays until the case has been run again.
_FORCED = b"forced\n"
_SHARED = b"iecwind: this is the same simulation as "


def fst_of(folder: Path, case: Case) -> Path:
    """The case's .fst."""
    return folder / str(case.fst_file)


def log_of(folder: Path, case: Case) -> Path:
    """The file with what OpenFAST printed."""
    return fst_of(folder, case).with_suffix(".log")


def is_finished(folder: Path, case: Case) -> bool:
    """Whether the case is stamped for its present inputs, and its outputs are whole."""
    try:
        return stamp.is_finished(folder, case) and not why_incomplete(fst_of(folder, case))
    except FileNotFoundError:
        # Another process has just begun the case again.
        return False


def mark_forced(folder: Path, case: Case) -> None:
    """Make the case unfinished, in a way that no earlier result of a twin can mend."""
    with staged(_stamp_of(folder, case), secrets.token_hex(4)) as draft:
        draft.write_bytes(_FORCED)


def is_forced(folder: Path, case: Case) -> bool:
    """Whether the case waits to be repeated."""
    path = _stamp_of(folder, case)
    return path.is_file() and path.read_bytes() == _FORCED


def clear(folder: Path, case: Case) -> None:
    """Withdraw the stamp, then remove the result. Writing over it would also change a twin's link to it."""
    if not is_forced(folder, case):
        stamp.mark_started(folder, case)
    for path in (*stamp.outputs(fst_of(folder, case)), log_of(folder, case)):
        path.unlink(missing_ok=True)


def share(folder: Path, source: Case, twin: Case, inputs: bytes) -> None:
    """Give ``twin`` the outputs and the log of ``source``, and stamp it. Both have the fingerprint ``inputs``."""
    clear(folder, twin)
    for original in stamp.outputs(fst_of(folder, source)):
        if original.is_file():
            _link_or_copy(original, fst_of(folder, twin).with_suffix(original.suffix))
    source_log = log_of(folder, source)
    printed = source_log.read_bytes() if source_log.is_file() else b""
    log_of(folder, twin).write_bytes(_SHARED + f"{source.id}, whose log follows.\n".encode() + printed)
    stamp.mark_finished(folder, twin, inputs)


def is_shared(folder: Path, case: Case) -> bool:
    """Whether the case's result came from a twin's run."""
    with log_of(folder, case).open("rb") as log:
        return log.read(len(_SHARED)) == _SHARED


def _link_or_copy(original: Path, path: Path) -> None:
    """A linked file is made read-only, because OpenFAST, when it is run by hand, writes into the file that is there."""
    # Windows cannot remove a read-only file.
    if os.name == "posix":
        try:
            path.hardlink_to(original.resolve())
            path.chmod(path.stat().st_mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
        except OSError:
            path.unlink(missing_ok=True)
        else:
            return
    shutil.copyfile(original, path)


def _stamp_of(folder: Path, case: Case) -> Path:
    return fst_of(folder, case).with_suffix(".stamp")
