"""Wind by time: averaging over periods, and weights that take out the seasons."""

import numpy as np
import pandas as pd

from iecwind.core.directions import bearing
from iecwind.core.types import Array, Times
from iecwind.measurements.reading.clock import fills_period

PERIODS = {"hour": "h", "day": "D", "month": "M"}
MONTH_DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
# With the mean share of a leap day.
HOURS_A_YEAR = 8766
# A calendar year counts as complete if it has this share of its hours.
COMPLETE = 0.9


def averaged_wind(
    time: Times, speed: Array, direction: Array, step: float, period: str, coverage: float
) -> pd.DataFrame:
    """The mean ``speed`` and circular mean ``direction`` of each period, indexed by the period's start.

    Records are ``step`` seconds apart. A period is left out if it has less than the share ``coverage`` of them.
    """
    known = ~np.isnan(speed)
    starts, index = np.unique(time[known].astype(f"datetime64[{PERIODS[period]}]"), return_inverse=True)
    counts = np.bincount(index)
    angles = np.radians(direction[known])
    east = np.bincount(index, np.nan_to_num(np.sin(angles))).astype(float)
    north = np.bincount(index, np.nan_to_num(np.cos(angles))).astype(float)
    means = {
        "speed": np.bincount(index, speed[known]) / counts,
        "direction": np.where(np.hypot(east, north) > 1e-9, bearing(east, north), np.nan),
    }
    frame = pd.DataFrame(means, index=pd.DatetimeIndex(starts.astype("datetime64[s]"), name="time"))

    ends = (starts.astype(np.int64) + 1).astype(starts.dtype)
    seconds = (ends.astype("datetime64[s]") - starts.astype("datetime64[s]")).astype(float)
    full_counts = np.floor(seconds / step + 0.01)
    covered = counts >= coverage * full_counts - 1e-9
    if period == "hour":
        # Part of the records may be hourly ones.
        covered[index[fills_period(time, 3600)[known]]] = True
    return pd.DataFrame(frame[covered])


def times(series: "pd.DataFrame | pd.Series[float]") -> pd.DatetimeIndex:
    """The index, typed as dates and times."""
    return pd.DatetimeIndex(series.index)


def has_every_month(time: pd.DatetimeIndex, hours: Array | None = None) -> bool:
    """Whether each calendar month has at least ten days. Each time stands for one hour, or for its ``hours``."""
    return bool((np.bincount(time.month - 1, hours, 12) >= 240).all())


def season_weights(time: pd.DatetimeIndex, hours: Array | None = None) -> Array:
    """A weight for each time, so that each calendar month gets its share of a year. The weights add up to 1.

    Each time stands for one hour, or for its ``hours``. If a month is lacking, all hours weigh the same.
    """
    weights = np.ones(len(time)) if hours is None else hours
    if has_every_month(time, hours):
        month = np.asarray(time.month - 1)
        weights = weights * MONTH_DAYS[month] / np.bincount(month, weights)[month]
    return np.asarray(weights / weights.sum())


def complete_years(speed: "pd.Series[float]") -> pd.DataFrame:
    """The ``mean`` and ``max`` of an hourly series, in each calendar year that it covers."""
    years = speed.groupby(times(speed).year).agg(["count", "mean", "max"]).rename_axis("year")
    return years[years["count"] >= COMPLETE * 8760].drop(columns="count")


def month_by_hour(values: "pd.Series[float]") -> pd.DataFrame:
    """The mean at each hour of the day, with a column for each month."""
    time = times(values)
    means = values.groupby([time.hour, time.month]).mean()
    table = means.unstack().reindex(index=range(24), columns=range(1, 13))
    table.columns = pd.Index(["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"])
    return table.rename_axis("hour").reset_index()


def season_imbalance(time: pd.DatetimeIndex) -> float:
    """How much of a yearly cycle is left in a mean over these times: 0 for whole years, and 1 for a single day."""
    angles = 2 * np.pi * time.day_of_year.to_numpy() / 365.25
    return float(np.hypot(np.sin(angles).mean(), np.cos(angles).mean()))
