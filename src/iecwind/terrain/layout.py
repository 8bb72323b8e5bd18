"""Where the turbines stand."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from iecwind.core.errors import InputError, shown, unknown
from iecwind.core.types import Array
from iecwind.files.table import Table, read_table, words
from iecwind.files.text import MEGABYTE

MAX_TURBINES = 2000
NAME_COLUMN = r"((wind )?turbine|wtg?)( (name|id|no|nr|number))?|name|id|label|position"

_WGS84_RADIUS, _WGS84_ECCENTRICITY_SQUARED = 6_378_137.0, 6.69437999014e-3
_MAX_GEOGRAPHIC_SPAN = 300_000.0


@dataclass(frozen=True, eq=False)
class Layout:
    """``x`` is east and ``y`` north, in m. A layout in degrees keeps those too."""

    names: tuple[str, ...]
    x: Array
    y: Array
    latitude: Array | None = None
    longitude: Array | None = None

    def __post_init__(self) -> None:
        if not 0 < len(self.names) <= MAX_TURBINES:
            raise InputError(f"the layout has {len(self.names):,} turbines; it must have 1 to {MAX_TURBINES:,}")
        name, count = Counter(name.casefold() for name in self.names).most_common(1)[0]
        if count > 1:
            raise InputError(f"{count} turbines are called {shown(self.names[self.index(name)])}")

    def index(self, name: str) -> int:
        """The place of a turbine in the layout. Letter case does not matter."""
        folded = [known.casefold() for known in self.names]
        if name.casefold() not in folded:
            raise unknown("turbine", name, self.names)
        return folded.index(name.casefold())

    def offsets(self, index: int) -> tuple[Array, Array]:
        """East and north from one turbine to each, m."""
        return self.x - self.x[index], self.y - self.y[index]

    def closest_pair(self) -> tuple[str, str, float]:
        """The two turbines that are nearest to each other, and their distance: infinite for a lone one."""
        distances = np.hypot(self.x - self.x[:, None], self.y - self.y[:, None])
        np.fill_diagonal(distances, np.inf)
        first, second = np.unravel_index(distances.argmin(), distances.shape)
        return self.names[first], self.names[second], float(distances[first, second])


def geographic_layout(names: Sequence[str], latitude: Array, longitude: Array) -> Layout:
    """WGS 84 positions on the plane that touches the ellipsoid in their middle."""
    phi, lam = np.radians(latitude), np.radians(longitude)
    radius = _WGS84_RADIUS / np.sqrt(1 - _WGS84_ECCENTRICITY_SQUARED * np.sin(phi) ** 2)
    up = np.array([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)])
    points = radius * up * np.array([1, 1, 1 - _WGS84_ECCENTRICITY_SQUARED])[:, None]
    points -= points.mean(axis=1, keepdims=True)
    if 2 * np.linalg.norm(points, axis=0).max() > _MAX_GEOGRAPHIC_SPAN:
        raise InputError(f"the layout spans more than {_MAX_GEOGRAPHIC_SPAN / 1000:g} km; check signs and digits")
    middle = up.mean(axis=1) / np.linalg.norm(up.mean(axis=1))
    meridian = np.arctan2(middle[1], middle[0])
    east = np.array([-np.sin(meridian), np.cos(meridian), 0.0])
    return Layout(tuple(names), east @ points, np.cross(middle, east) @ points, latitude, longitude)


def read_layout(path: Path) -> Layout:
    """A table of ``x`` and ``y`` in m, or else ``latitude`` and ``longitude``. Names default to T1, T2 and so on."""
    table = read_table(path, limit=5 * MEGABYTE, labels=NAME_COLUMN)
    label = table.find_one("name", "the name") or next(iter(table.find(NAME_COLUMN)), None)
    names = table.texts(label) if label else [f"T{number + 1}" for number in range(len(table.frame))]
    _require_one_type(table)
    latitude = table.find_one(r"lat(itude)?( .*)?", "the latitude")
    east, north = (rf"(utm )?({axis})( .*)?" for axis in ("x|east(ing)?", "y|north(ing)?"))
    if latitude and not table.find(east):
        longitude = table.need(r"(lon|long|lng|longitude)( .*)?", "the longitude", "longitude")
        degrees = table.complete(latitude, -90, 90), table.complete(longitude, -180, 360)
    else:
        columns = table.need(east, "the easting", "x"), table.need(north, "the northing", "y")
        x, y = (table.complete(name, -1e8, 1e8, _metres(table.label(name))) for name in columns)
        if len(x) > 1 and 0 < max(np.ptp(x), np.ptp(y)) < 1 and max(np.abs(x).max(), np.abs(y).max()) <= 360:
            raise table.error("x and y must be in m; if they are degrees, call them longitude and latitude")
        latitude = None
    try:
        layout = geographic_layout(names, *degrees) if latitude else Layout(tuple(names), x, y)
    except InputError as error:
        raise table.error(str(error)) from None
    first, second, distance = layout.closest_pair()
    if distance < 0.1:
        raise table.error(f"{shown(first)} and {shown(second)} stand on the same spot; remove or move one")
    return layout


def _metres(label: str) -> float:
    units = {"km": 1000.0, "ft|feet": 0.3048}
    return next((factor for unit, factor in units.items() if re.search(rf"\b({unit})\b", words(label))), 1.0)


def _require_one_type(table: Table) -> None:
    for name in table.find(r"((rotor )?diameter|hub ?height)( .*)?"):
        if table.frame[name].nunique() > 1:
            raise table.error(f"{name} differs between turbines, and iecwind models one type of turbine in a layout")
