"""Making a box just before a case needs it, and deleting it when no case does.

A runner holds the lock of its case before it asks for the box. A box is deleted only while none of its cases is locked,
and both steps hold one more lock, so a box never goes between being asked for and being read.
"""

import contextlib
from collections.abc import Sequence
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.files.lock import BusyError, locked
from iecwind.formats.bts import open_bts
from iecwind.turbulence.batch import BoxJob, try_box
from iecwind.turbulence.order import BoxOrder, box_of, read_order, why_stale


def provide_box(input_file: Path) -> str | None:
    """Make the box of this input unless it is current, and return what went wrong, if anything."""
    order = read_order(input_file)
    with locked(_guard(input_file)):
        reason = why_stale(order)
        return try_box(BoxJob(order, reason), None) if reason else None


def discard_box(input_file: Path, users: Sequence[Path]) -> None:
    """Delete the box if it can be made again, unless one of the .fst files ``users`` is being run."""
    if not box_of(input_file).exists():
        return
    with contextlib.suppress(BusyError, InputError, FileNotFoundError), locked(_guard(input_file)):
        order = read_order(input_file)
        if not can_be_made_again(order):
            return
        for fst in users:
            if fst.parent.is_dir():
                with locked(fst, wait=False):
                    pass
        order.box_file.unlink()


def can_be_made_again(order: BoxOrder) -> bool:
    """Whether the box is a plain file that our own engine made from this very input."""
    box = order.box_file
    if box.is_symlink() or why_stale(order) or box.stat().st_nlink > 1:
        return False
    return open_bts(box).description.startswith(f"Made by iecwind from {order.mark}")


def _guard(input_file: Path) -> Path:
    return input_file.with_suffix(".use")
