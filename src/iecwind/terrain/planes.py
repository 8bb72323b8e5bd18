"""Least-squares planes over circles, sectors and rings of ground. Directions are degrees clockwise from north."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from iecwind.core.types import Array
from iecwind.terrain.ground import Ground

# From one direction clockwise to another, which may exceed 360.
Arc = tuple[float, float]
CIRCLE: Arc = (0.0, 360.0)
MAX_RADIAL_STEPS = 250
_MIN_STEPS = 16


@dataclass(frozen=True, eq=False)
class Patch:
    """Samples of ground: their offsets in m, their heights above the tower base, and the m² that each stands for."""

    offsets: Array
    heights: Array
    areas: Array

    @property
    def steepest_line(self) -> float:
        """The greatest gradient, up or down, from the tower base to a sample of a ring."""
        return float(np.max(np.abs(self.heights) / np.hypot(*self.offsets.T)))


@dataclass(frozen=True, eq=False)
class Plane:
    """A plane's rise per metre to the east and to the north, and the vertical distances of its patch from it."""

    gradient: Array
    residuals: Array
    areas: Array

    def rise(self, direction: float | None = None) -> float:
        """The rise per metre towards a direction, or along the steepest line."""
        if direction is None:
            return math.hypot(*self.gradient)
        return float(self.gradient @ [math.sin(math.radians(direction)), math.cos(math.radians(direction))])

    def slope(self, direction: float | None = None) -> float:
        """The rise as an angle, in degrees."""
        return math.degrees(math.atan(self.rise(direction)))

    @property
    def variation(self) -> float:
        """The root mean square of the distances, m. For a free plane it is their standard deviation."""
        return math.sqrt(np.average(self.residuals**2, weights=self.areas))

    @property
    def deviation(self) -> float:
        """The greatest distance, m."""
        return float(np.abs(self.residuals).max())

    def area_beyond(self, distance: float) -> float:
        """The m² of ground that lie ``distance`` or more from the plane."""
        return float(self.areas[np.abs(self.residuals) >= distance].sum())


def sample(ground: Ground, arcs: Sequence[Arc], outer: float, inner: float = 0.0) -> Patch:
    """The ground between two radii within ``arcs``, on a polar grid with steps of half a cell."""
    step = max(ground.spacing.min() / 2, outer / MAX_RADIAL_STEPS)
    radii, widths = _simpson(inner, outer, (outer - inner) / step)
    rules = [_simpson(start, stop, (stop - start) * outer / step) for start, stop in np.radians(arcs)]
    angles, spans = np.concatenate(rules, axis=1)
    offsets = np.column_stack([np.outer(radii, np.sin(angles)).ravel(), np.outer(radii, np.cos(angles)).ravel()])
    base = ground.base
    return Patch(offsets, ground.heights(offsets) - base, np.outer(radii * widths, spans).ravel())


def fit_plane(patch: Patch, *, through_base: bool = False) -> Plane:
    """The plane that makes the integral of the squared vertical distances least."""
    offsets = patch.offsets
    heights = patch.heights
    if not through_base:
        offsets = offsets - patch.areas @ offsets / patch.areas.sum()
        heights = heights - patch.areas @ heights / patch.areas.sum()
    weighted = offsets.T * patch.areas
    gradient = np.linalg.lstsq(weighted @ offsets, weighted @ heights)[0].astype(float)
    return Plane(gradient, heights - offsets @ gradient, patch.areas)


def _simpson(start: float, stop: float, steps: float) -> tuple[Array, Array]:
    """Points and weights. Simpson's rule has points on the edges, where the greatest distances often are."""
    count = 2 * math.ceil(max(steps, _MIN_STEPS) / 2)
    weights = np.where(np.arange(count + 1) % 2, 4.0, 2.0)
    weights[[0, -1]] = 1
    return np.linspace(start, stop, count + 1), weights * (stop - start) / (3 * count)
