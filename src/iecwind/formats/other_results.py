"""The results of other aeroelastic programs, which are recognised only so that a message can name them."""

import re
from pathlib import Path

NOT_READ = "which iecwind does not read; it reads OpenFAST's .out and .outb"

_BLADED_SUFFIX = re.compile(r"\.[$%](\d{2,3}|[a-z]{2})")


def other_format(path: Path) -> str | None:
    """What a file is by its name, as in "a Bladed result", or None if the name does not tell."""
    suffix = path.suffix.lower()
    if _BLADED_SUFFIX.fullmatch(suffix):
        return "a Bladed result"
    if suffix in (".hdf5", ".h5"):
        return "an HDF5 file, such as a HAWC2 result"
    if suffix == ".sel":
        return "the header of a HAWC2 result"
    if suffix == ".dat" and any(path.with_suffix(header).is_file() for header in (".sel", ".SEL")):
        return "a HAWC2 result"
    return None
