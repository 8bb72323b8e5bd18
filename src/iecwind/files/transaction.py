"""Changing several files of a folder as one step.

New files are written to a staging folder first. A journal then lists the names, the old files move
aside and the new ones move in. While the journal exists the change can be undone, also by a later run.
"""

import contextlib
import shutil
from collections.abc import Iterator, Mapping
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.files.paths import is_inside

STAGING = ".iecwind-staging"
_JOURNAL = "journal"


def replace_files(folder: Path, changes: Mapping[str, bytes | None]) -> None:
    """Give each name its new content, or remove it for ``None``. On any failure all stays as it was."""
    if not changes:
        return
    staging = folder / STAGING
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        staging.mkdir(parents=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be written to ({error.strerror})") from None
    try:
        for index, content in enumerate(changes.values()):
            if content is not None:
                (staging / f"{index}.new").write_bytes(content)
        journal = "".join(f"{'-' if content is None else '+'}{name}\n" for name, content in changes.items())
        (staging / "draft").write_bytes(journal.encode())
        (staging / "draft").replace(staging / _JOURNAL)
        for index, (name, content) in enumerate(changes.items()):
            target = folder / name
            if "/" in name:
                target.parent.mkdir(parents=True, exist_ok=True)
            if not made and target.exists():
                target.replace(staging / f"{index}.old")
            if content is not None:
                (staging / f"{index}.new").replace(target)
        (staging / _JOURNAL).unlink()
    except BaseException as error:
        recover(folder)
        with contextlib.suppress(OSError):
            for path in made:
                path.rmdir()
        if isinstance(error, OSError):
            raise InputError(f"{folder}: writing failed ({error.strerror}); nothing was changed") from None
        raise
    shutil.rmtree(staging)


def write_file(path: Path, content: bytes) -> None:
    """Replace one file whole, or not at all."""
    with staged(path) as draft:
        draft.write_bytes(content)


@contextlib.contextmanager
def staged(path: Path, tag: str = "") -> Iterator[Path]:
    """A name to write to, which becomes ``path`` only if the block ends without an error."""
    draft = path.with_name(f".{path.name}.part{tag}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        # A link of that name would lead the writing elsewhere.
        draft.unlink(missing_ok=True)
        yield draft
        draft.replace(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror})") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def require_whole(folder: Path) -> None:
    """Refuse a folder in which a change was cut short, since it holds both old and new files."""
    if (folder / STAGING / _JOURNAL).exists():
        raise InputError(f"{folder}: its writing was cut short, so it is not whole; run iecwind gen again")


def recover(folder: Path) -> None:
    """Undo a change that was cut short."""
    staging = folder / STAGING
    if staging.is_symlink():
        raise InputError(f"{staging}: is a link, which iecwind did not make; remove it")
    if not staging.is_dir():
        return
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
