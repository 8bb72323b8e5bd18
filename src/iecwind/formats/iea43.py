"""The WRA data model of IEA Wind Task 43: which column of a station's file is which sensor."""

from dataclasses import dataclass
from pathlib import Path

from iecwind.core.errors import InputError, shown
from iecwind.files.json_fields import Fields
from iecwind.files.text import MEGABYTE, read_json

MAX_BYTES = 20 * MEGABYTE

_QUANTITIES = {
    "wind_speed": "speed",
    "wind_direction": "direction",
    "air_temperature": "temperature",
    "temperature": "temperature",
    "air_pressure": "pressure",
    "pressure": "pressure",
    "relative_humidity": "humidity",
}
_STATISTICS = {"avg": "mean", "sd": "std", "max": "max", "min": "min", "gust": "gust"}
_MOUNTINGS = ("side", "top", "goal_post")


@dataclass(frozen=True)
class Point:
    """A measurement point. ``columns`` maps a column's name to its statistic; ``boom`` is a bearing."""

    name: str
    quantity: str
    height: float | None
    boom: float | None
    columns: dict[str, str]


def read_data_model(path: Path) -> tuple[list[Point], bool]:
    """The points that iecwind can use, and whether the station is a lidar or sodar."""
    root = Fields(path, read_json(path, MAX_BYTES))
    stations = root.objects("measurement_location")
    if not stations:
        raise InputError(f"{path}: is not an IEA Task 43 data model: it has no measurement_location")
    if len(stations) != 1:
        raise InputError(f"{path}: describes {len(stations)} stations; keep the one that the data is from")
    station = stations[0]
    points = []
    for point in station.objects("measurement_point"):
        kind = _term(point, "measurement_type_id")
        if kind in _QUANTITIES:
            points.append(_point(point, _QUANTITIES[kind]))
    station_type = _term(station, "measurement_station_type_id", "mast")
    is_lidar_or_sodar = "dar" in station_type
    return points, is_lidar_or_sodar


def _point(point: Fields, quantity: str) -> Point:
    boom = _boom(point)
    columns = _columns(point)
    height = point.number("height_m", 0, 10_000)
    if height is not None and 0 < height < 0.001:
        raise point.error("height_m", f"is {height:g}; it must be in m")
    return Point(point.text("name"), quantity, height, boom, columns)


def _boom(point: Fields) -> float | None:
    """The bearing of a side-mounted boom. None if it was moved, since it then has no one shadow sector."""
    bearings = set()
    for mounting in point.objects("mounting_arrangement"):
        kind = _term(mounting, "mounting_type_id", "side")
        if kind not in _MOUNTINGS:
            raise mounting.error("mounting_type_id", f"is {shown(kind)}; it must be one of {', '.join(_MOUNTINGS)}")
        if kind == "side":
            bearing = mounting.number("boom_orientation_deg", -360, 720)
            if bearing is not None:
                bearings.add(bearing % 360)
    return bearings.pop() if len(bearings) == 1 else None


def _columns(point: Fields) -> dict[str, str]:
    """The statistic of each column that is not marked as ignored."""
    columns = {}
    for config in point.objects("logger_measurement_config"):
        for column in config.objects("column_name"):
            statistic = _term(column, "statistic_type_id")
            if statistic in _STATISTICS and not _is_ignored(column):
                columns[column.text("column_name")] = _STATISTICS[statistic]
    return columns


def _term(fields: Fields, key: str, default: str | None = None) -> str:
    """One of the model's fixed words, however it was typed: ``Wind Speed`` becomes ``wind_speed``."""
    if default and fields.get(key) is None:
        return default
    return "_".join(fields.text(key).lower().split())


def _is_ignored(column: Fields) -> bool:
    value = column.get("is_ignored")
    if not value:
        return False
    word = str(value).lower()
    if word not in ("true", "1", "false"):
        raise column.error("is_ignored", "must be true or false")
    return word != "false"
