"""Gaps that depend on the wind, as when a logger leaves calms blank. Leaving them out would bias every mean."""

from dataclasses import dataclass, field

import numpy as np

from iecwind.core.types import Array, Times

LONGEST_GAP_HOURS = 6
LEAST_GAPS = 10
# Gaps depend on the wind if the speeds beside them are this many standard errors from the mean of all records.
_TELLING_ERRORS = 4.0
_LEAST_CHANGE = 0.002


@dataclass(frozen=True, eq=False)
class Filled:
    """Records in the order of time. ``change`` is the share by which filling gaps has changed their mean speed."""

    time: Times
    speed: Array
    direction: Array
    change: float = 0.0
    notices: list[str] = field(default_factory=list)


def with_gaps_filled(time: Times, speed: Array, direction: Array, step: float) -> Filled:
    """The records with their short gaps filled, if those come in lighter or stronger wind than the rest.

    A gap may be blank values or absent rows. Its speed is a straight line between its ends, and its direction is the
    one before it.
    """
    as_measured = Filled(time, speed, direction)
    known = np.flatnonzero(~np.isnan(speed))
    known_time = time[known]
    known_speed = speed[known]
    missing = np.rint(np.diff(known_time) / np.timedelta64(1, "s") / step).astype(np.intp) - 1
    gaps = np.flatnonzero((missing > 0) & (missing * step <= LONGEST_GAP_HOURS * 3600))
    if len(gaps) < LEAST_GAPS:
        return as_measured
    mean = known_speed.mean()
    beside = (known_speed[gaps] + known_speed[gaps + 1]) / 2
    if abs(beside.mean() - mean) <= _TELLING_ERRORS * known_speed.std() / np.sqrt(len(gaps)):
        return as_measured

    lengths = missing[gaps]
    before = np.repeat(gaps, lengths)
    place = np.arange(len(before)) - np.repeat(lengths.cumsum() - lengths, lengths) + 1
    share = place / (missing[before] + 1)
    new_time = known_time[before] + np.rint(place * step * 1000).astype("timedelta64[ms]")
    new_speed = (1 - share) * known_speed[before] + share * known_speed[before + 1]
    all_speeds = np.insert(known_speed, before + 1, new_speed)
    change = float(all_speeds.mean() / mean - 1)
    if abs(change) < _LEAST_CHANGE:
        return as_measured

    known_direction = direction[known]
    all_times = np.insert(known_time, before + 1, new_time)
    all_directions = np.insert(known_direction, before + 1, known_direction[before])
    notices = [
        f"Records are missing mostly in {'light' if change < 0 else 'strong'} wind: beside {len(gaps):,} gaps the "
        f"speed averages {beside.mean():.2f} m/s. The gaps of up to {LONGEST_GAP_HOURS} hours were filled from their "
        f"ends, which takes the campaign's mean from {mean:.2f} to {all_speeds.mean():.2f} m/s."
    ]
    still_missing = missing.clip(min=0).sum() - len(before)
    missing_share = still_missing / (still_missing + len(all_speeds))
    if missing_share > 0.02:
        notices.append(
            f"WARNING: longer gaps still take {missing_share:.0%} of the campaign. If they are of the same kind, "
            f"the mean is too {'high' if change < 0 else 'low'}."
        )
    return Filled(all_times, all_speeds, all_directions, change, notices)
