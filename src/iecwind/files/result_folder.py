"""A folder of results that a command writes again and again, without touching what is not its own."""

import contextlib
import hashlib
from collections.abc import Collection, Mapping
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.files.paths import is_inside
from iecwind.files.text import MEGABYTE, read_text
from iecwind.files.transaction import ignores_case, is_empty, replace_files, writing

_DIGEST_LENGTH = 64


def write_results(folder: Path, command: str, files: Mapping[str, bytes], force: bool) -> None:
    """Replace the command's earlier files by ``files``, all or none.

    A hidden file, the ledger, lists the digest and name of each file that the command wrote.
    """
    ledger = f".iecwind-{command}"
    ledger_text = "".join(f"{digest(content)} {name}\n" for name, content in files.items())
    files_and_ledger = {**files, ledger: ledger_text.encode()}
    with writing(folder):
        listed = _read_ledger(folder, ledger)
        changes = safe_changes(folder, files_and_ledger, listed, ledger, force)
        replace_files(folder, changes)


def _read_ledger(folder: Path, ledger: str) -> dict[str, str]:
    """The digest of each listed file, by name. Names that lead out of the folder are left out."""
    path = folder / ledger
    if not path.exists():
        return {}
    digests = {}
    for line in read_text(path, 10 * MEGABYTE).splitlines():
        name = line[_DIGEST_LENGTH + 1 :]
        if is_inside(folder, name):
            digests[name] = line[:_DIGEST_LENGTH]
    return digests


def safe_changes(
    folder: Path,
    files: Mapping[str, bytes],
    listed: Mapping[str, str],
    ledger: str,
    force: bool,
    unlisted_own: Collection[str] = (),
) -> dict[str, bytes | None]:
    """The new content of each file that must change; None for a file to remove.

    Only ``listed`` files may be overwritten or removed, and one that was edited since only with ``force``.
    ``unlisted_own`` names files of the command's that may or may not have been edited. They need ``force`` too.
    The caller holds the folder with ``writing``.
    """
    if ignores_case(folder):
        _require_distinct(folder, files)
    has_files = not is_empty(folder)
    respelt = _respelt(folder, files, listed)
    changed: dict[str, bytes | None] = {}
    foreign = []
    edited = []
    doubtful = []
    for name in dict.fromkeys([*listed, *files]):
        path = folder / name
        new = files.get(name)
        exists = has_files and name not in respelt and (path.exists() or path.is_symlink())
        if not exists:
            if new is not None:
                changed[name] = new
            continue
        old = path.read_bytes() if path.is_file() else None
        if old is not None and old == new:
            continue
        changed[name] = new
        if name == ledger and old is not None:
            continue
        if old is not None and name in unlisted_own:
            doubtful.append(name)
        elif old is None or name not in listed:
            foreign.append(name)
        elif listed[name] not in (digest(old), digest(old.replace(b"\r\n", b"\n"))):
            edited.append(name)
    if foreign:
        raise InputError(
            f"{folder}: {some_were(foreign)} not written by this command and would be overwritten; "
            "move what is in the way, or choose another folder with -o"
        )
    if edited and not force:
        raise InputError(f"{folder}: {some_were(edited)} edited since iecwind wrote there; --force discards the edits")
    if doubtful and not force:
        raise InputError(
            f"{folder}: {some_were(doubtful)} written by iecwind, but no {ledger} shows that nothing was edited since; "
            "--force discards any edits"
        )
    return changed


def _respelt(folder: Path, files: Mapping[str, bytes], listed: Mapping[str, str]) -> set[str]:
    """The new names that seem to exist only because the disk takes them for an old name in another letter case.

    The old name is removed first, so such a file must be written even if its content stays.
    """
    leaving = {name.lower(): name for name in listed if name not in files}
    names = set()
    for name in files.keys() - listed.keys():
        old_name = leaving.get(name.lower())
        with contextlib.suppress(OSError):
            if old_name and (folder / name).samefile(folder / old_name):
                names.add(name)
    return names


def _require_distinct(folder: Path, files: Mapping[str, bytes]) -> None:
    first_spelling: dict[str, str] = {}
    for name in files:
        other = first_spelling.setdefault(name.lower(), name)
        if other != name:
            raise InputError(f"{folder}: this disk ignores letter case, so {other} and {name} would be one file")


def some_were(names: list[str]) -> str:
    """``a was``, or ``a, b, c and 4 more were``."""
    if len(names) == 1:
        return f"{names[0]} was"
    first_three = ", ".join(names[:3])
    if len(names) > 3:
        return f"{first_three} and {len(names) - 3} more were"
    return f"{first_three} were"


def digest(data: bytes) -> str:
    """The SHA-256 of a file's content."""
    return hashlib.sha256(data).hexdigest()
