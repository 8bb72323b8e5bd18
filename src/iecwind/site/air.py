"""Temperature, humidity, pressure and the density of humid air."""

from typing import Any

import numpy as np
import pandas as pd

from iecwind.core.humidity import relative_humidity, saturation_pressure
from iecwind.core.types import Array
from iecwind.measurements.records import Records
from iecwind.measurements.sensors import nearest
from iecwind.site.series import COMPLETE, HOURS_A_YEAR, times

SCREEN_HEIGHT = 2.0
QUANTITIES = {"temperature": "°C", "humidity": "%", "pressure": "hPa", "air_density": "kg/m³"}
# The gas constants of dry air and of water vapour, J/(kg K).
_DRY_AIR = 287.05
_VAPOUR = 461.5
_GRAVITY = 9.80665  # m/s²
_LAPSE_RATE = 0.0065  # K/m
_KELVIN = 273.15
# A pressure is a spike if it is more than this many hPa from the median of the 13 records around it.
_PRESSURE_SPIKE = 20.0


def air_density(temperature: Array, pressure: Array, humidity: Array) -> Array:
    """(p − e)/(Rd T) + e/(Rv T) in kg/m³, from °C, hPa and relative humidity in percent."""
    vapour = humidity / 100 * saturation_pressure(temperature)
    return np.asarray(100 * ((pressure - vapour) / _DRY_AIR + vapour / _VAPOUR) / (temperature + _KELVIN))


def density_ratio(temperature: float, rise: float) -> float:
    """The factor on the air density for going up by ``rise`` m, with the standard atmosphere's lapse rate."""
    temperature_ratio = 1 - _LAPSE_RATE * rise / (temperature + _KELVIN)
    exponent = _GRAVITY / (_DRY_AIR * _LAPSE_RATE) - 1
    return float(temperature_ratio**exponent)


def barometer_height(records: Records, hub_height: float) -> float | None:
    """The height of the barometer that is nearest to the hub; that of a screen if it is not stated."""
    barometers = nearest(records.of("pressure"), hub_height)
    return (barometers[0].height or SCREEN_HEIGHT) if barometers else None


def weather_of(records: Records, hub_height: float, *, despike: bool) -> tuple[pd.DataFrame, int]:
    """A column for each of the quantities, and the number of pressure spikes that were left out.

    A density needs all three from one height, so the sensors are those nearest to the barometer.
    """
    height = barometer_height(records, hub_height) or SCREEN_HEIGHT
    columns = {}
    for quantity in ("temperature", "humidity", "pressure", "dew_point"):
        sensors = nearest(records.of(quantity), height)
        columns[quantity] = records.get(sensors[0]) if sensors else np.nan
    weather = pd.DataFrame(columns, index=pd.DatetimeIndex(records.time))
    dew_point = weather.pop("dew_point").to_numpy()
    if weather["humidity"].isna().all():
        humidity = relative_humidity(dew_point, weather["temperature"].to_numpy())
        weather["humidity"] = np.minimum(humidity, 100)
    spikes = 0
    if despike:
        median = weather["pressure"].rolling(13, min_periods=1, center=True).median()
        is_spike = (weather["pressure"] - median).abs() > _PRESSURE_SPIKE
        weather["pressure"] = weather["pressure"].mask(is_spike)
        spikes = int(is_spike.sum())
    return with_density(weather), spikes


def with_density(weather: pd.DataFrame) -> pd.DataFrame:
    """The weather with a column ``air_density``.

    Gaps in the humidity are filled with its mean. With no humidity at all the air is taken as dry, which makes it
    about 0.4 % too dense.
    """
    humidity = weather["humidity"].fillna(weather["humidity"].mean()).fillna(0.0)
    density = air_density(weather["temperature"].to_numpy(), weather["pressure"].to_numpy(), humidity.to_numpy())
    return weather.assign(air_density=density)


def hourly(values: "pd.Series[float]") -> "pd.Series[float]":
    """The mean of each hour that has a value."""
    return values.groupby(times(values).floor("h")).mean().dropna()


def statistics(source: str, weather: pd.DataFrame) -> list[dict[str, Any]]:
    """A row for each quantity that has values. The mean is of the hourly means; the extremes are of the records."""
    rows = []
    for quantity, unit in QUANTITIES.items():
        values = weather[quantity]
        hours = hourly(values)
        if hours.empty:
            continue
        rows.append(
            {
                "source": source,
                "quantity": quantity,
                "unit": unit,
                "years": len(hours) / HOURS_A_YEAR,
                "mean": float(hours.mean()),
                "min": float(values.min()),
                "max": float(values.max()),
            }
        )
    return rows


def cold_days(temperature: "pd.Series[float]") -> dict[str, float | None]:
    """Days a year with a minimum below −20 °C and −40 °C, over the calendar years that are covered."""
    lows = temperature.groupby(times(temperature).floor("D")).min().dropna()
    days_in_year = lows.groupby(times(lows).year).transform("size")
    lows = lows[days_in_year >= COMPLETE * 365]
    days = {}
    for limit in (20, 40):
        days[f"days_below_minus_{limit}"] = float(365.25 * (lows < -limit).mean()) if len(lows) else None
    return days
