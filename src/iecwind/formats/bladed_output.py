"""A run of Bladed: all of its groups that are time series, joined."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from iecwind.core.errors import InputError, shown
from iecwind.core.output import Output, reach
from iecwind.core.types import Array
from iecwind.files.text import read_bytes
from iecwind.formats import output_parts as parts
from iecwind.formats.bladed_group import Group, group_time, group_values, read_group, unit_of

# Groups have numbers. The project is .$PJ, and messages are in .$TE, .$ME and others.
SUFFIX = re.compile(r"\.[$%]([0-9]{2,4}|[a-z]{2})", re.IGNORECASE)

_CLOCK = "Time from start of simulation"
_OUTPUT_START = re.compile(rb"^[ \t]*OUTSTR[ \t]+([0-9]*\.?[0-9]+(?:[eE][+-]?[0-9]{1,3})?)[ \t\r]*$", re.MULTILINE)


@dataclass(frozen=True, eq=False)
class _Series:
    group: Group
    time: Array
    values: Array

    @property
    def step(self) -> float:
        return float(self.time[-1] - self.time[0]) / (len(self.time) - 1)


def read_bladed(path: Path) -> Output:
    """Read the run to which ``path`` belongs, whichever of its files that is."""
    files = parts.files_of_run(path)
    groups = [read_group(header) for header in _headers(files, path)]
    timed = [group for group in groups if group.is_time_series]
    others = ", ".join(_in_words(group) for group in groups if not group.is_time_series)
    if not timed:
        raise InputError(f"{path}: its run has no time series, only {others}")
    notices = [f"groups that are not time series are left out: {others}"] if others else []

    channel_count = sum(group.channel_count for group in timed)
    parts.require_size(path, channel_count, max(group.steps for group in timed))
    series = [_read_series(group, files) for group in timed]
    time, own_times = _common_time(series)
    parts.require_size(path, channel_count, len(time))
    values = np.vstack([_at(time, own, one.values) for one, own in zip(series, own_times, strict=True)])
    names, aliases = _names(timed)
    by_channel = [own for group, own in zip(timed, own_times, strict=True) for _ in range(group.channel_count)]
    is_mixed = any(len(own) != len(time) for own in own_times)
    if is_mixed:
        notices.append(f"its groups were written at different times: {_timing_in_words(series)}")

    codes = [code for group in timed for code in group.unit_codes * len(group.stations)]
    units = {code: unit_of(code) for code in codes}
    unknown_codes = ", ".join(code for code, unit in units.items() if unit is None)
    if unknown_codes:
        notices.append(f"these codes of units are unknown, and are shown as they are: {unknown_codes}")
    offset, source = _time_offset(series, files)
    if offset:
        notices.append(f"its time counts from the start of output, which {source} puts {offset:g} s into the run")
    return Output(
        path,
        names,
        tuple(units[code] or code for code in codes),
        time,
        np.ascontiguousarray(values),
        (*notices, *_ending(files)),
        program="Bladed",
        aliases=aliases,
        time_offset=offset,
        own_times=dict(zip(names, by_channel, strict=True)) if is_mixed else {},
    )


def _headers(files: Mapping[str, Path], path: Path) -> list[Path]:
    """In the order of their numbers."""
    numbers = {suffix[2:] for suffix in files if SUFFIX.fullmatch(suffix) and suffix[2:].isdigit()}
    if not numbers:
        raise InputError(f"{path}: has no results of Bladed beside it, such as {path.stem}.%04 with {path.stem}.$04")
    ordered = sorted(numbers, key=lambda number: (int(number), number))
    for number in ordered:
        if f".%{number}" not in files:
            raise InputError(f"{files[f'.${number}']}: has no header .%{number} beside it")
    return [files[f".%{number}"] for number in ordered]


def _in_words(group: Group) -> str:
    by_axis = f", by {group.axis_label}" if group.axis_label else ""
    return f"{group.path.suffix} ({group.label}{by_axis})"


def _read_series(group: Group, files: Mapping[str, Path]) -> _Series:
    suffix = group.path.suffix.replace("%", "$")
    if suffix not in files:
        raise InputError(f"{group.path}: has no {suffix} beside it, which would hold its data")
    if group.steps < 2:
        raise InputError(f"{group.path}: is cut off: it states {group.steps} time steps, as if the run did not finish")
    values = group_values(group, files[suffix])
    return _Series(group, group_time(group), values)


def _common_time(series: Sequence[_Series]) -> tuple[Array, list[Array]]:
    """Every time of any group, and each group's times as they stand among those."""
    if all(np.array_equal(one.time, series[0].time) for one in series):
        return series[0].time, [series[0].time] * len(series)
    every = np.unique(np.concatenate([one.time for one in series]))
    # Times that differ only by the rounding of the steps are one.
    tolerance = 0.05 * min(float(np.diff(one.time).min()) for one in series)
    time = every[np.concatenate([[True], np.diff(every) > tolerance])]
    own_times = [time[np.searchsorted(time, one.time, side="right") - 1] for one in series]
    return time, own_times


