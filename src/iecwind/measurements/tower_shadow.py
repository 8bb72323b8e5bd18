"""The directions in which an anemometer stands in the wake of its mast."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from iecwind.core.directions import angle_between, sector_of
from iecwind.core.types import Array
from iecwind.measurements.records import Records
from iecwind.measurements.sensors import Sensor, nearest

WIDTH = 36.0
BINS = 180
THRESHOLD = 0.2
# Fewer records than this in a 2 degree bin say nothing of a 0.2 m/s difference.
LEAST_RECORDS = 5

_CENTRES = np.linspace(0.0, 360.0, BINS, endpoint=False)


def direction_near(records: Records, height: float | None, *, only_first: bool = False) -> Array:
    """The nearest vane's direction, its gaps filled from the other vanes."""
    vanes = records.of("direction")[:1] if only_first else nearest(records.of("direction"), height)
    direction = np.full(len(records.time), np.nan)
    for vane in vanes:
        direction = np.where(np.isnan(direction), records.get(vane), direction)
    return direction


def shadowed(records: Records) -> Iterator[tuple[Sensor, NDArray[np.bool_]]]:
    """For a pair, where one reads 0.2 m/s lower than usual; for a lone one, 36 degrees opposite its boom."""
    anemometers = records.of("speed")
    for sensor in anemometers if records.of("direction") else ():
        direction = direction_near(records, sensor.height, only_first=records.vane_chosen)
        twins = [s for s in anemometers if s is not sensor and s.height == sensor.height and s.height is not None]
        bins = sector_of(direction, BINS)
        measured = _slower_bins(records.get(sensor), records.get(twins[0]), bins, sensor.boom) if twins else None
        if measured is not None:
            yield sensor, measured[bins] & (bins >= 0)
        elif sensor.boom is not None:
            yield sensor, np.abs(angle_between(direction, sensor.boom + 180)) <= WIDTH / 2


def _slower_bins(own: Array, twin: Array, bins: NDArray[np.intp], boom: float | None) -> NDArray[np.bool_] | None:
    """The run of bins around the largest deficit, or None if too few records came from behind the mast."""
    usable = (bins >= 0) & ~np.isnan(own - twin)
    counts = np.bincount(bins[usable], minlength=BINS)
    known = counts >= LEAST_RECORDS
    off_axis = np.zeros(BINS) if boom is None else np.abs(angle_between(_CENTRES, boom + 180))
    if known[off_axis <= WIDTH / 2].mean() < 0.5:
        return None
    difference = np.bincount(bins[usable], (own - twin)[usable], BINS) / np.maximum(counts, 1)
    difference = np.where(known, difference - difference[known].mean(), 0.0)
    worst = int(np.where(off_axis <= 45, difference, np.inf).argmin())
    slower = np.zeros(BINS, dtype=bool)
    for step in (1, -1):
        for index in (worst + step * np.arange(BINS // 4)) % BINS:
            if known[index] and difference[index] >= -THRESHOLD:
                break
            slower[index] = difference[worst] < -THRESHOLD
    return slower
