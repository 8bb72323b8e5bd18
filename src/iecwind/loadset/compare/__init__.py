"""How a folder differs from the set that would be written there."""

import os
from pathlib import Path

from iecwind.loadset.build import LoadSet
from iecwind.loadset.compare.folder import compare_folder


def compare_set(
    load_set: LoadSet, folder: str | os.PathLike[str], *, values: bool = False, tolerance: float | None = None
) -> list[str]:
    """One line for each file that differs, is missing or is left over; changed winds first. Nothing is written.

    Files are compared byte by byte. With ``values``, only the numbers of the .wnd files are, whichever program wrote
    them. They may then differ by ``tolerance``, in each column's own unit; by default, by one unit of the last digit.

    Raises ``InputError`` for a tolerance without ``values``, and for ``values`` if the set has no .wnd file.
    """
    comparison = compare_folder(load_set, Path(folder), values=values, tolerance=tolerance)
    return [entry.line for entry in comparison.differences]
