"""A reference whose records are means over more than an hour, such as three hours, a day or a month.

Such means lack the calms and the storms. They tell how windy the campaign was, but not how the speed is distributed.
"""

import numpy as np
import pandas as pd

from iecwind.core.directions import bearing
from iecwind.core.types import Array, Times
from iecwind.site.series import COMPLETE, has_every_month, season_weights, times

LONGEST_STEP = 31 * 86_400
_SHORTEST_MONTH = 28 * 86_400


def period_name(step: float) -> str:
    """``month``, ``day``, or as in ``3-hour period``."""
    if step >= _SHORTEST_MONTH:
        return "month"
    hours = round(step / 3600)
    return "day" if hours == 24 else f"{hours}-hour period"


def period_means(time: Times, speed: Array, direction: Array, step: float) -> pd.DataFrame:
    """The ``speed``, ``direction`` and ``hours`` of each period, indexed by its start.

    A stamp anywhere in a month or a day stands for that month or day. Any other period starts at its stamp's hour.
    """
    unit = {"month": "M", "day": "D"}.get(period_name(step), "h")
    starts = time.astype(f"datetime64[{unit}]")
    hours = np.full(len(time), float(round(step / 3600)))
    if unit == "M":
        hours = ((starts + 1).astype("datetime64[h]") - starts.astype("datetime64[h]")).astype(float)
    index = pd.DatetimeIndex(starts.astype("datetime64[s]"), name="time")
    means = pd.DataFrame({"speed": speed, "direction": direction, "hours": hours}, index).dropna(subset="speed")
    return means[~means.index.duplicated()]


def over_periods(hourly: pd.DataFrame, periods: pd.DataFrame, coverage: float) -> pd.DataFrame:
    """The mean ``speed`` and ``direction`` of hourly wind in those ``periods`` that have that share of their hours."""
    starts = times(periods).to_numpy()
    hours = periods["hours"].to_numpy()
    time = times(hourly).to_numpy()
    period = np.searchsorted(starts, time, side="right") - 1
    inside = (period >= 0) & ((time - starts[period]) / np.timedelta64(1, "h") < hours[period])
    angles = np.radians(hourly["direction"].to_numpy())
    count, speed, east, north = (
        np.bincount(period[inside], np.nan_to_num(values[inside]), len(periods)).astype(float)
        for values in (np.ones(len(time)), hourly["speed"].to_numpy(), np.sin(angles), np.cos(angles))
    )
    direction = np.where(np.hypot(east, north) > 1e-9, bearing(east, north), np.nan)
    means = pd.DataFrame({"speed": speed / np.maximum(count, 1), "direction": direction}, periods.index)
    return pd.DataFrame(means[(count > 0) & (count >= coverage * hours - 1e-9)])


def _middles(periods: pd.DataFrame) -> pd.DatetimeIndex:
    """Unlike its start, the middle of a month stays in that month when the clock is shifted."""
    halves = (1800 * periods["hours"].to_numpy()).astype("timedelta64[s]")
    return pd.DatetimeIndex(times(periods).to_numpy() + halves)


def period_weights(periods: pd.DataFrame) -> tuple[Array, bool]:
    """Weights that add up to 1, and whether they give each calendar month its share of a year."""
    hours = periods["hours"].to_numpy()
    middles = _middles(periods)
    return season_weights(middles, hours), has_every_month(middles, hours)


def yearly_means(periods: pd.DataFrame) -> "pd.Series[float]":
    """The mean speed of each calendar year that the periods cover."""
    year = _middles(periods).year
    hours = periods["hours"].groupby(year).sum()
    means = (periods["speed"] * periods["hours"]).groupby(year).sum() / hours
    return means[hours >= COMPLETE * 8760].rename_axis("year")
