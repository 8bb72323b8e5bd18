"""The directions in which an anemometer stands in the wake of its mast."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from iecwind.core.directions import angle_between, sector_of
from iecwind.core.types import Array, Mask
from iecwind.measurements.records import Records
from iecwind.measurements.sensors import Sensor, nearest, same_level

WIDTH = 36.0
BINS = 180
THRESHOLD = 0.2
# A 2 degree bin needs this many records to show a difference of 0.2 m/s.
LEAST_RECORDS = 5

_CENTRES = np.linspace(0.0, 360.0, BINS, endpoint=False)


def direction_near(records: Records, height: float | None, *, only_first: bool = False) -> Array:
    """The nearest vane's direction, with its gaps filled from the other vanes; or the first vane's alone."""
    vanes = records.of("direction")[:1] if only_first else nearest(records.of("direction"), height)
    direction = np.full(len(records.time), np.nan)
    for vane in vanes:
        direction = np.where(np.isnan(direction), records.get(vane), direction)
    return direction


def shadowed(records: Records) -> Iterator[tuple[Sensor, Mask]]:
    """Each anemometer, with the records in which it is behind the mast.

    With a twin at the same height, those are the directions in which it reads 0.2 m/s lower than usual against the
    twin. Otherwise they are the 36 degrees opposite its boom.
    """
    if not records.of("direction"):
        return
    anemometers = records.of("speed")
    height = direction = bins = None
    for sensor in anemometers:
        if direction is None or bins is None or sensor.height != height:
            height = sensor.height
            direction = direction_near(records, height, only_first=records.vane_chosen)
            bins = sector_of(direction, BINS)
        twin = _twin(sensor, anemometers)
        slower = None
        if twin:
            slower = _slower_bins(records.get(sensor) - records.get(twin), bins, sensor.boom)
        if slower is not None:
            yield sensor, slower[bins] & (bins >= 0)
        elif sensor.boom is not None:
            yield sensor, np.abs(angle_between(direction, sensor.boom + 180)) <= WIDTH / 2


def _twin(sensor: Sensor, anemometers: list[Sensor]) -> Sensor | None:
    """The first other anemometer at the same height."""
    for other in anemometers:
        if other is not sensor and same_level(other.height, sensor.height):
            return other
    return None


def _slower_bins(differences: Array, bins: NDArray[np.intp], boom: float | None) -> Mask | None:
    """The run of bins around the largest deficit, or None if too few records came from behind the mast.

    ``differences`` is each record's speed less the twin's.
    """
    usable = (bins >= 0) & ~np.isnan(differences)
    counts = np.bincount(bins[usable], minlength=BINS)
    known = counts >= LEAST_RECORDS
    # Without a boom's bearing, the shadow may lie in any direction.
    off_axis = np.zeros(BINS) if boom is None else np.abs(angle_between(_CENTRES, boom + 180))
    if known[off_axis <= WIDTH / 2].mean() < 0.5:
        return None
    means = np.bincount(bins[usable], differences[usable], BINS) / np.maximum(counts, 1)
    anomalies = np.where(known, means - means[known].mean(), 0.0)
    worst = int(np.where(off_axis <= 45, anomalies, np.inf).argmin())
    slower = np.zeros(BINS, dtype=bool)
    if anomalies[worst] >= -THRESHOLD:
        return slower
    # Go up to 90 degrees to each side, until a bin with enough records shows no deficit.
    for side in (1, -1):
        for distance in range(BINS // 4):
            index = (worst + side * distance) % BINS
            if known[index] and anomalies[index] >= -THRESHOLD:
                break
            slower[index] = True
    return slower
