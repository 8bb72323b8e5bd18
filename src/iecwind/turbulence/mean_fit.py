"""What the values of a box say of its mean wind, and of the way that it moves."""

import math

import numpy as np

from iecwind.core.box import Box, BoxGrid
from iecwind.core.types import Array

_BATCHES = 8
_COLUMNS = 8


def fit_flow(means: Array, grid: BoxGrid) -> tuple[float | None, float, float]:
    """The exponent of the power law that fits the means [row, component] best, and their upflow and skew in degrees.

    The rows near the ground are left out, and the exponent is None if fewer than two remain.
    """
    u, v, w = means.mean(axis=0)
    speeds = np.linalg.norm(means, axis=1)
    usable = (grid.z > 0.1 * grid.hub_height) & (speeds > 0)
    exponent = None
    if usable.sum() > 1:
        heights = np.log(grid.z[usable])
        heights -= heights.mean()
        exponent = float(heights @ np.log(speeds[usable]) / (heights @ heights))
    return exponent, math.degrees(math.atan2(w, math.hypot(u, v))), math.degrees(math.atan2(v, u))


def runs_backwards(box: Box) -> bool:
    """Whether v clearly changes at a point before it does at the one above.

    Shear tilts eddies forwards, so in the Mann model the upper point leads. No spectrum shows a box whose x is
    reversed, but this does. A model without that tilt, such as Kaimal's, gives False.
    """
    grid = box.grid
    lag = max(round(grid.dz / (grid.hub_speed * grid.dt)), 1)
    if grid.steps < _BATCHES * max(4 * lag, 16):
        return False
    v = box.velocity[:, :, :: math.ceil(grid.ny / _COLUMNS), 1]
    v = v - v.mean(axis=0, dtype=float).astype(np.float32)
    later_less_earlier = v[2 * lag :, :-1] - v[: -2 * lag, :-1]
    leads = (v[lag:-lag, 1:] * later_less_earlier).mean(axis=(1, 2), dtype=float)
    batches = np.array([batch.mean() for batch in np.array_split(leads, _BATCHES)])
    error = batches.std(ddof=1) / math.sqrt(_BATCHES)
    return bool(batches.mean() < -max(4 * error, 0.05 * v.var(dtype=float)))
