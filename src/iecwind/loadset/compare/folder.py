"""A whole folder beside a set, by bytes or by the values of its winds."""

import math
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.files.text import decode, read_bytes
from iecwind.files.transaction import read_whole
from iecwind.formats import manifest, wnd
from iecwind.loadset.build import LoadSet
from iecwind.loadset.compare.correction import lacks_added_timings, without_added_timings
from iecwind.loadset.compare.inputs import manifest_changes, wind_changes
from iecwind.loadset.compare.result import (
    CHANGED_WINDS,
    WIND_FILE,
    Comparison,
    Entry,
    InputChange,
    Kind,
    file_type,
    gap_size,
)
from iecwind.loadset.compare.text import compare_bytes
from iecwind.loadset.compare.values import compare_values
from iecwind.loadset.compare.wanted import WantedWind, match_names, wanted_winds
from iecwind.loadset.own_files import left_over_winds

_HEAD_BYTES = 4000


def compare_folder(load_set: LoadSet, folder: Path, *, values: bool, tolerance: float | None) -> Comparison:
    """All that differs. With ``values``, only the numbers of the .wnd files count."""
    if tolerance is not None and not values:
        raise InputError("a tolerance is for comparing values; bytes are equal or they are not")
    if tolerance is not None and not 0 <= tolerance < math.inf:
        raise InputError(f"tolerance is {tolerance:g}; it must be a finite number, 0 or more")
    if values and not wanted_winds(load_set):
        raise InputError("the set has no .wnd file, so it has no values to compare; compare its bytes instead")
    if not folder.is_dir():
        return Comparison(folder, values, (Entry(str(folder), Kind.MISSING, "the folder is missing"),))
    return read_whole(folder / manifest.NAME, lambda: _compare(load_set, folder, values, tolerance))


def _compare(load_set: LoadSet, folder: Path, values: bool, tolerance: float | None) -> Comparison:
    old = _old_manifest(folder)
    wanted = wanted_winds(load_set)
    wind_names = sorted(path.name for path in folder.iterdir() if path.suffix.lower() == ".wnd" and path.is_file())
    matches = match_names(list(wanted.values()), wind_names)
    changes = {change.name: change for change in manifest_changes(old.inputs, load_set.inputs)} if old else {}

    entries = []
    for name, content in load_set.files.items():
        if name in matches:
            path = folder / matches[name]
            entry, told = _compare_wind(wanted[name], None if values else content, path, tolerance)
            changes = changes | {change.name: change for change in told if change.name not in changes}
            entries.append(entry)
        elif name in wanted:
            entries.append(Entry(name, Kind.MISSING, "missing"))
        elif not values:
            entries.append(_compare_file(name, content, folder / name))

    known = {*load_set.files, *matches.values()}
    left_over = _left_over(load_set, folder, old, known)
    for name in left_over:
        if not values or file_type(name) == WIND_FILE:
            entries.append(Entry(name, Kind.LEFT_OVER, "no longer part of the set"))
    for name in wind_names:
        if name not in known and name not in left_over and _is_uniform_wind(folder / name):
            entries.append(Entry(name, Kind.STRAY, "not part of the set, and not compared"))

    entries.sort(key=_place_in_report)
    comparison = Comparison(folder, values, tuple(entries), tuple(changes.values()))
    if values or not old or not comparison.differences or not lacks_added_timings(load_set, old):
        return comparison
    older = _compare(replace(without_added_timings(load_set), added_timings=frozenset()), folder, False, None)
    return replace(comparison, correction="some" if older.differences else "only")


def _old_manifest(folder: Path) -> manifest.Manifest | None:
    """None also for a damaged one, which the comparison of bytes reports."""
    try:
        return manifest.read_manifest(folder) if (folder / manifest.NAME).is_file() else None
    except InputError:
        return None


def _compare_file(name: str, expected: bytes, path: Path) -> Entry:
    if not path.is_file():
        return Entry(name, Kind.MISSING, "missing")
    try:
        return compare_bytes(name, expected, read_bytes(path, max(wnd.MAX_BYTES, 2 * len(expected))))
    except InputError as error:
        return Entry(name, Kind.CONTENT, _cause(error, path))


def _compare_wind(
    wanted: WantedWind, content: bytes | None, path: Path, tolerance: float | None
) -> tuple[Entry, list[InputChange]]:
    """By its values, and by its bytes too if ``content`` is given; and the changed inputs that the file tells of."""
    found_as = None if path.name == wanted.name else path.name
    # A disk that ignores letter case gives the file under the set's name too.
    is_reached = not found_as or path.with_name(wanted.name).is_file()
    by_bytes = None if content is None else _compare_file(wanted.name, content, path)
    if by_bytes and is_reached and by_bytes.kind in (Kind.AGREES, Kind.LINE_ENDS, Kind.ENCODING):
        return by_bytes, []
    try:
        file = wnd.read_rows(path)
    except InputError as error:
        return Entry(wanted.name, Kind.UNREADABLE, _cause(error, path), found_as=found_as), []
    entry = replace(compare_values(wanted, file, tolerance), found_as=found_as)
    if by_bytes and not entry.fails:
        if not is_reached:
            detail = "only its name differs" if by_bytes.kind is Kind.AGREES else f"has another name; {entry.text}"
        elif gap_size(entry):
            detail = entry.text
        else:
            detail = f"the values are equal; {by_bytes.text}"
        entry = replace(entry, kind=Kind.LAYOUT, text=detail)
    return entry, wind_changes(wanted, file)


def _cause(error: InputError, path: Path) -> str:
    return str(error).removeprefix(f"{path}: ")


def _left_over(load_set: LoadSet, folder: Path, old: manifest.Manifest | None, known: Collection[str]) -> list[str]:
    """What is there of an earlier set: by its manifest, or without one by the headers of its winds."""
    names = list(old.files) if old else left_over_winds(load_set, folder)
    return [name for name in names if name not in known and (folder / name).exists()]


def _is_uniform_wind(path: Path) -> bool:
    """Bladed boxes and the files of some loggers end in .wnd too."""
    try:
        # A box is large, and its first bytes show that it is no text.
        with path.open("rb") as file:
            decode(file.read(_HEAD_BYTES), path)
        wnd.read_rows(path)
    except (InputError, OSError):
        return False
    return True


def _place_in_report(entry: Entry) -> tuple[int, bool, float]:
    rank = 0 if entry.kind in CHANGED_WINDS else list(Kind).index(entry.kind)
    size = math.inf if entry.kind is Kind.UNREADABLE else gap_size(entry)
    return rank, file_type(entry.file) != WIND_FILE, -size
