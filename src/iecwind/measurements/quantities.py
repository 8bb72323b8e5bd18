"""The units and possible values of what a mast measures."""

import re
import warnings

import numpy as np

from iecwind.core.types import Array
from iecwind.files.units import speed_factor

# The components of a sonic anemometer.
COMPONENTS = ("u", "v", "w")

# In m/s, degrees, °C, hPa and %. Loggers' codes for a missing value (9999, -999, -1000, 99.9 m/s) all lie outside.
POSSIBLE = {
    "speed": (0.0, 98.0),
    "gust": (0.0, 98.0),
    "u": (-98.0, 98.0),
    "v": (-98.0, 98.0),
    "w": (-98.0, 98.0),
    "direction": (-180.0, 360.0),
    "temperature": (-80.0, 70.0),
    "dew_point": (-80.0, 70.0),
    "pressure": (400.0, 1100.0),
    "humidity": (0.0, 110.0),
}
# Codes for a missing value that could pass for a direction, or for a speed once it is converted to m/s.
_DIRECTION_CODES = (-99.0, -99.9, -99.99)
_SPEED_CODES = (999.0, 999.9, 9999.0, -99.0, -99.9, -99.99)


def to_si(raw: Array, quantity: str, statistic: str, unit: str) -> Array:
    """New values in the units of ``POSSIBLE``, and NaN for the impossible. ``unit`` is the column's label in words."""
    low, high = POSSIBLE[quantity]
    if quantity in ("speed", "gust", *COMPONENTS):
        values = _metres_a_second(raw, unit)
    elif statistic != "mean":
        # Of the other quantities, only the means are converted.
        if quantity == "direction":
            return np.where((raw >= 0) & (raw <= 360), raw, np.nan)
        return raw.copy()
    elif quantity == "direction":
        values = np.where(np.isin(raw, _DIRECTION_CODES), np.nan, raw)
    elif quantity in ("temperature", "dew_point"):
        values = _celsius(raw, unit)
    elif quantity == "pressure":
        values = _hectopascals(raw)
    else:
        values = _percent(raw)
    values[(values < low) | (values > high)] = np.nan
    return values % 360 if quantity == "direction" else values


def _metres_a_second(raw: Array, unit: str) -> Array:
    factor = speed_factor(unit)
    values = raw * factor
    if factor != 1:
        values[np.isin(raw, _SPEED_CODES)] = np.nan
    return values


def _celsius(raw: Array, unit: str) -> Array:
    """Fahrenheit must be stated. Kelvin is told from the size of the values."""
    if re.search(r"\b(f|degf|fahrenheit)\b", unit):
        return (raw - 32) / 1.8
    if 180 < _typical(raw) < 350:
        return raw - 273.15
    return raw.copy()


def _hectopascals(raw: Array) -> Array:
    """The unit is told from the size of the values, since no two units of pressure can be mistaken for each other."""
    typical = _typical(raw)
    if typical > 2e4:
        return raw * 0.01  # Pa
    if typical < 35:
        return raw * 33.8639  # inches of mercury
    if typical < 200:
        return raw * 10  # kPa
    return raw.copy()


def _percent(raw: Array) -> Array:
    is_fraction = _typical(raw) <= 1
    return raw * 100 if is_fraction else raw.copy()


def _typical(values: Array) -> float:
    """The median of the values that are not codes for a missing one."""
    is_code = (values == 9999) | (values < -98)
    with warnings.catch_warnings(action="ignore"):
        return float(np.nanmedian(np.where(is_code, np.nan, values)))
