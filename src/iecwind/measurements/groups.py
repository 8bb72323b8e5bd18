"""Records grouped by speed bin and sector, without a copy of them all."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from iecwind.core.types import Array, Mask

Indices = NDArray[np.intp]
_CHUNK = 100_000


def bin_groups(
    speed: Array, bin_width: float, usable: Mask, sector: Indices | None = None
) -> Iterator[tuple[float, int, Indices]]:
    """The centre of each speed bin that has ``usable`` records, a sector, and those records in their order.

    Without ``sector`` the sector is 0. The bins are centred on multiples of ``bin_width``, and come in rising order.
    """
    records = np.flatnonzero(usable)
    if not len(records):
        return
    keys = np.floor(speed[records] / bin_width + 0.5)
    sector_count = 1 if sector is None else int(sector.max()) + 1
    if sector is not None:
        keys *= sector_count
        keys += sector[records]
    if keys.max() <= np.iinfo(np.uint16).max:
        # numpy sorts such small integers by counting, in linear time.
        keys = keys.astype(np.uint16)
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    starts = np.flatnonzero(np.r_[True, keys[1:] != keys[:-1]])
    for key, places in zip(keys[starts].tolist(), np.split(order, starts[1:]), strict=True):
        yield bin_width * (key // sector_count), int(key % sector_count), records[places]


def quantile(values: Array, share: float) -> float:
    """A quantile by linear interpolation. For a few hundred values this is far quicker than ``numpy.quantile``."""
    ordered = np.sort(values)
    place = share * (len(ordered) - 1)
    below = int(place)
    above = min(below + 1, len(ordered) - 1)
    return float(ordered[below] + (place - below) * (ordered[above] - ordered[below]))


def chunks(count: int) -> Iterator[slice]:
    """Slices that cover ``count`` records, each so short that arithmetic on it takes little memory."""
    for start in range(0, count, _CHUNK):
        yield slice(start, start + _CHUNK)
