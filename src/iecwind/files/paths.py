"""Whether the names that a file lists stay inside its folder."""

import os
from pathlib import Path


def is_inside(folder: Path, name: object) -> bool:
    """Whether ``name`` is a relative path that stays in ``folder``, on Windows too."""
    if not isinstance(name, str) or not name.isprintable() or "\\" in name or ":" in name:
        return False
    if {"", ".", ".."} & set(name.split("/")):
        return False
    if "/" not in name:
        return True
    return _lies_in(folder, (folder / name).parent)


def links_out(folder: Path, name: str) -> bool:
    """Whether ``name`` is a link that leads out of ``folder``."""
    return os.path.islink(folder / name) and not _lies_in(folder, folder / name)  # noqa: PTH114 (never raises)


def _lies_in(folder: Path, path: Path) -> bool:
    # Path.resolve raises for a loop of links.
    return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))
