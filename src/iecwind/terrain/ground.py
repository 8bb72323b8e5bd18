"""The ground around a point of a map, in metres."""

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iecwind.core.errors import InputError, require_choice
from iecwind.core.types import Array
from iecwind.formats.elevation import METRES, ElevationMap
from iecwind.formats.geotiff import SIGNATURES, open_geotiff
from iecwind.formats.surfer import read_surfer
from iecwind.terrain.coordinates import Coordinates, coordinates_of

# No land lies outside these, so that a code such as -9999 is a blank even where the file does not declare it.
LOWEST = -500.0
HIGHEST = 9000.0
# In feet this code for a blank lies within those limits, so it is looked for as well.
_CODE = -999


@dataclass(frozen=True, eq=False)
class Ground:
    """The surroundings of ``point``. An offset is a row of metres to the east and to the north of it."""

    elevation: ElevationMap
    name: str
    point: Array
    axes: Array

    @property
    def spacing(self) -> Array:
        """The distances between the map's nodes along a row and along a column, m."""
        return np.asarray(np.hypot(*np.linalg.solve(self.axes, self.elevation.steps)))

    @property
    def base(self) -> float:
        """The elevation of the point itself, m."""
        return float(self.heights(np.zeros((1, 2)))[0])

    def offsets(self, points: Array) -> Array:
        """The offsets of points that are in the map's coordinates."""
        return np.asarray((points - self.point) @ np.linalg.inv(self.axes).T)

    def survey(self, offsets: Array) -> Array:
        """Elevations in m, with NaN where the map has none."""
        return self.elevation.values(self.point + offsets @ self.axes.T)

    def heights(self, offsets: Array) -> Array:
        """Elevations in m. The map must have all of them."""
        heights = self.survey(offsets)
        missing = np.isnan(heights)
        if not missing.any():
            return heights
        distance = np.where(missing, np.hypot(*offsets.T), np.inf)
        offset = offsets[np.argmin(distance)]
        point = self.point + self.axes @ offset
        fault = "has blank cells" if self.elevation.covers(point[None])[0] else "is too small: it ends"
        where = f"at {self.name}"
        if distance.min() > 0:
            direction = np.degrees(np.arctan2(*offset)) % 360
            where = f"about {distance.min():.0f} m from {self.name}, towards {direction:.0f}°"
        raise InputError(f"{self.elevation.path}: {fault} {where} (x {point[0]:.8g}, y {point[1]:.8g})")

    def require_spacing(self, most: float, reason: str) -> None:
        """Refuse a map that cannot show the smallest plane."""
        spacing = self.spacing.max()
        if spacing > most * 1.001:
            raise InputError(
                f"{self.elevation.path}: is too coarse: its cells are {spacing:.4g} m, "
                f"and must be at most {most:.4g} m ({reason})"
            )


@dataclass(frozen=True, eq=False)
class Terrain:
    """A map with elevations in metres, and its coordinate system. ``unit`` is that of the file's elevations."""

    elevation: ElevationMap
    coordinates: Coordinates
    unit: str

    def around(self, name: str, point: Array) -> Ground:
        """The ground around a point in the map's coordinates."""
        if not self.elevation.covers(point[None])[0]:
            low, high = self.elevation.bounds
            order = " (x is the longitude)" if self.coordinates.unit is None else ""
            raise InputError(
                f"{self.elevation.path}: {name} at x {point[0]:.8g}, y {point[1]:.8g} is off the map, which has "
                f"x from {low[0]:.8g} to {high[0]:.8g} and y from {low[1]:.8g} to {high[1]:.8g}{order}"
            )
        axes = self.coordinates.axes(point)
        if not abs(np.linalg.det(axes)) > 0:
            raise InputError(f"{self.elevation.path}: its coordinate system does not hold at {name}")
        return Ground(self.elevation, name, point, axes)


@contextlib.contextmanager
def open_terrain(path: Path, *, epsg: int | None = None, elevation_unit: str | None = None) -> Iterator[Terrain]:
    """A GeoTIFF or a Surfer grid, told apart by content.

    ``epsg`` and ``elevation_unit`` are for a file that does not state them.
    """
    if not path.is_file():
        raise InputError(f"{path}: {'is not a plain file' if path.exists() else 'no such file'}")
    with path.open("rb") as file:
        is_tiff = file.read(4) in SIGNATURES
    opened = open_geotiff(path) if is_tiff else contextlib.nullcontext(read_surfer(path))
    with opened as elevation:
        coordinates = coordinates_of(elevation, epsg)
        unit = _unit(elevation, coordinates, elevation_unit)

        def in_metres(rows: slice, columns: slice) -> NDArray[np.floating[Any]]:
            raw = elevation.window(rows, columns)
            with np.errstate(invalid="ignore"):
                values = raw * METRES[unit]
            return np.where((values >= LOWEST) & (values <= HIGHEST) & (raw != _CODE), values, np.nan)

        yield Terrain(replace(elevation, window=in_metres, unit="m"), coordinates, unit)


def _unit(elevation: ElevationMap, coordinates: Coordinates, given: str | None) -> str:
    if given is not None:
        require_choice("--elevation-unit", given, METRES)
        if elevation.unit not in (None, given):
            raise InputError(f"{elevation.path}: states elevations in {elevation.unit}; leave out --elevation-unit")
    unit = given or elevation.unit
    if unit:
        return unit
    if coordinates.unit not in (None, 1):
        raise InputError(
            f"{elevation.path}: x and y are not in metres and the elevations have no unit; "
            "give --elevation-unit m or ft"
        )
    return "m"
