"""The speed of a level whose anemometer was dead, from the levels that went on working."""

from dataclasses import dataclass

import numpy as np

from iecwind.core.directions import sector_of
from iecwind.core.types import Array, Mask, Times
from iecwind.measurements.levels import Level

LEAST_OUTAGE = np.timedelta64(24, "h")
LEAST_PAIRS = 144
LEAST_R2 = 0.8
_SECTORS = 12


@dataclass(frozen=True, eq=False)
class Filling:
    """``speed`` has been filled in the records that ``filled`` marks."""

    speed: Array
    filled: Mask
    notices: list[str]


def fill_outages(time: Times, chosen: Level, others: list[Level], direction: Array) -> Filling:
    """Fill the outages of a day or more from the nearest level that follows the chosen one closely.

    Each sector has a line that keeps the mean and the variance of the records in which both levels worked.
    """
    speed = chosen.speed
    filled = np.zeros(len(speed), dtype=bool)
    waiting = _in_outage(time, speed)
    if not waiting.any():
        return Filling(speed, filled, [])
    speed = speed.copy()
    sector = sector_of(direction, _SECTORS)
    notices = []
    for level in sorted(others, key=lambda level: (abs(level.height - chosen.height), level.height)):
        gaps = waiting & ~np.isnan(level.speed)
        pairs = ~np.isnan(chosen.speed + level.speed)
        if not gaps.any():
            continue
        source = f"{level.anemometers[0].name!r} at {level.height:g} m"
        r2 = _r2(level.speed[pairs], chosen.speed[pairs])
        if not r2 >= LEAST_R2:
            continue
        for index in np.unique(sector[gaps]):
            own_pairs = pairs & (sector == index)
            if index < 0 or not _r2(level.speed[own_pairs], chosen.speed[own_pairs]) >= LEAST_R2:
                own_pairs = pairs
            inside = gaps & (sector == index)
            speed[inside] = _predicted(level.speed[inside], level.speed[own_pairs], chosen.speed[own_pairs])
        filled |= gaps
        waiting &= ~gaps
        notices.append(
            f"{np.count_nonzero(gaps):,} speeds that {chosen.anemometers[0].name!r} lacks were filled from {source} "
            f"(R² {r2:.3f}); they have no σ. --no-fill leaves them out."
        )
    unfilled = waiting & np.logical_or.reduce([~np.isnan(level.speed) for level in others], initial=False)
    if unfilled.any():
        notices.append(f"WARNING: no level follows closely enough to fill {np.count_nonzero(unfilled):,} speeds.")
    return Filling(speed, filled, notices)


def _in_outage(time: Times, speed: Array) -> Mask:
    """The records without a speed, where there has been none for a day or more on end."""
    missing = np.isnan(speed)
    changes = np.diff(missing.astype(np.int8), prepend=0, append=0)
    starts = np.flatnonzero(changes == 1)
    ends = np.flatnonzero(changes == -1)
    is_long = time[np.minimum(ends, len(time) - 1)] - time[starts] >= LEAST_OUTAGE
    result = np.zeros(len(speed), dtype=bool)
    for start, end in zip(starts[is_long], ends[is_long], strict=True):
        result[start:end] = True
    return result


def _r2(source: Array, target: Array) -> float:
    """The square of the correlation, or 0 if there are too few pairs for a line that rises."""
    if len(source) < LEAST_PAIRS or not source.std() or not target.std():
        return 0.0
    return max(float(np.corrcoef(source, target)[0, 1]), 0.0) ** 2


def _predicted(values: Array, source: Array, target: Array) -> Array:
    slope = target.std() / source.std()
    return np.asarray(np.maximum(target.mean() + slope * (values - source.mean()), 0))
