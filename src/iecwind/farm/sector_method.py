"""Effective turbulence by One Energy's sector method (Wind Resource Assessment Methodology, 2021, eq. 38 to 45)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from iecwind.climate.distribution import DEGREES
from iecwind.core.directions import angle_between
from iecwind.core.types import Array

SECTORS = 16
_WIDTH = 360 / SECTORS


class Wake(NamedTuple):
    """The σ [degree, speed] that a neighbour adds in ``degrees``. Row ``middle`` is the nearest to its ``centre``."""

    degrees: NDArray[np.intp]
    added: Array
    middle: int
    centre: float
    distance: float


def _covered(centres: Array, half_width: float) -> Array:
    """The degrees [sector, centre] that each sector shares with an arc about each centre."""
    offset = angle_between(centres, DEGREES[:SECTORS, None] * _WIDTH)
    low, high = (np.clip(offset + side * half_width, -_WIDTH / 2, _WIDTH / 2) for side in (-1, 1))
    return np.asarray(high - low)


def sector_effective(
    ambient: Array, wakes: Sequence[Wake], weights: Array, running: NDArray[np.bool_], slope: float
) -> Array:
    """Each wake is ±atan(1/2d) wide. The Wöhler slope acts within a sector, and the sectors are averaged linearly."""
    parts = _covered(DEGREES, 0.5)
    sigma, on = parts @ ambient / _WIDTH, parts @ running / _WIDTH
    waked, share = np.zeros((2, *sigma.shape))
    idle = np.zeros_like(share)
    for wake in wakes:
        added = wake.added[wake.middle]
        part = _covered(np.array([wake.centre]), np.degrees(np.arctan(0.5 / wake.distance))) / _WIDTH * (added > 0)
        runs = running[wake.degrees[wake.middle]]
        waked += part * runs * np.hypot(sigma, added) ** slope
        share += part
        idle += part * ~runs
    # The source lets the wakes of a row cover a sector more than once.
    scale = 1 / np.maximum(share, 1)
    free = np.maximum(on - (share - idle) * scale, 0)
    return np.asarray(((parts @ weights) * (free * sigma**slope + waked * scale) ** (1 / slope)).sum(axis=0))
