"""The turbulence that a large farm adds to the ambient wind (IEC 61400-1, annex on wake effects)."""

import numpy as np
from numpy.typing import NDArray

from iecwind.climate.distribution import DEGREES
from iecwind.core.types import Array

TURBINES_TO_EDGE = 5
CLOSE_SPACING = 3.0
_NEXT_ROW_WITHIN = 20.0


def depth_in_farm(east: Array, north: Array) -> tuple[float, NDArray[np.bool_]]:
    """The area per turbine, dr df, and for each degree whether the correction for a large farm applies.

    ``east`` and ``north`` are the offsets of the other turbines, in diameters. dr is the distance to the nearest one,
    which defines the row. df is the distance from that row to the nearest turbine that is 30° or more off it.
    The turbines between this one and the edge of the farm are those upwind in a strip of width √(dr df).
    """
    no_correction = np.inf, np.zeros(360, dtype=bool)
    distance = np.hypot(east, north)
    if not distance.size:
        return no_correction
    nearest = distance.argmin()
    within_row = distance[nearest]
    from_row = np.abs(east * north[nearest] - north * east[nearest]) / within_row
    in_other_rows = np.flatnonzero((from_row >= 0.499 * distance) & (distance < _NEXT_ROW_WITHIN))
    if not in_other_rows.size:
        return no_correction
    nearest_in_other_row = in_other_rows[distance[in_other_rows].argmin()]
    area = float(within_row * from_row[nearest_in_other_row])

    sin = np.sin(np.radians(DEGREES))[:, None]
    cos = np.cos(np.radians(DEGREES))[:, None]
    is_upwind = east * sin + north * cos > 1e-6
    in_strip = np.abs(east * cos - north * sin) < np.sqrt(area) / 2
    turbines_upwind = (is_upwind & in_strip).sum(axis=1)
    threshold = 0 if within_row < CLOSE_SPACING else TURBINES_TO_EDGE
    return area, turbines_upwind > threshold


def raised_sigma(sigma: Array, speeds: Array, ct: Array, area: float) -> Array:
    """(√(σw² + σ²) + σ)/2, with σw = 0.36 V/(1 + 0.2 √(dr df/Ct))."""
    added = 0.36 * speeds * np.sqrt(ct) / (np.sqrt(ct) + 0.2 * np.sqrt(area))
    return np.asarray((np.hypot(added, sigma) + sigma) / 2)
