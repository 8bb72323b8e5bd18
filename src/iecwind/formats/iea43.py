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
    if not (stations := root.objects("measurement_location")):
        raise InputError(f"{path}: is not an IEA Task 43 data model: it has no measurement_location")
    if len(stations) != 1:
        raise InputError(f"{path}: describes {len(stations)} stations; keep the one that the data is from")
    points = [
        _point(point, _QUANTITIES[kind])
        for point in stations[0].objects("measurement_point")
        if (kind := _term(point, "measurement_type_id")) in _QUANTITIES
    ]
    return points, "dar" in _term(stations[0], "measurement_station_type_id", "mast")


def _point(point: Fields, quantity: str) -> Point:
    booms = set()
    for mounting in point.objects("mounting_arrangement"):
        if (kind := _term(mounting, "mounting_type_id", "side")) not in _MOUNTINGS:
            raise mounting.error("mounting_type_id", f"is {shown(kind)}; it must be one of {', '.join(_MOUNTINGS)}")
        if kind == "side" and (bearing := mounting.number("boom_orientation_deg", -360, 720)) is not None:
            booms.add(bearing % 360)
    columns = {
        column.text("column_name"): _STATISTICS[statistic]
        for config in point.objects("logger_measurement_config")
        for column in config.objects("column_name")
        if (statistic := _term(column, "statistic_type_id")) in _STATISTICS and not _is_ignored(column)
    }
    # A boom that was moved has no one shadow sector.
    boom = booms.pop() if len(booms) == 1 else None
    if (height := point.number("height_m", 0, 10_000)) and height < 0.001:
        raise point.error("height_m", f"is {height:g}; it must be in m")
    return Point(point.text("name"), quantity, height, boom, columns)


def _term(fields: Fields, key: str, default: str | None = None) -> str:
    """One of the model's fixed words, however it was typed."""
    return default if default and fields.get(key) is None else "_".join(fields.text(key).lower().split())


def _is_ignored(column: Fields) -> bool:
    if (word := str(column.get("is_ignored") or False).lower()) not in ("true", "1", "false"):
        raise column.error("is_ignored", "must be true or false")
    return word != "false"
