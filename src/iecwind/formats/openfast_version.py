"""The OpenFAST releases whose input layouts are known."""

import re

from iecwind.core.errors import InputError, shown

RELEASES = ("2.6", "3.0", "3.1", "3.2", "3.3", "3.4", "3.5", "4.0", "4.1", "4.2", "5.0")
NEWEST = RELEASES[-1]


def release(text: str) -> str:
    """``3.5`` for ``3.5``, ``v3.5`` or ``3.5.3``: patch releases share their layouts."""
    match = re.fullmatch(r"[vV]?(\d+)(?:\.(\d+)(?:\.\d+)?)?", text.strip())
    name = f"{match[1]}.{match[2] or 0}" if match else text
    if name not in RELEASES:
        raise InputError(f"unknown OpenFAST version {shown(text)}; choose from {', '.join(RELEASES)}")
    return name


def since(name: str, first: str) -> bool:
    """Whether release ``name`` is ``first`` or a later one."""
    return RELEASES.index(name) >= RELEASES.index(first)