def _at(time: Array, own: Array, values: Array) -> Array:
    """A group's values at all times. Its first and last values hold for less than one of its steps."""
    if len(own) == len(time):
        return values
    with np.errstate(all="ignore"):
        result = np.array([np.interp(time, own, row) for row in values])
    result[:, np.searchsorted(time, own)] = values
    result[:, ~reach(own, time)] = np.nan
    return result


def _names(groups: Sequence[Group]) -> tuple[tuple[str, ...], dict[str, tuple[str, ...]]]:
    """A name that several groups have gets the group's label. The variable or the label alone also chooses it."""
    channels = [
        (f"{variable} @ {station}" if station else variable, variable, group)
        for group in groups
        for station in group.stations
        for variable in group.variables
    ]
    holders = Counter(name for name, _ in {(name, group.path) for name, _, group in channels})
    names = parts.distinct(
        f"{name} ({group.label or group.path.suffix})" if holders[name] > 1 else name for name, _, group in channels
    )
    aliases = [(name, variable, group.label) for name, variable, group in channels]
    return names, dict(zip(names, aliases, strict=True))


def _timing_in_words(series: Sequence[_Series]) -> str:
    suffixes: dict[str, list[str]] = {}
    for one in series:
        timing = f"every {one.step:g} s from {one.time[0]:g} to {one.time[-1]:g} s"
        suffixes.setdefault(timing, []).append(one.group.path.suffix)
    return "; ".join(f"{' '.join(names)} {timing}" for timing, names in suffixes.items())


def _time_offset(series: Sequence[_Series], files: Mapping[str, Path]) -> tuple[float | None, str]:
    """How long the simulation had run at the headers' time 0, and what says so."""
    offsets = [
        float(one.values[one.group.variables.index(_CLOCK), 0] - one.time[0])
        for one in series
        if _CLOCK in one.group.variables
    ]
    offsets = [offset for offset in offsets if abs(offset) < 1e9]
    step = min(one.step for one in series)
    if offsets:
        # The controller's group holds the time of its last call, which is a little before the step.
        return round(round(max(offsets) / step) * step, 9), f"the channel {_CLOCK!r}"
    first = min(float(one.time[0]) for one in series)
    if ".$pj" in files:
        stated = {float(word) for word in _OUTPUT_START.findall(read_bytes(files[".$pj"], parts.MAX_HEADER_BYTES))}
        if len(stated) == 1 and max(stated) < 1e9:
            # Headers that begin at that time or later include it already.
            return (max(stated) if first < max(stated) - step else 0.0), "OUTSTR in its .$PJ"
    return None, ""


def _ending(files: Mapping[str, Path]) -> list[str]:
    """A notice if Bladed's last message is not that of a whole run."""
    if ".$te" not in files:
        return []
    message = parts.tidy(read_bytes(files[".$te"], parts.MAX_HEADER_BYTES).decode("latin-1"))
    return [] if "run completed" in message.lower() else [f"its .$TE does not say Run completed, but {shown(message)}"]
