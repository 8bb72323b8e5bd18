"""A long record of the wind near the site: MERRA-2, ERA5 or another mast."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from iecwind.core.directions import bearing
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.measurements.options import MastOptions
from iecwind.measurements.records import Records, read_records
from iecwind.measurements.sensors import Sensor, nearest
from iecwind.measurements.tower_shadow import direction_near
from iecwind.site.air import weather_of
from iecwind.site.series import averaged_wind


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
    records = read_records(paths, MastOptions(date_order=date_order))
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
