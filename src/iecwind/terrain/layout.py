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

_LATITUDE = r"lat(itude)?( .*)?"
_LONGITUDE = r"(lon|long|lng|longitude)( .*)?"
_EASTING = r"(utm )?(x|east(ing)?)( .*)?"
_NORTHING = r"(utm )?(y|north(ing)?)( .*)?"

_WGS84_RADIUS = 6_378_137.0
_WGS84_ECCENTRICITY_SQUARED = 6.69437999014e-3
_MAX_GEOGRAPHIC_SPAN = 300_000.0


@dataclass(frozen=True, eq=False)
class Layout:
    """``x`` is east and ``y`` north, in m. A layout that was given in degrees also keeps its degrees."""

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
        """How far each turbine lies to the east and to the north of the one at ``index``, m."""
        return self.x - self.x[index], self.y - self.y[index]

    def closest_pair(self) -> tuple[str, str, float]:
        """The two turbines that are nearest to each other, and their distance, which is infinite for a lone turbine."""
        distances = np.hypot(self.x - self.x[:, None], self.y - self.y[:, None])
        np.fill_diagonal(distances, np.inf)
        first, second = np.unravel_index(distances.argmin(), distances.shape)
        return self.names[first], self.names[second], float(distances[first, second])


def geographic_layout(names: Sequence[str], latitude: Array, longitude: Array) -> Layout:
    """Project WGS 84 positions on to the plane that touches the ellipsoid in their middle."""
    phi = np.radians(latitude)
    lam = np.radians(longitude)
    # Vectors are Earth-centred, with a column for each turbine.
    up = np.array([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)])
    normal_radius = _WGS84_RADIUS / np.sqrt(1 - _WGS84_ECCENTRICITY_SQUARED * np.sin(phi) ** 2)
    points = normal_radius * up
    points[2] *= 1 - _WGS84_ECCENTRICITY_SQUARED
    points -= points.mean(axis=1, keepdims=True)
    span = 2 * np.linalg.norm(points, axis=0).max()
    if span > _MAX_GEOGRAPHIC_SPAN:
        raise InputError(f"the layout spans more than {_MAX_GEOGRAPHIC_SPAN / 1000:g} km; check signs and digits")

    mean_up = up.mean(axis=1)
    vertical = mean_up / np.linalg.norm(mean_up)
    meridian = np.arctan2(vertical[1], vertical[0])
    east = np.array([-np.sin(meridian), np.cos(meridian), 0.0])
    north = np.cross(vertical, east)
    return Layout(tuple(names), east @ points, north @ points, latitude, longitude)


def read_layout(path: Path) -> Layout:
    """A table of ``x`` and ``y`` in m, or else ``latitude`` and ``longitude``. Names default to T1, T2 and so on."""
    table = read_table(path, limit=5 * MEGABYTE, labels=NAME_COLUMN)
    names = _names(table)
    _require_one_type(table)
    latitude_column = table.find_one(_LATITUDE, "the latitude")
    if latitude_column and not table.find(_EASTING):
        layout = _layout_in_degrees(table, names, latitude_column)
    else:
        layout = _layout_in_metres(table, names)
    first, second, distance = layout.closest_pair()
    if distance < 0.1:
        raise table.error(f"{shown(first)} and {shown(second)} stand on the same spot; remove or move one")
    return layout


def _names(table: Table) -> list[str]:
    """The column called ``name``, or else the first that has another usual heading for names."""
    column = table.find_one("name", "the name")
    if column:
        return table.texts(column)
    other_columns = table.find(NAME_COLUMN)
    if other_columns:
        return table.texts(other_columns[0])
    return [f"T{number + 1}" for number in range(len(table.frame))]


def _layout_in_degrees(table: Table, names: list[str], latitude_column: str) -> Layout:
    longitude_column = table.need(_LONGITUDE, "the longitude", "longitude")
    latitude = table.complete(latitude_column, -90, 90)
    longitude = table.complete(longitude_column, -180, 360)
    try:
        return geographic_layout(names, latitude, longitude)
    except InputError as error:
        raise table.error(str(error)) from None


def _layout_in_metres(table: Table, names: list[str]) -> Layout:
    x_column = table.need(_EASTING, "the easting", "x")
    y_column = table.need(_NORTHING, "the northing", "y")
    x = _in_metres(table, x_column)
    y = _in_metres(table, y_column)
    if _look_like_degrees(x, y):
        raise table.error("x and y must be in m; if they are degrees, call them longitude and latitude")
    try:
        return Layout(tuple(names), x, y)
    except InputError as error:
        raise table.error(str(error)) from None


def _in_metres(table: Table, column: str) -> Array:
    """A column of coordinates, converted from km or feet if its heading says so."""
    label = words(table.label(column))
    if re.search(r"\bkm\b", label):
        factor = 1000.0
    elif re.search(r"\b(ft|feet)\b", label):
        factor = 0.3048
    else:
        factor = 1.0
    return table.complete(column, -1e8, 1e8, factor)


def _look_like_degrees(x: Array, y: Array) -> bool:
    if len(x) < 2:
        return False
    extent = max(np.ptp(x), np.ptp(y))
    largest = max(np.abs(x).max(), np.abs(y).max())
    return bool(0 < extent < 1 and largest <= 360)


def _require_one_type(table: Table) -> None:
    for name in table.find(r"((rotor )?diameter|hub ?height)( .*)?"):
        if table.frame[name].nunique() > 1:
            raise table.error(f"{name} differs between turbines, and iecwind models one type of turbine in a layout")
