"""Changing several files of a folder as one step.

New files are written to a staging folder first. A journal then lists the names, the old files move
aside and the new ones move in. While the journal exists the change can be undone, also by a later run.
A writer holds the folder's lock, so a journal whose lock is free is that of a process that died.
"""

import contextlib
import itertools
import os
import shutil
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TypeVar

from iecwind.core.errors import InputError
from iecwind.files.lock import BusyError, is_locked, lock_file, locked
from iecwind.files.paths import is_inside

STAGING = ".iecwind-staging"
_JOURNAL = "journal"
_POLL = 0.02
_SILENT_POLLS = 100

T = TypeVar("T")

# The thread and the folder of each lock that this process holds.
_held: set[tuple[int, str]] = set()


@contextlib.contextmanager
def writing(folder: Path) -> Iterator[None]:
    """Be the only writer of ``folder``, from deciding what must change until it has changed.

    This waits for another writer, and undoes the change of one that died. The blocks may be nested.
    A folder that was made for the block is removed if it stays empty.
    """
    holder = _holder(folder)
    if holder in _held:
        yield
        return
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file; the output must be a folder")
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    with contextlib.ExitStack() as stack:
        stack.callback(_remove_empty, made)
        if os.access(folder, os.W_OK) or not folder.exists():
            _take_lock(folder, stack)
            _held.add(holder)
            stack.callback(_held.remove, holder)
            recover(folder)
        else:
            # A read-only folder is no error while nothing in it must change.
            require_whole(folder)
        yield


def _holder(folder: Path) -> tuple[int, str]:
    return threading.get_ident(), os.path.realpath(folder)


def _take_lock(folder: Path, stack: contextlib.ExitStack) -> None:
    for _ in _attempts(folder):
        try:
            folder.mkdir(parents=True, exist_ok=True)
            # A writer that failed may have removed the folder again.
            with contextlib.suppress(BusyError, FileNotFoundError):
                stack.enter_context(locked(folder / STAGING, wait=False))
                return
        except OSError as error:
            raise InputError(f"{folder}: cannot be written to ({error.strerror})") from None


def _attempts(folder: Path) -> Iterator[None]:
    """Go on for ever, with a pause between the rounds. A long wait is explained, as it cannot wait for the result."""
    for count in itertools.count():
        yield
        if count == _SILENT_POLLS:
            import logging

            logging.getLogger("iecwind").warning("Waiting for another iecwind that is writing to %s.", folder)
        time.sleep(_POLL)


def _remove_empty(folders: list[Path]) -> None:
    with contextlib.suppress(OSError):
        for folder in folders:
            folder.rmdir()


def is_empty(folder: Path) -> bool:
    """Whether the folder holds nothing but its lock."""
    lock = lock_file(folder / STAGING)
    return not folder.is_dir() or all(path == lock for path in folder.iterdir())


def ignores_case(folder: Path) -> bool:
    """Whether ``a`` and ``A`` are one file in a folder whose lock is held."""
    return (folder / lock_file(folder / STAGING).name.upper()).exists()


def replace_files(folder: Path, changes: Mapping[str, bytes | None]) -> None:
    """Give each name its new content, or remove it for ``None``. On any failure all stays as it was."""
    if not changes:
        return
    with writing(folder):
        staging = folder / STAGING
        was_empty = is_empty(folder)
        try:
            staging.mkdir()
        except OSError as error:
            raise InputError(f"{folder}: cannot be written to ({error.strerror})") from None
        try:
            _stage(staging, changes)
            _move_in(folder, changes, was_empty)
            (staging / _JOURNAL).unlink()
        except BaseException as error:
            recover(folder)
            if isinstance(error, OSError):
                raise InputError(f"{folder}: writing failed ({error.strerror}); nothing was changed") from None
            raise
        shutil.rmtree(staging)


