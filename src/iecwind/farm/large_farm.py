"""The turbulence that a large farm adds to the ambient wind (IEC 61400-1, annex on wake effects)."""

import numpy as np
from numpy.typing import NDArray

from iecwind.climate.distribution import DEGREES
from iecwind.core.types import Array

TURBINES_TO_EDGE = 5
CLOSE_SPACING = 3.0
_NEXT_ROW_WITHIN = 20.0


def depth_in_farm(east: Array, north: Array) -> tuple[float, NDArray[np.bool_]]:
    """The area per turbine dr df, and for each degree whether the correction applies, from the others' offsets in D.

    dr is the distance to the nearest turbine, and df that from the line through the two to the nearest turbine that is
    30° or more off it. Those upwind in a strip of width √(dr df) are the turbines between this one and the edge.
    """
    distance, nowhere = np.hypot(east, north), (np.inf, np.zeros(360, dtype=bool))
    if not distance.size:
        return nowhere
    within_row = distance[nearest := distance.argmin()]
    aside = np.abs(east * north[nearest] - north * east[nearest]) / within_row
    others = np.flatnonzero((aside >= 0.499 * distance) & (distance < _NEXT_ROW_WITHIN))
    if not others.size:
        return nowhere
    area = float(within_row * aside[others[distance[others].argmin()]])
    sin, cos = np.sin(np.radians(DEGREES))[:, None], np.cos(np.radians(DEGREES))[:, None]
    upwind = ((east * sin + north * cos > 1e-6) & (np.abs(east * cos - north * sin) < np.sqrt(area) / 2)).sum(axis=1)
    return area, upwind > (0 if within_row < CLOSE_SPACING else TURBINES_TO_EDGE)


def raised_sigma(sigma: Array, speeds: Array, ct: Array, area: float) -> Array:
    """(√(σw² + σ²) + σ)/2, with σw = 0.36 V/(1 + 0.2 √(dr df/Ct))."""
    added = 0.36 * speeds * np.sqrt(ct) / (np.sqrt(ct) + 0.2 * np.sqrt(area))
    return np.asarray((np.hypot(added, sigma) + sigma) / 2)
