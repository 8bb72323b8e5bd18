"""Arithmetic on compass directions, in degrees."""

import numpy as np
from numpy.typing import NDArray

from iecwind.core.types import Array


def sector_of(direction: Array, sectors: int) -> NDArray[np.intp]:
    """The sector [centre - width/2, centre + width/2) of each direction, from 0 at north; -1 where it is missing."""
    width = 360 / sectors
    place = np.asarray(np.floor((direction + width / 2) / width))
    missing = ~np.isfinite(place)
    place[missing] = 0
    # The remainder of integers is far quicker than that of floats.
    sector = place.astype(np.intp)
    sector %= sectors
    sector[missing] = -1
    return sector


def angle_between(a: Array | float, b: Array | float) -> Array:
    """a - b in [-180, 180)."""
    return np.asarray((np.subtract(a, b) + 180) % 360 - 180)


def circular_mean(directions: Array) -> float:
    """The direction of the mean of unit vectors, so that 350 and 10 give 0."""
    angles = np.radians(directions[~np.isnan(directions)])
    return float(bearing(np.sin(angles).sum(), np.cos(angles).sum())) if angles.size else np.nan


def bearing(east: Array, north: Array) -> Array:
    """The compass direction of a vector, in [0, 360)."""
    return np.asarray(np.round(np.degrees(np.arctan2(east, north)), 9) % 360)
