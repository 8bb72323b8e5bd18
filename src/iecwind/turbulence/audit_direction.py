"""Which way round a box of no known model is. In sheared wind u and w are opposed, and the upper point leads."""

import math

import numpy as np

from iecwind.core.box import BoxGrid
from iecwind.core.types import Array

_CLEAR = 4.5
# The waves that show a lead best have k1 times the distance between the rows in this range.
_WAVES = (0.1, 1.0)
_FEWEST_WAVES = 8


def uw_correlation(patch: Array) -> float:
    """That of the series [time, z, y, component], over all their nodes. It is 0 if u or w is constant."""
    fluctuations = patch - patch.mean(axis=0)
    u = fluctuations[..., 0]
    w = fluctuations[..., 2]
    scale = math.sqrt((u**2).mean() * (w**2).mean())
    return float((u * w).mean() / scale) if scale > 1e-12 else 0.0


def upper_lead(patch: Array, grid: BoxGrid) -> float | None:
    """The degrees by which v at a node leads v at the one below, or None if chance could give as much."""
    v = patch[..., 1] - patch[..., 1].mean(axis=0)
    waves = 2 * np.pi * np.fft.rfftfreq(grid.steps, grid.dt) / grid.hub_speed * grid.dz
    values = np.fft.rfft(v, axis=0)[(waves > _WAVES[0]) & (waves < _WAVES[1])]
    if len(values) < _FEWEST_WAVES:
        return None
    power = np.maximum((np.abs(values) ** 2).mean(axis=(1, 2)), 1e-30)
    coherence = (values[:, 1:] * values[:, :-1].conj()).mean(axis=(1, 2)) / power
    mean = coherence.mean()
    error = coherence.imag.std(ddof=1) / math.sqrt(len(coherence))
    if abs(mean.imag) <= max(_CLEAR * error, 0.01) or abs(mean) < 0.2:
        return None
    return math.degrees(math.atan2(mean.imag, mean.real))
