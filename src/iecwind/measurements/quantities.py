"""The units and possible values of what a mast measures."""

import re
import warnings

import numpy as np

from iecwind.core.types import Array
from iecwind.files.units import speed_factor

# Loggers' codes for a missing value (9999, -999, -1000, 99.9 m/s) all lie outside these. m/s, degrees, °C, hPa and %.
POSSIBLE = {
    **dict.fromkeys(("speed", "gust"), (0.0, 98.0)),
    **dict.fromkeys("uvw", (-98.0, 98.0)),
    "direction": (-180.0, 360.0),
    **dict.fromkeys(("temperature", "dew_point"), (-80.0, 70.0)),
    "pressure": (400.0, 1100.0),
    "humidity": (0.0, 110.0),
}
_CODES = (99.0, 999.0, 999.9, 9999.0, -99.0, -99.9, -99.99)


def to_si(raw: Array, quantity: str, statistic: str, unit: str) -> Array:
    """Values in the units of ``POSSIBLE``, and NaN for the impossible. ``unit`` is the column's label in words."""
    low, high = POSSIBLE[quantity]
    if quantity in ("speed", "gust", *"uvw"):
        values = raw * (factor := speed_factor(unit))
        if factor != 1:
            values[np.isin(raw, _CODES[1:])] = np.nan
    elif statistic != "mean":
        return raw.copy() if quantity != "direction" else np.where((raw >= 0) & (raw <= 360), raw, np.nan)
    elif quantity == "direction":
        values = np.where(np.isin(raw, _CODES[4:]), np.nan, raw)
    elif quantity in ("temperature", "dew_point"):
        fahrenheit = re.search(r"\b(f|degf|fahrenheit)\b", unit)
        values = (raw - 32) / 1.8 if fahrenheit else raw - 273.15 if 180 < _typical(raw) < 350 else raw.copy()
    elif quantity == "pressure":
        # Pa, kPa and inches of mercury cannot be mistaken for hPa or for each other.
        typical = _typical(raw)
        values = raw * (0.01 if typical > 2e4 else 33.8639 if typical < 35 else 10 if typical < 200 else 1)
    else:
        values = raw * (100 if _typical(raw) <= 1 else 1)
    values[(values < low) | (values > high)] = np.nan
    return values % 360 if quantity == "direction" else values


def _typical(values: Array) -> float:
    with warnings.catch_warnings(action="ignore"):
        return float(np.nanmedian(np.where(np.isin(values, _CODES[3:]) | (values < -98), np.nan, values)))
