"""Things that disturb the wind at a power-curve test, and the table that lists them."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from iecwind.core.types import Array
from iecwind.files.text import MEGABYTE
from iecwind.formats.elevation import METRES
from iecwind.terrain.ground import Terrain

_X = r"(x|easting)( .*)?"
_Y = r"(y|northing)( .*)?"
_LONGITUDE = r"(lon|long|longitude)( .*)?"
_LATITUDE = r"(lat|latitude)( .*)?"


@dataclass(frozen=True, eq=False)
class Obstacle:
    """A turbine, or something that acts as one of ``diameter`` m, at a point in the map's coordinates."""

    name: str
    point: Array
    diameter: float


def read_obstacles(path: Path, terrain: Terrain) -> list[Obstacle]:
    """A table of the map's x and y, or longitude and latitude, with height and width, and perhaps names.

    The equivalent diameter is 2 h w / (h + w).
    """
    from iecwind.files.table import read_table, words

    table = read_table(path, limit=MEGABYTE)

    def size(name: str) -> Array:
        column = table.need(rf"{name}( .*)?", f"the {name}", name)
        in_feet = re.search(r"\b(ft|feet)\b", words(table.label(column)))
        return table.complete(column, 0.01, 10_000, METRES["ft" if in_feet else "m"])

    def coordinate(pattern: str, name: str, limit: float) -> Array:
        return table.complete(table.need(pattern, name, name), -limit, limit)

    if table.find(_LONGITUDE) and not table.find(_X):
        longitude = coordinate(_LONGITUDE, "longitude", 360)
        latitude = coordinate(_LATITUDE, "latitude", 90)
        points = terrain.coordinates.from_degrees(longitude, latitude)
    else:
        points = np.column_stack([coordinate(_X, "x", 1e9), coordinate(_Y, "y", 1e9)])
    # Coordinates of another system would make an obstacle too distant to count, and nobody would notice.
    table.require(terrain.elevation.covers(points), lambda _: "the obstacle is off the map; check its coordinates")
    height = size("height")
    width = size("width")
    diameters = 2 * height * width / (height + width)
    label = table.find_one(r"name|id|label|obstacle", "the name")
    names = table.frame[label].fillna("") if label else [""] * len(points)
    is_sum = np.array([words(str(name)) in ("total", "sum", "average", "mean") for name in names])
    table.require(~is_sum, lambda _: "this row sums up the others and is no obstacle; remove it")
    obstacles = []
    for row, name in enumerate(names):
        given_name = str(name).strip()
        obstacles.append(Obstacle(given_name or f"obstacle {row + 1}", points[row], float(diameters[row])))
    return obstacles
