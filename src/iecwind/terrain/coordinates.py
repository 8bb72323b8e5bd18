"""Between a map's coordinates and metres on the ground. Only a map with a coordinate system needs pyproj."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from iecwind.core.errors import InputError, missing_extra
from iecwind.core.types import Array
from iecwind.formats.elevation import ElevationMap

if TYPE_CHECKING:
    from pyproj import Transformer

_STEP = 100.0


@dataclass(frozen=True, eq=False)
class Coordinates:
    """A map's system. ``unit`` is one of its units in metres, or None if they are degrees.

    ``project`` leads from WGS 84 longitude and latitude to x and y. Without it, x is east and y north.
    """

    name: str
    unit: float | None
    centre: Array
    project: "Transformer | None" = None

    def from_metres(self, x: Array, y: Array) -> Array:
        """Points that are in the map's projection, but in metres whatever its unit."""
        if self.unit is None:
            raise InputError("the map is in degrees and the layout in metres; give the layout's latitude and longitude")
        return np.column_stack([x, y]) / self.unit

    def from_degrees(self, longitude: Array, latitude: Array) -> Array:
        """The points of WGS 84 longitudes and latitudes."""
        if self.project is None:
            raise InputError(
                "positions are in degrees and the map states no coordinate system; name it, as in --epsg 32632"
            )
        points = np.column_stack(self.project.transform(longitude, latitude))
        if not np.isfinite(points).all():
            raise InputError(f"a position lies outside the map's coordinate system, {self.name}")
        if self.unit is None:
            # A map's longitudes may run to 360.
            points[:, 0] -= 360 * np.round((points[:, 0] - self.centre[0]) / 360)
        return points

    def axes(self, point: Array) -> Array:
        """The matrix that turns metres to the east and to true north of ``point`` into steps of x and y."""
        if self.project is None:
            return np.eye(2) / (self.unit or 1)
        from pyproj import Geod

        longitude, latitude = self.project.transform(point[0], point[1], direction="INVERSE")
        azimuths = [90, 270, 0, 180]
        longitudes, latitudes, _ = Geod(ellps="WGS84").fwd([longitude] * 4, [latitude] * 4, azimuths, [_STEP] * 4)
        east, west, north, south = self.from_degrees(np.array(longitudes), np.array(latitudes))
        return np.asarray(np.column_stack([east - west, north - south]) / (2 * _STEP))


def coordinates_of(elevation: ElevationMap, epsg: int | None) -> Coordinates:
    """The system that a map states, or that of ``epsg`` if it states none, or else plain metres."""
    low, high = elevation.bounds
    centre = (low + high) / 2
    if elevation.crs is None and epsg is None:
        if np.abs([low, high]).max() <= 360 and np.abs(elevation.steps).max() < 0.05:
            raise InputError(f"{elevation.path}: seems to be in degrees; name its system, as in --epsg 4326")
        return Coordinates("metres, with y to the north", 1.0, centre)
    try:
        import pyproj
    except ImportError:
        raise missing_extra("a map with a coordinate system", "terrain") from None
    try:
        systems: list[Any] = [pyproj.CRS(given).to_2d() for given in (epsg, elevation.crs) if given is not None]
        crs = systems[0]
        if not (crs.is_geographic or crs.is_projected):
            if epsg is not None:
                raise InputError(f"--epsg {epsg} is {crs.name}, which is neither projected nor geographic")
            return Coordinates("local, with y to the north", crs.axis_info[0].unit_conversion_factor, centre)
        if not systems[-1].is_engineering and not crs.equals(systems[-1], ignore_axis_order=True):
            raise InputError(f"{elevation.path}: states {systems[-1].name}, not {crs.name}; leave out --epsg")
        project = pyproj.Transformer.from_crs(4326, crs, always_xy=True)
    except pyproj.exceptions.ProjError:
        what = f"{elevation.path}: its coordinate system" if epsg is None else f"--epsg {epsg}"
        raise InputError(f"{what} is not one that pyproj knows") from None
    unit = crs.axis_info[0].unit_conversion_factor
    if crs.is_geographic and not math.isclose(unit, math.radians(1)):
        raise InputError(f"{elevation.path}: its angles are not in degrees; project it to UTM")
    return Coordinates(crs.name, None if crs.is_geographic else unit, centre, project)
