"""A long record of the wind near the site: MERRA-2, ERA5 or another mast."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from iecwind.core.directions import bearing
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.measurements.columns import Column
from iecwind.measurements.filters import apply_quality
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.clock import Clock, longer_step_notices, regular_steps, seconds
from iecwind.measurements.records import Records, read_records
from iecwind.measurements.sensors import Sensor, nearest
from iecwind.measurements.tower_shadow import direction_near
from iecwind.site import coarse, reference_faults
from iecwind.site.air import barometer_height, weather_of
from iecwind.site.series import averaged_wind

_HOUR = 3600.0


@dataclass(frozen=True, eq=False)
class Reference:
    """``wind`` has the hourly ``speed`` and ``direction`` at ``height``; ``levels`` has the speed at each height.

    If the ``step`` in seconds is more than an hour, ``wind`` has each period instead, with its length in ``hours``.
    """

    name: str
    height: float | None
    wind: pd.DataFrame
    levels: dict[float, "pd.Series[float]"]
    gust: Array | None
    weather: pd.DataFrame
    notices: list[str]
    step: float = _HOUR
    clock: Clock = field(default_factory=Clock)
    barometer_height: float | None = None
    columns: list[Column] = field(default_factory=list)

    @property
    def is_coarse(self) -> bool:
        """Whether its records are more than an hour apart."""
        return self.step > _HOUR

    @property
    def period(self) -> str:
        """The name of the time that a row of ``wind`` stands for."""
        return coarse.period_name(self.step) if self.is_coarse else "hour"

    def shifted(self, hours: int) -> "Reference":
        """The same reference with its clock put forward."""
        shift = pd.Timedelta(hours=hours)
        levels = {height: speed.shift(freq=shift) for height, speed in self.levels.items()}
        return replace(self, wind=self.wind.shift(freq=shift), levels=levels, weather=self.weather.shift(freq=shift))


def read_reference(paths: Sequence[Path], hub_height: float, options: MastOptions) -> Reference:
    """The level nearest to the hub is the one that is correlated. Wind may be speed and direction, or u and v."""
    records = read_records(paths, options)
    apply_quality(records, options)
    if records.clock.stamps_at_end:
        records.time = records.time - seconds(records.step)
    notices = records.notices + longer_step_notices(regular_steps(records.time), records.step, _HOUR)
    records.notices = [_about_reference(notice) for notice in notices]
    reference = _reference_of(paths[0], records, hub_height)
    height = barometer_height(records, hub_height)
    return replace(reference, clock=records.clock, barometer_height=height, columns=records.columns)


def _about_reference(notice: str) -> str:
    """A warning keeps its first word, by which the page puts it at the top."""
    text = notice.removeprefix("WARNING: ")
    return f"Reference: {text}" if text == notice else f"WARNING: Reference: {text}"


def _reference_of(path: Path, records: Records, hub_height: float) -> Reference:
    if not records.timed or records.step > coarse.LONGEST_STEP:
        raise InputError(f"{path}: a reference needs dates and times, at most a month apart")
    winds = _winds(records)
    if not winds:
        raise InputError(f"{path}: has no wind speed, and no u and v at one height")
    winds, join_notices = reference_faults.joined(winds)
    winds, stuck = reference_faults.without_stuck(winds)
    chosen = nearest(list(winds), hub_height)[0]
    if np.isnan(winds[chosen][0]).all():
        raise InputError(f"{path}: {chosen.name!r} has no speed that is not missing or stuck")
    records.notices += join_notices + reference_faults.warnings_about(records.time, winds, chosen, stuck[chosen])
    weather, _ = weather_of(records, hub_height, despike=False)
    if records.step > _HOUR + 1:
        return _coarse_reference(path, records, chosen, winds[chosen], weather)
    step = max(records.step, 1)
    hourly = {}
    for sensor, (speed, direction) in winds.items():
        hourly[sensor] = averaged_wind(records.time, speed, direction, step, "hour", coverage=0.8)
    levels = {sensor.height: wind["speed"] for sensor, wind in hourly.items() if sensor.height}
    return Reference(chosen.name, chosen.height, hourly[chosen], levels, _gusts(records), weather, records.notices)


def _gusts(records: Records) -> Array | None:
    """The gusts at 10 m, or at a height that is not stated."""
    gusts = [(sensor, "mean") for sensor in records.of("gust")]
    gusts += [(sensor, "gust") for sensor in records.of("speed") if "gust" in sensor.columns]
    return next((records.get(*gust) for gust in gusts if gust[0].height in (10, None)), None)


def _coarse_reference(
    path: Path, records: Records, chosen: Sensor, wind: tuple[Array, Array], weather: pd.DataFrame
) -> Reference:
    """It has no levels, gusts or weather, since their extremes would be those of smoothed means."""
    hours = records.step / _HOUR
    if abs(hours - round(hours)) > 0.01:
        raise InputError(f"{path}: its records are {hours:.3g} hours apart; above one hour, that must be whole hours")
    if chosen.quantity != "speed" and hours >= 24:
        raise InputError(
            f"{path}: over a {coarse.period_name(records.step)}, the means of u and v do not give the mean speed, "
            "since opposite winds cancel; give a column of mean speeds, or hourly u and v"
        )
    means = coarse.period_means(records.time, *wind, records.step)
    return Reference(chosen.name, chosen.height, means, {}, None, weather.iloc[:0], records.notices, records.step)


def _winds(records: Records) -> reference_faults.Winds:
    """The speed and direction of each column of speeds, and of each pair of u and v at one height.

    A column of speeds takes its direction from the nearest vane or pair, and from the vane if both are as near.
    """
    pairs = {}
    for east in records.of("u"):
        for north in records.of("v"):
            if north.height != east.height:
                continue
            u = records.get(east)
            v = records.get(north)
            pair = replace(east, columns={"mean": f"{east.name}, {north.name}"})
            pairs[pair] = np.hypot(u, v), bearing(-u, -v)
    sources = [*records.of("direction"), *pairs]
    winds = {}
    for sensor in records.of("speed"):
        source = nearest(sources, sensor.height)[0] if sources else None
        direction = pairs[source][1] if source in pairs else direction_near(records, sensor.height)
        speed = records.get(sensor)
        winds[sensor] = speed, np.where(speed <= records.calm, np.nan, direction)
    return winds | pairs
