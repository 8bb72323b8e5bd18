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
    low = np.clip(offset - half_width, -_WIDTH / 2, _WIDTH / 2)
    high = np.clip(offset + half_width, -_WIDTH / 2, _WIDTH / 2)
    return np.asarray(high - low)


def sector_effective(
    ambient: Array, wakes: Sequence[Wake], weights: Array, running: NDArray[np.bool_], slope: float
) -> Array:
    """Each wake is ±atan(1/2d) wide. The Wöhler slope acts within a sector, and the sectors are averaged linearly."""
    degree_in_sector = _covered(DEGREES, 0.5)
    sigma = degree_in_sector @ ambient / _WIDTH
    running_share = degree_in_sector @ running / _WIDTH
    # By sector and speed: Σ share σ^m over the wakes, the share in wakes, and the part of that with the turbine off.
    waked_sum = np.zeros_like(sigma)
    waked_share = np.zeros_like(sigma)
    stopped_share = np.zeros_like(sigma)
    for wake in wakes:
        added = wake.added[wake.middle]
        half_width = np.degrees(np.arctan(0.5 / wake.distance))
        share = np.where(added > 0, _covered(np.array([wake.centre]), half_width) / _WIDTH, 0.0)
        runs = running[wake.degrees[wake.middle]]
        waked_sum += share * runs * np.hypot(sigma, added) ** slope
        waked_share += share
        stopped_share += share * ~runs
    # In One Energy's equations the wakes of a row can cover a sector more than once. Here they are scaled to fit.
    scale = 1 / np.maximum(waked_share, 1)
    free_share = np.maximum(running_share - (waked_share - stopped_share) * scale, 0)
    effective = (free_share * sigma**slope + waked_sum * scale) ** (1 / slope)
    sector_weights = degree_in_sector @ weights
    return np.asarray((sector_weights * effective).sum(axis=0))
