"""A long record of the wind near the site: MERRA-2, ERA5 or another mast."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from iecwind.core.directions import bearing
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.measurements.options import MastOptions
from iecwind.measurements.records import Records, read_records
from iecwind.measurements.sensors import Sensor, nearest, sensors_by_name
from iecwind.measurements.tower_shadow import direction_near
from iecwind.site.air import weather_of
from iecwind.site.series import averaged_wind

# Column names that reanalyses have and masts do not.
_GUST = r"i?10fg|fg10|.*gusts?.*10 ?m.*|10 ?m.*gust.*"
_DEW_POINT = r"d2m|2d|t2mdew|.*dew.*"
_COMPONENT = r"(?P<height>\d+)m?.(?P<axis>[uv]).component.of.wind.*"
# These would be mistaken for the pressure or the temperature of the air at the site.
_IGNORED = r".*(msl|slp|sea.?level|skin|soil|surface.temp).*|ts"


@dataclass(frozen=True, eq=False)
class Reference:
    """``wind`` has the hourly ``speed`` and ``direction`` at ``height``; ``levels`` has the speed at each height."""

    name: str
    height: float | None
    wind: pd.DataFrame
    levels: dict[float, "pd.Series[float]"]
    gust: Array | None
    weather: pd.DataFrame
    notices: list[str]

    def shifted(self, hours: int) -> "Reference":
        """The same reference with its clock put forward."""
        shift = pd.Timedelta(hours=hours)
        levels = {height: speed.shift(freq=shift) for height, speed in self.levels.items()}
        return replace(self, wind=self.wind.shift(freq=shift), levels=levels, weather=self.weather.shift(freq=shift))


def read_reference(paths: Sequence[Path], hub_height: float, date_order: str | None) -> Reference:
    """The level nearest to the hub is the one that is correlated. Wind may be speed and direction, or u and v."""
    records = read_records(paths, MastOptions(date_order=date_order), _find_sensors)
    if not records.timed or records.step > 3601:
        raise InputError(f"{paths[0]}: a reference needs dates and times, at most an hour apart")
    winds = _winds(records)
    if not winds:
        raise InputError(f"{paths[0]}: has no wind speed, and no u and v at one height")
    step = max(records.step, 1)
    hourly = {}
    for sensor, (speed, direction) in winds.items():
        hourly[sensor] = averaged_wind(records.time, speed, direction, step, "hour", coverage=0.8)
    chosen = nearest(list(winds), hub_height)[0]
    levels = {sensor.height: wind["speed"] for sensor, wind in hourly.items() if sensor.height}
    gust_sensors = records.of("gust")
    gust = records.get(gust_sensors[0]) if gust_sensors else None
    weather, _ = weather_of(records, despike=False)
    return Reference(chosen.name, chosen.height, hourly[chosen], levels, gust, weather, records.notices)


def _winds(records: Records) -> dict[Sensor, tuple[Array, Array]]:
    """The speed and direction of each column of speeds, and of each pair of u and v at one height."""
    winds = {}
    for sensor in records.of("speed"):
        winds[sensor] = records.get(sensor), direction_near(records, sensor.height)
    for east in records.of("u"):
        for north in records.of("v"):
            if north.height != east.height:
                continue
            u = records.get(east)
            v = records.get(north)
            pair = replace(east, columns={"mean": f"{east.name}, {north.name}"})
            winds[pair] = np.hypot(u, v), bearing(-u, -v)
    return winds


def _find_sensors(details: Mapping[str, str]) -> list[Sensor]:
    """The sensors of the columns that only reanalyses have, followed by those that are named as on a mast."""
    sensors = []
    others = {}
    for name, detail in details.items():
        lower = name.lower()
        component = re.fullmatch(_COMPONENT, lower)
        if component:
            sensors.append(Sensor(component["axis"], float(component["height"]), None, {"mean": name}))
        elif re.fullmatch(_GUST, lower):
            sensors.append(Sensor("gust", None, None, {"mean": name}))
        elif re.fullmatch(_DEW_POINT, lower):
            sensors.append(Sensor("dew_point", None, None, {"mean": name}))
        elif not re.fullmatch(_IGNORED, lower):
            others[name] = detail
    return sensors + sensors_by_name(others)
