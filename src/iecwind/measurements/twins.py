"""Two anemometers at one level: whether they agree as twins do."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from iecwind.core.types import Array, Mask
from iecwind.measurements.records import Records
from iecwind.measurements.sensors import Sensor, same_level

# Below this many m/s a cup stands still, and logs its offset.
STILL = 0.4
# Twins are judged in winds above this many m/s, if there are enough such records.
_JUDGED_SPEED = 3.0
_LEAST_JUDGED = 10
# Their usual difference is at most so many m/s, plus this share of the speed.
_OFFSET = 0.2
_SHARE = 0.05
_MOST_JUDGED = 20_000


def agree(first: Array, second: Array) -> bool:
    """Whether the median difference is small, over the records in which both turn. It is if there are none."""
    turning = np.flatnonzero((first >= STILL) & (second >= STILL))
    turning = turning[:: len(turning) // _MOST_JUDGED + 1]
    higher = np.maximum(first[turning], second[turning])
    difference = np.abs(first[turning] - second[turning])
    windy = higher >= _JUDGED_SPEED
    if np.count_nonzero(windy) >= _LEAST_JUDGED:
        higher = higher[windy]
        difference = difference[windy]
    return not len(higher) or bool(np.median(difference) <= _OFFSET + _SHARE * np.median(higher))


def lagging(records: Records) -> Iterator[tuple[Sensor, Mask]]:
    """Of twins that usually agree, each with the records in which it reads 20 % and 0.5 m/s less than the other.

    Ice and a worn bearing slow a cup down, so the higher reading is the one to keep.
    """
    for first, second in combinations(records.of("speed"), 2):
        if same_level(first.height, second.height) and agree(records.get(first), records.get(second)):
            yield first, records.get(first) < 0.8 * records.get(second) - 0.5
            yield second, records.get(second) < 0.8 * records.get(first) - 0.5
