"""Turbulence statistics by wind speed and sector, from 10-minute records."""

import numpy as np
import pandas as pd

from iecwind.core.directions import sector_of
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.measurements.groups import Indices, bin_groups, quantile
from iecwind.standard.turbulence import QUANTILE_90

MIN_COUNT = 30


def ti_by_speed(
    speed: Array, sigma: Array, *, min_speed: float = 3.0, cct: float = 1.0, min_count: int = MIN_COUNT
) -> pd.DataFrame:
    """One row for each bin [n - 0.5, n + 0.5) m/s that has records.

    The ``ti_`` columns are statistics of each record's σ/U, as fractions. ``sigma_rep`` is what IEC 61400-1
    compares with NTM: Cct (mean σ + 1.28 sd of σ). ``ti_iec`` is that over the bin's speed.
    """
    speed = np.asarray(speed, dtype=float)
    sigma = np.asarray(sigma, dtype=float)
    if speed.ndim != 1 or speed.shape != sigma.shape:
        raise InputError("speed and sigma must be two lists of the same length")
    return _statistics(speed, sigma, None, min_speed, cct, min_count).drop(columns="direction")


def ti_by_sector(
    speed: Array, sigma: Array, direction: Array, sectors: int, *, min_speed: float, cct: float, min_count: int
) -> pd.DataFrame:
    """The statistics of ``ti_by_speed`` for each sector that has records. ``direction`` in the result is its centre."""
    table = _statistics(speed, sigma, sector_of(direction, sectors), min_speed, cct, min_count)
    return table.assign(direction=table["direction"] * 360 / sectors)


def _statistics(
    speed: Array, sigma: Array, sector: Indices | None, min_speed: float, cct: float, min_count: int
) -> pd.DataFrame:
    """The table by speed bin and sector, with the sector's index as ``direction``."""
    # The bin around 0 m/s has no TI, so it is always left out.
    usable = (speed >= max(min_speed, 0.5)) & ~np.isnan(sigma)
    if sector is not None:
        usable &= sector >= 0
    rows = []
    for centre, index, records in bin_groups(speed, 1.0, usable, sector):
        speeds = speed[records]
        sigmas = sigma[records]
        rows.append((centre, index, len(records), speeds.mean(), *_summary(sigmas / speeds), *_summary(sigmas)))
    figures = np.array(rows, dtype=float).reshape(-1, 10).T
    centre_of_bin, direction, count, speed_mean, ti_mean, ti_std, ti_p90, sigma_mean, sigma_std, sigma_p90 = figures
    sigma_rep = cct * (sigma_mean + QUANTILE_90 * sigma_std)
    columns = {
        "wind_speed": centre_of_bin,
        "direction": direction,
        "count": count.astype(np.int64),
        "ti_mean": ti_mean,
        "ti_std": ti_std,
        "ti_char": ti_mean + ti_std,
        "ti_rep": ti_mean + QUANTILE_90 * ti_std,
        "ti_p90": ti_p90,
        "speed_mean": speed_mean,
        "sigma_mean": sigma_mean,
        "sigma_std": sigma_std,
        "sigma_p90": sigma_p90,
        "cct": cct,
        "sigma_rep": sigma_rep,
        "ti_iec": sigma_rep / centre_of_bin,
        "thin": count < min_count,
    }
    return pd.DataFrame(columns)


def _summary(values: Array) -> tuple[float, float, float]:
    """The mean, the standard deviation (n − 1) and the 90th percentile."""
    # Taken from the first value, equal values have no spread at all.
    deviations = values - values[0]
    shift = deviations.sum() / len(values)
    deviations -= shift
    std = np.sqrt(np.square(deviations).sum() / (len(values) - 1)) if len(values) > 1 else np.nan
    return values[0] + shift, std, quantile(values, 0.9)
