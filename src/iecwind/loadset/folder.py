"""Putting a set on disk without losing anything that is there."""

import os
from collections.abc import Iterable, Set
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.files.result_folder import safe_changes, some_were
from iecwind.files.transaction import is_empty, replace_files, writing
from iecwind.formats import manifest
from iecwind.loadset.build import LoadSet


def write_set(load_set: LoadSet, folder: str | os.PathLike[str], *, force: bool = False) -> list[str]:
    """Write all of the set or none of it, and return any notices.

    Only files that the folder's old manifest lists are removed. Those, and files that show iecwind's mark, are
    replaced; one that may have been edited only with ``force``. Another writer of the folder is waited for.
    """
    folder = Path(folder)
    if load_set.folder and load_set.folder.resolve() != folder.resolve():
        raise InputError(f"the paths to the model start at {load_set.folder}; the set cannot go to {folder}")
    with writing(folder):
        listed = listed_files(folder)
        unedited: dict[str, str] = {}
        doubtful: set[str] = set()
        notices = []
        if _has_unlisted_files(load_set, folder, listed):
            from iecwind.loadset.own_files import left_over_notices, recognise

            unedited, doubtful = recognise(load_set, folder, listed)
            notices += left_over_notices(load_set, folder)
        changed = safe_changes(folder, load_set.files, unedited | listed, manifest.NAME, force, doubtful)
        replace_files(folder, changed)
    notices += _stale_boxes(load_set, folder, changed)
    return notices + _stale_results(load_set, folder, changed.keys() & listed.keys())


def _stale_boxes(load_set: LoadSet, folder: Path, changed: Iterable[str]) -> list[str]:
    """A notice of the boxes, in any format, whose input is gone, or has changed to one that they do not fit."""
    stems = dict.fromkeys(name.rpartition(".")[0] for name in changed if name.endswith((".inp", ".toml")))
    boxes = [stem + ending for stem in stems for ending in (".bts", ".hawc2", ".wnd")]
    stale = [box for box in boxes if (folder / box).exists() and not _is_current(load_set, folder / box)]
    if not stale:
        return []
    return [f"The old {some_were(stale)} made from another input: stale, or no longer part of the set."]


def _is_current(load_set: LoadSet, box: Path) -> bool:
    """Whether an input of the set orders this very box, as it does when the folder returns to an earlier set."""
    from iecwind.turbulence.order import read_order, why_stale

    inputs = [box.with_suffix(ending) for ending in (".inp", ".toml")]
    try:
        orders = [read_order(path) for path in inputs if path.name in load_set.files]
        return any(order.box_file == box and not why_stale(order) for order in orders)
    except InputError:
        return False


def _stale_results(load_set: LoadSet, folder: Path, replaced: Set[str]) -> list[str]:
    """Another solver's results bear no stamp, so this is the only moment at which their age can be seen."""
    results = folder / manifest.RESULTS
    inputs = replaced - {manifest.CASE_TABLE}
    if "target" not in load_set.inputs or not inputs or is_empty(results):
        return []
    return [
        f"{some_were(sorted(inputs))} changed or removed, and {results} holds results from before. loads cannot tell "
        "those from new ones: delete the results of the cases that changed."
    ]


def _has_unlisted_files(load_set: LoadSet, folder: Path, listed: dict[str, str]) -> bool:
    """Whether the folder holds files of the new set that no manifest lists, or wind files and no manifest."""
    if is_empty(folder):
        return False
    if not listed and any(folder.glob("*.wnd")):
        return True
    return any((folder / name).exists() for name in load_set.files.keys() - listed.keys() - {manifest.NAME})


def listed_files(folder: Path) -> dict[str, str]:
    """The files and digests in the folder's manifest; none if it has no manifest."""
    return manifest.read_manifest(folder).files if (folder / manifest.NAME).exists() else {}
