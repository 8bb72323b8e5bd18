"""Water vapour in air."""

import numpy as np

from iecwind.core.types import Array


def saturation_pressure(temperature: Array) -> Array:
    """Over water, in hPa from °C (Bolton, 1980)."""
    return np.asarray(6.112 * np.exp(17.67 * temperature / (temperature + 243.5)))


def relative_humidity(dew_point: Array, temperature: Array) -> Array:
    """In percent from °C; above 100 where the dew point is the higher."""
    return np.asarray(100 * saturation_pressure(dew_point) / saturation_pressure(temperature))
