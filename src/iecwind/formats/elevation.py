"""An elevation map, whatever file it came from."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iecwind.core.errors import InputError
from iecwind.core.types import Array

MAX_CELLS = 40_000_000
METRES = {"m": 1.0, "ft": 0.3048}
# Nodes this near to a point, in cells, count as lying on it.
_ROUNDING = 1e-6


@dataclass(frozen=True, eq=False)
class ElevationMap:
    """Nodes in rows and columns. The node of ``column`` and ``row`` lies at ``origin + steps @ (column, row)``.

    ``window`` reads some rows and columns, with NaN for a blank. ``crs`` and ``unit``, a key of ``METRES``,
    are None if the file does not state them.
    """

    path: Path
    shape: tuple[int, int]
    origin: Array
    steps: Array
    window: Callable[[slice, slice], NDArray[np.floating[Any]]]
    crs: str | None = None
    unit: str | None = None
    notices: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if min(self.shape) < 2:
            raise InputError(f"{self.path}: a map needs at least 2 rows and 2 columns")
        numbers = np.abs([*self.origin, *self.steps.flat])
        if not (numbers < 1e9).all() or not 1e-18 < abs(np.linalg.det(self.steps)) < math.inf:
            raise InputError(f"{self.path}: its coordinates are not those of a map; the header may be damaged")

    @property
    def bounds(self) -> tuple[Array, Array]:
        """The least and the greatest x and y of the nodes."""
        rows, columns = (count - 1 for count in self.shape)
        corners = np.array([[0, 0], [columns, 0], [0, rows], [columns, rows]]) @ self.steps.T + self.origin
        return corners.min(axis=0), corners.max(axis=0)

    def covers(self, points: Array) -> NDArray[np.bool_]:
        """Whether each point, a row of x and y, lies within the outermost nodes."""
        return self._within(self._index(points))

    def values(self, points: Array) -> Array:
        """Bilinear interpolation between the nodes; NaN off the map and wherever a blank would take part."""
        result = np.full(len(points), np.nan)
        index = self._index(points)
        inside = self._within(index)
        if not inside.any():
            return result
        across, down = index[0][inside], index[1][inside]
        column = np.minimum(across.astype(np.intp), self.shape[1] - 2)
        row = np.minimum(down.astype(np.intp), self.shape[0] - 2)
        across, down = across - column, down - row
        left, top, right, bottom = int(column.min()), int(row.min()), int(column.max()) + 2, int(row.max()) + 2
        count = (right - left) * (bottom - top)
        if count > MAX_CELLS:
            raise InputError(
                f"{self.path}: one plane spans {count:,} cells, above the limit of {MAX_CELLS:,}; "
                "resample the map to cells of 5 or 10 m"
            )
        nodes, width = self.window(slice(top, bottom), slice(left, right)).ravel(), right - left
        first = (row - top) * width + column - left
        total = np.zeros(len(first))
        for i, j in np.ndindex(2, 2):
            weight = (down if i else 1 - down) * (across if j else 1 - across)
            total += np.where(weight > 0, weight * nodes[first + (i * width + j)], 0)
        result[inside] = total
        return result

    def _index(self, points: Array) -> Array:
        """The points' columns and rows, with fractions."""
        index = np.linalg.inv(self.steps) @ (points - self.origin).T
        nearest = np.rint(index)
        return np.where(np.abs(index - nearest) < _ROUNDING, nearest, index)

    def _within(self, index: Array) -> NDArray[np.bool_]:
        column, row = index
        return np.asarray((column >= 0) & (column <= self.shape[1] - 1) & (row >= 0) & (row <= self.shape[0] - 1))
