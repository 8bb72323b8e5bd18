"""The power-law exponent of measured profiles. ``speeds`` is [level, record]; ``heights`` is in m."""

import warnings
from itertools import combinations

import numpy as np
import pandas as pd

from iecwind.core.directions import sector_of
from iecwind.core.types import Array
from iecwind.measurements.groups import bin_groups, quantile

LARGEST_PAIR_EXPONENT = 2.5


def mast_exponents(speeds: Array, heights: Array) -> Array:
    """For each record, the mean over all pairs of levels of ln(v2/v1)/ln(z2/z1), leaving out those beyond ±2.5."""
    logs = _logs(speeds)
    total = np.zeros(speeds.shape[1])
    count = np.zeros(speeds.shape[1])
    for low, high in combinations(range(len(heights)), 2):
        exponent = (logs[high] - logs[low]) / np.log(heights[high] / heights[low])
        usable = np.abs(exponent) <= LARGEST_PAIR_EXPONENT
        total += np.where(usable, exponent, 0)
        count += np.where(usable, 1, 0)
    return np.asarray(total / np.where(count > 0, count, np.nan))


def lidar_exponents(speeds: Array, heights: Array) -> Array:
    """For each record, the least-squares slope of ln v on ln z over the levels that have a speed."""
    logs = _logs(speeds)
    log_heights = np.where(np.isnan(logs), np.nan, np.log(heights)[:, None])
    with warnings.catch_warnings(action="ignore"):
        log_heights -= np.nanmean(log_heights, axis=0)
        sum_of_squares = np.nansum(log_heights**2, axis=0)
        sum_of_products = np.nansum(log_heights * logs, axis=0)
        return np.asarray(sum_of_products / np.where(sum_of_squares > 0, sum_of_squares, np.nan))


def mean_profile_exponent(speeds: Array, heights: Array, min_speed: float) -> tuple[float, int]:
    """The exponent of the mean profile, over the records with every level above ``min_speed``, and their number."""
    usable = (speeds > min_speed).all(axis=0)
    if not usable.any():
        return np.nan, 0
    mean_profile = speeds.mean(axis=1, where=usable)
    exponent = lidar_exponents(mean_profile[:, None], heights)[0]
    return float(exponent), int(usable.sum())


def _logs(speeds: Array) -> Array:
    return np.log(np.where(speeds > 0, speeds, np.nan))


def percentiles(exponents: Array, speed: Array, min_speed: float) -> pd.DataFrame:
    """The exponents in each band of speed. P1 is the exponent that 1 % of the records exceed."""
    bands = {"5 to 10": (5, 10), "10 to 15": (10, 15), "15 and up": (15, np.inf), "all": (min_speed, np.inf)}
    rows = []
    for band, (low, high) in bands.items():
        values = exponents[(speed >= low) & (speed < high) & ~np.isnan(exponents)]
        if len(values):
            mean = values.mean()
            p1, p10, p50 = np.percentile(values, [99, 90, 50])
        else:
            mean = p1 = p10 = p50 = np.nan
        rows.append({"speeds": band, "count": len(values), "mean": mean, "p1": p1, "p10": p10, "p50": p50})
    return pd.DataFrame(rows)


def by_speed_and_sector(
    exponents: Array, speed: Array, direction: Array, sectors: int, min_speed: float
) -> pd.DataFrame:
    """The mean and median exponent in each sector, in bins of 2 m/s that are centred on even speeds."""
    sector = sector_of(direction, sectors)
    usable = (speed >= min_speed) & (sector >= 0) & ~np.isnan(exponents)
    rows = []
    for centre, index, records in bin_groups(speed, 2.0, usable, sector):
        values = exponents[records]
        rows.append((centre, index * 360 / sectors, len(values), values.mean(), quantile(values, 0.5)))
    return pd.DataFrame(rows, columns=["wind_speed", "direction", "count", "shear_mean", "shear_p50"])
