"""A lock between processes that the system releases when its holder dies.

The lock is on a hidden file beside what it guards. That file is removed with the lock, so a set holds none at rest.
"""

import contextlib
import errno
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path

_POLL = 0.05
_HELD = (errno.EAGAIN, errno.EACCES)
_NO_LINK = getattr(os, "O_NOFOLLOW", 0)


class BusyError(Exception):
    """Another process or thread holds the lock."""


def lock_file(guarded: Path) -> Path:
    """The file that is locked on behalf of ``guarded``."""
    return guarded.with_name(f".{guarded.name.lstrip('.')}.lock")


@contextlib.contextmanager
def locked(guarded: Path, *, wait: bool = True) -> Iterator[None]:
    """Hold the lock of ``guarded``, whose folder must exist. Without ``wait``, a held lock raises BusyError.

    On a file system that has no locks, the block runs unguarded.
    """
    path = lock_file(guarded)
    descriptor = _acquire(path)
    while descriptor is None:
        if not wait:
            raise BusyError(str(guarded))
        time.sleep(_POLL)
        descriptor = _acquire(path)
    try:
        yield
    finally:
        _release(path, descriptor)


def is_locked(guarded: Path) -> bool:
    """Whether someone holds the lock of ``guarded`` now. Nothing is written, so the folder may be read-only."""
    try:
        descriptor = os.open(lock_file(guarded), os.O_RDONLY | _NO_LINK)
    except OSError:
        return False
    try:
        _lock(descriptor, shared=True)
    except OSError as error:
        return error.errno in _HELD
    finally:
        os.close(descriptor)
    return False


def _acquire(path: Path) -> int | None:
    """The open and locked file, or None if someone else holds it."""
    while True:
        descriptor = _open(path)
        try:
            _lock(descriptor)
        except OSError as error:
            if error.errno in _HELD:
                os.close(descriptor)
                return None
        # The last holder may have removed the file between our opening and our locking it.
        if _is_still(path, descriptor):
            return descriptor
        os.close(descriptor)


def _open(path: Path) -> int:
    try:
        return os.open(path, os.O_RDWR | os.O_CREAT | _NO_LINK, 0o666)
    except PermissionError:
        # In a shared folder the file may be another user's. A local disk locks it all the same.
        return os.open(path, os.O_RDONLY | os.O_CREAT | _NO_LINK, 0o666)


def _is_still(path: Path, descriptor: int) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(descriptor))
    except FileNotFoundError:
        return False


if sys.platform == "win32":
    import msvcrt

    def _lock(descriptor: int, *, shared: bool = False) -> None:
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)

    def _release(path: Path, descriptor: int) -> None:
        # Windows removes no file that is open, so one that another process has opened stays.
        os.close(descriptor)
        with contextlib.suppress(OSError):
            path.unlink()

else:
    import fcntl

    def _lock(descriptor: int, *, shared: bool = False) -> None:
        fcntl.flock(descriptor, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)

    def _release(path: Path, descriptor: int) -> None:
        with contextlib.suppress(OSError):
            path.unlink()
        os.close(descriptor)
