"""How a folder differs from the set that would be written there."""

import os
import re
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path

from iecwind.core.errors import InputError
from iecwind.files.text import MEGABYTE, decode, read_bytes
from iecwind.files.transaction import require_whole
from iecwind.formats import manifest
from iecwind.formats.wnd import COLUMNS
from iecwind.loadset.build import LoadSet
from iecwind.loadset.folder import listed_files

MAX_BYTES = 200 * MEGABYTE
TIMING_CORRECTION = (
    "A fault, start or stop in a gust now has a sweep of event times, since one time could understate the load by "
    "half. Run gen to add those cases: the others keep their ids. To keep one time, state event_delay in an override. "
    "CHANGELOG.md lists every correction."
)


def compare_set(load_set: LoadSet, folder: str | os.PathLike[str]) -> list[str]:
    """One line for each file that differs, is missing or is left over. Nothing is written."""
    folder = Path(folder)
    if not folder.is_dir():
        return [f"{folder}: the folder is missing"]
    require_whole(folder)
    differences = []
    for name, expected in load_set.files.items():
        if not (folder / name).is_file():
            differences.append(f"{name}: missing")
            continue
        try:
            found = read_bytes(folder / name, MAX_BYTES)
            if found != expected:
                differences.append(f"{name}: {_difference(name, decode(expected, name), decode(found, 'it'))}")
        except InputError as error:
            differences.append(f"{name}: {error}")
    try:
        listed = listed_files(folder)
    except InputError:
        listed = {}  # A damaged manifest has been reported above.
    left_over = [name for name in listed if name not in load_set.files and (folder / name).exists()]
    return differences + [f"{name}: no longer part of the set" for name in left_over]


def lacks_added_timings(load_set: LoadSet, folder: Path) -> bool:
    """Whether the folder's set has each swept DLC at its usual event time alone, as release 0.1.0 wrote it."""
    try:
        stored = {case.id for case in manifest.read_manifest(folder).cases}
    except InputError:
        return False
    swept_dlcs = {case.dlc for case in load_set.cases if case.id in load_set.added_timings}
    usual = {case.id for case in load_set.cases if case.dlc in swept_dlcs} - load_set.added_timings
    return bool(usual & stored) and not load_set.added_timings & stored


def without_added_timings(load_set: LoadSet) -> LoadSet:
    """The set with each event at its usual time alone."""
    cases = [case for case in load_set.cases if case.id not in load_set.added_timings]
    kept = {}
    for name, content in load_set.files.items():
        # The files of a case lie in a folder that has its id.
        is_added = not load_set.added_timings.isdisjoint(name.split("/")[:-1])
        if not is_added and name not in (manifest.NAME, manifest.CASE_TABLE):
            kept[name] = content
    return replace(load_set, cases=tuple(cases), files=manifest.with_listings(load_set.inputs, cases, kept))


def _difference(name: str, expected: str, found: str) -> str:
    if expected == found:
        return "only its line ends or encoding differ"
    numeric = _numeric_difference(expected, found) if name.endswith(".wnd") else None
    if numeric:
        return numeric
    pairs = list(zip_longest(expected.split("\n"), found.split("\n"), fillvalue="(end of file)"))
    lines = [number for number, (left, right) in enumerate(pairs) if left != right]
    left, right = pairs[lines[0]]
    start = max(0, len(os.path.commonprefix([left, right])) - 30)  # noqa: RUF071 (texts, not paths)
    left, right = (re.sub(r"\s+", " ", line[start:])[:60] for line in (left, right))
    more = f" ({len(lines)} lines differ)" if len(lines) > 1 else ""
    return f"line {lines[0] + 1}: expected {left!r}, found {right!r}{more}"


def _numeric_difference(expected: str, found: str) -> str | None:
    """The largest difference between the rows, or None if they agree or are not numbers."""
    left, right = (
        [line.split() for line in text.split("\n") if line.strip() and not line.lstrip().startswith("!")]
        for text in (expected, found)
    )
    if len(left) != len(right):
        return f"expected {len(left)} rows, found {len(right)}"
    try:
        gaps = [
            (abs(float(a) - float(b)), column, wanted[0], a, b)
            for wanted, row in zip(left, right, strict=True)
            for column, a, b in zip((*COLUMNS, "upflow"), wanted, row, strict=False)
            if float(a) != float(b)
        ]
    except ValueError:
        return None
    if not gaps:
        return None
    gap, column, time, a, b = max(gaps, key=lambda entry: entry[0])
    count = "1 value differs" if len(gaps) == 1 else f"{len(gaps)} values differ"
    return f"{count}, by up to {gap:.6g}: {column} at t = {time} s, expected {a}, found {b}"
