"""A folder of results that a command writes again and again, without touching what is not its own."""

import hashlib
from collections.abc import Mapping
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.files.paths import is_inside
from iecwind.files.text import MEGABYTE, read_text
from iecwind.files.transaction import recover, replace_files


def write_results(folder: Path, command: str, files: Mapping[str, bytes], force: bool) -> None:
    """Replace the command's earlier files by ``files``, all or none. A hidden list of digests tells which they are."""
    ledger = f".iecwind-{command}"
    prepare(folder)
    lines = read_text(folder / ledger, 10 * MEGABYTE).splitlines() if (folder / ledger).exists() else []
    listed = {line[65:]: line[:64] for line in lines if is_inside(folder, line[65:])}
    own = "".join(f"{digest(content)} {name}\n" for name, content in files.items()).encode()
    replace_files(folder, safe_changes(folder, {**files, ledger: own}, listed, ledger, force))


def prepare(folder: Path) -> None:
    """Refuse a file in the folder's place, and undo a write that was cut short."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: is a file; the output must be a folder")
    recover(folder)


def safe_changes(
    folder: Path, files: Mapping[str, bytes], listed: Mapping[str, str], ledger: str, force: bool
) -> dict[str, bytes | None]:
    """What must be written or removed. Only ``listed`` files may go, and one that was edited only with ``force``."""
    filled = folder.is_dir() and any(folder.iterdir())
    changed: dict[str, bytes | None] = {}
    foreign, edited = [], []
    for name in dict.fromkeys([*listed, *files]):
        path, new = folder / name, files.get(name)
        if not filled or not (path.exists() or path.is_symlink()):
            if new is not None:
                changed[name] = new
            continue
        old = path.read_bytes() if path.is_file() else None
        if old is not None and old == new:
            continue
        changed[name] = new
        if name == ledger and old is not None:
            continue
        if old is None or name not in listed:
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
    return changed


def some_were(names: list[str]) -> str:
    """``a was``, or ``a, b, c and 4 more were``."""
    if len(names) == 1:
        return f"{names[0]} was"
    return ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "") + " were"


def digest(data: bytes) -> str:
    """The SHA-256 of a file's content."""
    return hashlib.sha256(data).hexdigest()
