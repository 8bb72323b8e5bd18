"""The gaps of a measured wind, and the faults that would pass for turbulence."""

import numpy as np

from iecwind.core.constraints import MeasuredWind
from iecwind.core.errors import some
from iecwind.core.types import Array
from iecwind.formats.point_names import channel_name

# An interval is a gap if it is longer than so many seconds and so many usual steps.
_GAP = 5.0
# A sensor is stuck if it repeats its value for so many seconds and samples.
_STUCK = 10
# A spike leaves and comes back by so many m/s, and so many times the usual change.
_SPIKE, _SPIKE_RATIO = 3.0, 12.0
_MOST_NAMED = 5


def step_of(time: Array, values: Array) -> float:
    """The usual time between the samples of a series."""
    sampled = time[np.isfinite(values)]
    return float(np.median(np.diff(sampled))) if len(sampled) > 1 else 0.0


def missing_time(time: Array, values: Array, start: float, length: float) -> float:
    """The seconds of the analysed time that lie in the gaps of a series."""
    intervals = np.diff([start, *time[np.isfinite(values)], start + length])
    return float(intervals[intervals > _GAP * max(1.0, step_of(time, values))].sum())


def fault_notices(wind: MeasuredWind, start: float, length: float) -> list[str]:
    """Nothing is removed, since only the user can tell a fault from a rare wind."""
    gaps, faults = [], []
    for channel, values in zip(wind.channels, wind.values, strict=True):
        name = channel_name(channel)
        missing = missing_time(wind.time, values, start, length)
        if missing:
            gaps.append(f"{name} {missing:.4g} s")
        known = np.isfinite(values)
        faults += [f"{name} {fault}" for fault in _faults(wind.time[known] - start, values[known])]
    notices = []
    if gaps:
        named = some(gaps, _MOST_NAMED)
        notices.append(f"The model's turbulence fills these gaps in the record's {length:g} s: {named}.")
    if faults:
        named = some(faults, _MOST_NAMED)
        notices.append(f"The record may be FAULTY, and is used as it is: {named}. Empty any wrong cells.")
    return notices


def _faults(time: Array, values: Array) -> list[str]:
    changes = np.diff(values)
    if len(changes) < 2:
        return []
    found = []
    firsts = np.flatnonzero(np.append(True, changes != 0))
    lasts = np.append(firsts[1:], len(values)) - 1
    is_stuck = (time[lasts] - time[firsts] >= _STUCK) & (lasts - firsts >= _STUCK)
    if is_stuck.any():
        first, last = firsts[is_stuck][0], lasts[is_stuck][0]
        found.append(f"stays at {values[first]:.4g} m/s from {time[first]:.4g} to {time[last]:.4g} s into it")
    is_large = np.abs(changes) > max(_SPIKE, _SPIKE_RATIO * float(np.median(np.abs(changes))))
    spikes = 1 + np.flatnonzero(is_large[:-1] & is_large[1:] & (changes[:-1] * changes[1:] < 0))
    if len(spikes):
        found.append(f"has a spike to {values[spikes[0]]:.4g} m/s at {time[spikes[0]]:.4g} s into it")
    return found
