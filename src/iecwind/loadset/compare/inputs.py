"""Which inputs a folder was made with, as far as its manifest and its wind files tell."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from iecwind.core.errors import InputError
from iecwind.files.text import parse_number
from iecwind.formats.wnd import WndRows
from iecwind.loadset.compare.result import InputChange
from iecwind.loadset.compare.wanted import WantedWind


def manifest_changes(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[InputChange]:
    """The inputs that differ between two manifests."""
    if ("grid_points" in old) != ("grid_points" in new):
        # The choices for boxes come and go with the turbulent cases, and nobody changed them.
        new = {key: value for key, value in new.items() if key in old}
        old = {key: old[key] for key in new}
    return list(_changes(old, new, ""))


def _changes(old: Mapping[str, Any], new: Mapping[str, Any], prefix: str) -> Iterator[InputChange]:
    for key in dict.fromkeys([*new, *old]):
        before = old.get(key)
        after = new.get(key)
        if isinstance(before, dict) and isinstance(after, dict):
            yield from _changes(before, after, f"{prefix}{key}.")
        elif before != after:
            yield InputChange(prefix + key, before, after)


def wind_changes(wanted: WantedWind, file: WndRows) -> list[InputChange]:
    """The inputs that differ by iecwind's header. Another program's file may show its unit and its start."""
    if "iecwind" in file.header:
        keys = [key for key in wanted.header if key in file.header and key not in ("iecwind", "code")]
        changes = [InputChange(key, _value(file.header[key]), _value(wanted.header[key])) for key in keys]
        return [change for change in changes if change.old != change.new]
    changes = []
    if file.is_english and wanted.winds.units == "si":
        changes.append(InputChange("units", "english", "si"))
    times = wanted.event_times
    if wanted.condition and len(times) and len(file.table) >= len(times):
        shifts = np.round(file.table[-len(times) :, 0] - times, 6)
        if shifts[0] and not np.ptp(shifts):
            changes.append(InputChange("start", float(file.table[-len(times), 0]), wanted.winds.start))
    return changes


def _value(text: str) -> float | str:
    try:
        return parse_number(text, "a value")
    except InputError:
        return text