def _stage(staging: Path, changes: Mapping[str, bytes | None]) -> None:
    for index, content in enumerate(changes.values()):
        if content is not None:
            (staging / f"{index}.new").write_bytes(content)
    journal = "".join(f"{'-' if content is None else '+'}{name}\n" for name, content in changes.items())
    (staging / "draft").write_bytes(journal.encode())
    (staging / "draft").replace(staging / _JOURNAL)


def _move_in(folder: Path, changes: Mapping[str, bytes | None], was_empty: bool) -> None:
    staging = folder / STAGING
    for index, (name, content) in enumerate(changes.items()):
        target = folder / name
        if "/" in name:
            target.parent.mkdir(parents=True, exist_ok=True)
        if not was_empty and target.exists():
            target.replace(staging / f"{index}.old")
        if content is not None:
            (staging / f"{index}.new").replace(target)


def write_file(path: Path, content: bytes) -> None:
    """Replace one file whole, or not at all."""
    with staged(path) as draft:
        draft.write_bytes(content)


@contextlib.contextmanager
def staged(path: Path, tag: str = "") -> Iterator[Path]:
    """A name to write to, which becomes ``path`` only if the block ends without an error.

    A second writer of ``path`` waits for the first, unless a ``tag`` gives it a draft of its own.
    The lock is the draft's, so the caller may hold that of ``path``.
    """
    draft = path.with_name(f".{path.name}.part{tag}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with contextlib.nullcontext() if tag else locked(draft):
            try:
                # A link of that name would lead the writing elsewhere.
                draft.unlink(missing_ok=True)
                yield draft
                draft.replace(path)
            finally:
                with contextlib.suppress(OSError):
                    draft.unlink()
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror})") from None


def require_whole(folder: Path) -> None:
    """Wait while another process writes the folder. Refuse it if that was cut short, as it is then half new."""
    if _holder(folder) in _held:
        return
    for _ in _attempts(folder):
        journal = _identity(folder / STAGING / _JOURNAL)
        if is_locked(folder / STAGING):
            continue
        # A journal that was there before and after a moment with no writer is nobody's.
        if journal != _identity(folder / STAGING / _JOURNAL):
            continue
        if journal is None:
            return
        raise InputError(
            f"{folder}: a command was stopped while it wrote there, so the folder is not whole; "
            "repeat that command (for a set, iecwind gen)"
        )


def read_whole(ledger: Path, read: Callable[[], T]) -> T:
    """What ``read`` makes of one state of a folder: it starts again if the folder is rewritten meanwhile.

    ``ledger`` is the file that lists the folder's content, and so changes with it.
    """

    def state() -> tuple[int, int] | None:
        require_whole(ledger.parent)
        return _identity(ledger)

    while True:
        before = state()
        try:
            result = read()
        except (InputError, OSError):
            if state() == before:
                raise
        else:
            if state() == before:
                return result


def _identity(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_ino, status.st_ctime_ns


def recover(folder: Path) -> None:
    """Undo a change that was cut short. One that is still going on is waited for."""
    staging = folder / STAGING
    if staging.is_symlink():
        raise InputError(f"{staging}: is a link, which iecwind did not make; remove it")
    with writing(folder):
        if staging.is_dir():
            _undo(folder)


def _undo(folder: Path) -> None:
    staging = folder / STAGING
    journal = staging / _JOURNAL
    lines = journal.read_bytes().decode(errors="replace").splitlines() if journal.exists() else []
    for index, line in reversed(list(enumerate(lines))):
        if not is_inside(folder, line[1:]):
            continue
        target, old, new = folder / line[1:], staging / f"{index}.old", staging / f"{index}.new"
        # Each move is reversed exactly, so that a recovery that is itself cut short can be repeated.
        if line[0] == "+" and not new.exists() and target.exists():
            target.replace(new)
        if old.exists():
            old.replace(target)
    journal.unlink(missing_ok=True)
    shutil.rmtree(staging)
