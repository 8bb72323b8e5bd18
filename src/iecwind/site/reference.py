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
from iecwind.measurements.records import read_records
from iecwind.measurements.sensors import Sensor, nearest, sensors_by_name
from iecwind.measurements.tower_shadow import direction_near
from iecwind.site.air import weather_of
from iecwind.site.series import averaged_wind

# Names of the reanalyses that a mast's columns do not have. None is a column that would be mistaken for another.
_NAMES = {
    "gust": r"i?10fg|fg10|.*gusts?.*10 ?m.*|10 ?m.*gust.*",
    "dew_point": r"d2m|2d|t2mdew|.*dew.*",
    None: r".*(msl|slp|sea.?level|skin|soil|surface.temp).*|ts",
}


@dataclass(frozen=True, eq=False)
class Reference:
    """Hourly. ``wind`` has ``speed`` and ``direction`` at ``height``; ``levels`` has the speed at each height."""

    name: str
    height: float | None
    wind: pd.DataFrame
    levels: dict[float, "pd.Series[float]"]
    gust: Array | None
    weather: pd.DataFrame
    notices: list[str]

    def shifted(self, hours: int) -> "Reference":
        """The same with its clock put forward."""
        shift = pd.Timedelta(hours=hours)
        levels = {height: speed.shift(freq=shift) for height, speed in self.levels.items()}
        return replace(self, wind=self.wind.shift(freq=shift), levels=levels, weather=self.weather.shift(freq=shift))


def read_reference(paths: Sequence[Path], hub_height: float, date_order: str | None) -> Reference:
    """The level nearest to the hub is the one that is correlated. Wind may be speed and direction, or u and v."""
    records = read_records(paths, MastOptions(date_order=date_order), _find_sensors)
    if not records.timed or records.step > 3601:
        raise InputError(f"{paths[0]}: a reference needs dates and times, at most an hour apart")
    winds = {sensor: (records.get(sensor), direction_near(records, sensor.height)) for sensor in records.of("speed")}
    for east in records.of("u"):
        for north in (sensor for sensor in records.of("v") if sensor.height == east.height):
            u, v = records.get(east), records.get(north)
            winds[replace(east, columns={"mean": f"{east.name}, {north.name}"})] = np.hypot(u, v), bearing(-u, -v)
    if not winds:
        raise InputError(f"{paths[0]}: has no wind speed, and no u and v at one height")
    hourly = {
        sensor: averaged_wind(records.time, *wind, max(records.step, 1), "hour", 0.8) for sensor, wind in winds.items()
    }
    chosen = nearest(list(winds), hub_height)[0]
    levels = {sensor.height: wind["speed"] for sensor, wind in hourly.items() if sensor.height}
    gust = next((records.get(sensor) for sensor in records.of("gust")), None)
    weather, _ = weather_of(records, despike=False)
    return Reference(chosen.name, chosen.height, hourly[chosen], levels, gust, weather, records.notices)


def _find_sensors(details: Mapping[str, str]) -> list[Sensor]:
    special, others = [], {}
    for name, detail in details.items():
        kinds = [quantity for quantity, pattern in _NAMES.items() if re.fullmatch(pattern, name.lower())]
        component = re.fullmatch(r"(\d+)m?.([uv]).component.of.wind.*", name.lower())
        if component:
            special.append(Sensor(component[2], float(component[1]), None, {"mean": name}))
        elif not kinds:
            others[name] = detail
        elif kinds[0]:
            special.append(Sensor(kinds[0], None, None, {"mean": name}))
    return special + sensors_by_name(others)
