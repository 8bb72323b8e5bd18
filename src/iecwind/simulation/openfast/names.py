"""Which names of files each part of OpenFAST and ROSCO can read. Quotes protect less than they seem to."""

import os
import re
import sys
from dataclasses import dataclass

from iecwind.formats.openfast_version import since
from iecwind.simulation.openfast.model import CONTROLLER, MAIN

# Fortran itself reads the values of these modules, with their quotes. The others have parsers of their own.
READ_BY_FORTRAN = (MAIN, "ElastoDyn", "SubDyn")
# Programs for Windows open files in the system's code page, and these files are written in UTF-8.
ASCII_ONLY = sys.platform == "win32"

_NEVER = '"\\'
_COMMENT_SIGNS = "!#%"
_WORD_ENDS = " ,;"
# The keys whose quoted name may hold a space since OpenFAST 4.0, and the arrays, whose names always could.
_PATH_KEYS = re.compile(r"dll_filename|dll_infile|wvkinfile|aa_inputfile|olafinputfilename|tfinfile|filename_?\w+")
_ARRAY_KEYS = re.compile(r"potfile|[bnts]stcfiles?")


@dataclass(frozen=True)
class NameRule:
    """The signs at which a reader cuts a name off, and the most bytes that it keeps."""

    forbidden: str
    longest: int
    only_relative: bool = False

    def allows(self, name: str) -> bool:
        """Whether the reader gets all of ``name``."""
        if set(name) & set(self.forbidden) or re.search(r"[\x00-\x1f]", name):
            return False
        if ASCII_ONLY and not name.isascii():
            return False
        if self.only_relative and re.match(r"/|[A-Za-z]:", name):
            return False
        return len(os.fsencode(name)) <= self.longest


# What every reader of every release takes.
STRICTEST = NameRule(_NEVER + _COMMENT_SIGNS + _WORD_ENDS + "'", 200, only_relative=True)


def name_rule(module: str, key: str, openfast: str | None) -> NameRule:
    """The rule for a name in a module's file. ``key`` is in lower case, and ``openfast`` None is a release 3."""
    if module == "SubDyn":
        return NameRule(_NEVER, 255, only_relative=True)
    if module in READ_BY_FORTRAN:
        # A whole path holds 1,024 bytes, and the names inside the named file are added to this one.
        return NameRule(_NEVER, 800)
    if module == CONTROLLER:
        return NameRule(_NEVER + _WORD_ENDS + "!'", 200)
    if _ARRAY_KEYS.fullmatch(key):
        return NameRule(_NEVER + _COMMENT_SIGNS, 400)
    if not since(openfast or "3.0", "4.0"):
        return NameRule(STRICTEST.forbidden, 200)
    if _PATH_KEYS.fullmatch(key):
        return NameRule(_NEVER + _COMMENT_SIGNS + "'", 256)
    return NameRule(STRICTEST.forbidden, 256)
