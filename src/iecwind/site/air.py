"""Temperature, humidity, pressure and the density of humid air."""

from typing import Any

import numpy as np
import pandas as pd

from iecwind.core.humidity import relative_humidity, saturation_pressure
from iecwind.core.types import Array
from iecwind.measurements.records import Records
from iecwind.site.series import COMPLETE, times

QUANTITIES = {"temperature": "°C", "humidity": "%", "pressure": "hPa", "air_density": "kg/m³"}
_DRY_AIR, _VAPOUR, _GRAVITY, _LAPSE_RATE, _KELVIN = 287.05, 461.5, 9.80665, 0.0065, 273.15
_PRESSURE_SPIKE = 20.0


def air_density(temperature: Array, pressure: Array, humidity: Array) -> Array:
    """(p − e)/(Rd T) + e/(Rv T) in kg/m³, from °C, hPa and relative humidity in percent."""
    vapour = humidity / 100 * saturation_pressure(temperature)
    return np.asarray(100 * ((pressure - vapour) / _DRY_AIR + vapour / _VAPOUR) / (temperature + _KELVIN))


def density_ratio(temperature: float, rise: float) -> float:
    """The density ``rise`` m higher over that here, in the standard atmosphere's lapse rate."""
    return float((1 - _LAPSE_RATE * rise / (temperature + _KELVIN)) ** (_GRAVITY / (_DRY_AIR * _LAPSE_RATE) - 1))


def weather_of(records: Records, *, despike: bool) -> tuple[pd.DataFrame, int]:
    """A column for each of the quantities, and the number of pressure spikes that were left out."""
    frame = pd.DataFrame(
        {
            quantity: records.get(sensors[0]) if (sensors := records.of(quantity)) else np.nan
            for quantity in ("temperature", "humidity", "pressure", "dew_point")
        },
        index=pd.DatetimeIndex(records.time),
    )
    dew_point, temperature = frame.pop("dew_point").to_numpy(), frame["temperature"].to_numpy()
    if frame["humidity"].isna().all():
        frame["humidity"] = np.minimum(relative_humidity(dew_point, temperature), 100)
    spikes = 0
    if despike:
        odd = (frame["pressure"] - frame["pressure"].rolling(13, 1, center=True).median()).abs() > _PRESSURE_SPIKE
        frame["pressure"], spikes = frame["pressure"].mask(odd), int(odd.sum())
    return with_density(frame), spikes


def with_density(weather: pd.DataFrame) -> pd.DataFrame:
    """A gap in the humidity takes its mean. With no humidity at all the air is dry, and about 0.4 % too dense."""
    humidity = weather["humidity"].fillna(weather["humidity"].mean()).fillna(0.0)
    return weather.assign(
        air_density=air_density(*(c.to_numpy() for c in (weather["temperature"], weather["pressure"], humidity)))
    )


def hourly(values: "pd.Series[float]") -> "pd.Series[float]":
    """The mean of each hour that has a value."""
    return values.groupby(times(values).floor("h")).mean().dropna()


def statistics(source: str, weather: pd.DataFrame) -> list[dict[str, Any]]:
    """The mean of the hourly means, and the extremes of the records, of each quantity that is there."""
    return [
        {"source": source, "quantity": name, "unit": unit, "years": len(hours) / 8766, "mean": float(hours.mean())}
        | {"min": float(weather[name].min()), "max": float(weather[name].max())}
        for name, unit in QUANTITIES.items()
        if len(hours := hourly(weather[name]))
    ]


def cold_days(temperature: "pd.Series[float]") -> dict[str, float | None]:
    """Days a year with a minimum below −20 °C and −40 °C, over the calendar years that are covered."""
    lows = temperature.groupby(times(temperature).floor("D")).min().dropna()
    years = times(lows).year
    lows = lows[lows.groupby(years).transform("size") >= COMPLETE * 365]
    return {
        f"days_below_minus_{limit}": float(365.25 * (lows < -limit).mean()) if len(lows) else None for limit in (20, 40)
    }
