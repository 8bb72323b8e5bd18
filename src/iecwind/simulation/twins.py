"""Finding the cases that are the same simulation, as those of DLC 1.1 and 1.2 are at one seed."""

import hashlib
from collections.abc import Sequence
from pathlib import Path, PurePosixPath

from iecwind.core.case import Case
from iecwind.formats.manifest import Manifest


def families(folder: Path, stored: Manifest, wanted: Sequence[Case]) -> list[list[Case]]:
    """The ``wanted`` cases, each in a list with all the cases of the set whose own files have the same bytes.

    This reads only the files that gen wrote for each case. A result is shared only if the full fingerprints agree too.
    """
    names_by_folder: dict[PurePosixPath, list[str]] = {}
    for name in sorted(stored.files):
        names_by_folder.setdefault(PurePosixPath(name).parent, []).append(name)
    winds = {case.wind_file for case in wanted}
    groups: dict[object, list[Case]] = {}
    for case in stored.cases:
        if case.fst_file and case.wind_file in winds:
            names = names_by_folder.get(PurePosixPath(case.fst_file).parent, [])
            groups.setdefault(_identity(folder, case, names), []).append(case)
    ids = {case.id for case in wanted}
    return [group for group in groups.values() if any(case.id in ids for case in group)]


def _identity(folder: Path, case: Case, names: list[str]) -> object:
    """What twins have in common. Only the name of the .fst differs between them."""
    modules = [name for name in names if name != case.fst_file]
    try:
        digests = [hashlib.sha256((folder / name).read_bytes()).digest() for name in (str(case.fst_file), *modules)]
    except OSError:
        return case.id
    return case.wind_file, *digests
