"""The separate storms of an hourly series, and what they tell of a site's extremes."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from iecwind.core.types import Array
from iecwind.measurements.intervals import jackknife_error
from iecwind.site.series import COMPLETE, HOURS_A_YEAR, times

# A storm's peak is the highest speed within so many hours before and after it.
STORM_HOURS = 48
STORMS_A_YEAR = 12
_LEAST_STORMS = 8
_BLOCKS = 12


class StormRatio(NamedTuple):
    """A ratio of the peaks of so many ``storms``. ``error`` is its standard error, as a share of it."""

    value: float
    error: float
    storms: int


def storm_peaks(speed: "pd.Series[float]") -> "pd.Series[float]":
    """The peak of each storm. Of two equal speeds in one storm, the earlier is its peak."""
    window = pd.Timedelta(hours=STORM_HOURS)
    around = speed.rolling(2 * window, center=True, closed="both").max()
    candidates = speed[speed >= around]
    repeats = times(candidates).to_series().diff() <= window
    return candidates[~repeats]


def annual_maxima(speed: "pd.Series[float]", first_month: int) -> "pd.Series[float]":
    """The highest storm of each complete year. A year starts with ``first_month``, and is named for its start.

    A storm that lasts over the turn of a year counts once, in the year of its peak.
    """
    year = _year_of(times(speed), first_month)
    counts = pd.Series(year).value_counts()
    complete = np.isin(year, counts.index[counts >= COMPLETE * 8760])
    peaks = storm_peaks(speed[complete])
    return peaks.groupby(_year_of(times(peaks), first_month)).max().rename_axis("year")


def _year_of(time: pd.DatetimeIndex, first_month: int) -> Array:
    months = time.to_numpy().astype("datetime64[M]").astype(np.int64)
    return np.asarray(1970 + (months - (first_month - 1)) // 12)


def storm_ratio(measured: "pd.Series[float]", series: "pd.Series[float]") -> StormRatio:
    """The mean of the highest measured peaks over that of the series' highest peaks in the same hours.

    Each is ranked by itself, since a reanalysis need not rank the storms as the site does.
    """
    measured_peaks = storm_peaks(measured)
    series_peaks = storm_peaks(series)
    wanted = max(round(STORMS_A_YEAR * len(series) / HOURS_A_YEAR), _LEAST_STORMS)
    count = min(wanted, len(measured_peaks), len(series_peaks))
    value = _mean_of_highest(measured_peaks, count) / _mean_of_highest(series_peaks, count)

    fewer = max(round(count * (1 - 1 / _BLOCKS)), 1)
    ratios = []
    for block in np.array_split(times(series).to_numpy(), _BLOCKS):
        site, other = (_outside(peaks, block[0], block[-1]) for peaks in (measured_peaks, series_peaks))
        ratios.append(_mean_of_highest(site, fewer) / _mean_of_highest(other, fewer))
    return StormRatio(value, jackknife_error(np.log(ratios)), count)


def _outside(peaks: "pd.Series[float]", first: np.datetime64, last: np.datetime64) -> "pd.Series[float]":
    time = times(peaks).to_numpy()
    return peaks[(time < first) | (time > last)]


def _mean_of_highest(peaks: "pd.Series[float]", count: int) -> float:
    return float(np.sort(peaks.to_numpy())[-count:].mean())
