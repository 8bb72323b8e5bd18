"""Hours of freezing precipitation, and snowfall, from an airport's reports."""

import calendar
import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from iecwind.core.types import Array

SNOW_TO_WATER = 10.0
# The share of hours that need a report. A year that lacks its January must not pass.
YEAR_COVERAGE = 0.9
MONTH_COVERAGE = 0.75
# The share of the hours of snow that need an amount.
GAUGE_COVERAGE = 0.75

_NOT_FALLING_HERE = re.compile(r"\b(VC|RE)\w+|(BL|DR)SN")


def winter_weather(reports: pd.DataFrame) -> tuple[dict[str, float | int | None], pd.DataFrame]:
    """The means over the complete calendar years, and a row for each year. ``reports`` are from ``read_airport``.

    An hour is freezing if a report in it has FZRA or FZDZ. Snowfall is ten times the water that fell in the hours
    with a report of falling snow. A year whose reports cannot tell has NaN, and is left out of that mean.
    """
    hours = _hours(reports)
    years = pd.DatetimeIndex(reports.index).year
    by_year = pd.DatetimeIndex(hours.index).year
    table = pd.DataFrame([_year(year, hours[by_year == year]) for year in range(years.min(), years.max() + 1)])
    complete = table[table["complete"]]
    summary: dict[str, float | int | None] = {"years": len(complete)}
    for name in ("freezing_hours", "freezing_percent", "snowfall_mm"):
        summary[name] = float(complete[name].mean()) if complete[name].notna().any() else None
    return summary, table


def _hours(reports: pd.DataFrame) -> pd.DataFrame:
    """A row for each hour with a report. An hour ends with its routine report, which holds its whole amount."""
    times = reports.index.to_numpy(dtype="datetime64[m]")
    minutes = times.astype(np.int64)
    amounts = reports["precipitation"].to_numpy(dtype=float)
    # Stations change the minute of their routine report over the years.
    months = np.flatnonzero(np.diff(times.astype("datetime64[M]").astype(np.int64))) + 1
    parts = zip(np.split(minutes, months), np.split(amounts, months), strict=True)
    routine = np.concatenate([np.full(len(when), _routine_minute(when, water)) for when, water in parts])
    codes, distinct = pd.factorize(reports["weather"])
    falling = [_NOT_FALLING_HERE.sub(" ", text) for text in distinct]
    kinds = {
        name: np.array([bool(re.search(pattern, text)) for text in falling])[codes]
        for name, pattern in (("freezing", "FZ(RA|DZ)"), ("snow", "SN"), ("identified", "RA|DZ|SN"))
    }
    columns = {"water": amounts, "final": np.where(minutes % 60 == routine, amounts, np.nan), **kinds}
    index = pd.DatetimeIndex(_hour(minutes, routine).astype("datetime64[h]"))
    hours = pd.DataFrame(columns, index=index).groupby(level=0).max()
    # NOAA corrects the amounts of routine reports only, so a special one may hold more than its whole hour.
    hours["water"] = hours.pop("final").fillna(hours["water"])
    return hours


def _hour(minutes: NDArray[np.int64], routine: int | NDArray[np.int64]) -> NDArray[np.int64]:
    """The clock hour of the first routine report at or after each time."""
    return (minutes - routine + 59) // 60


def _routine_minute(minutes: NDArray[np.int64], amounts: Array) -> int:
    """The minute at which the gauge starts again; without a regular one, the end of the clock hour.

    Where several minutes have a report in most hours, every wrong one counts some water twice.
    """
    counts = np.bincount(minutes % 60)
    regular = np.flatnonzero(counts >= 0.7 * len(np.unique(minutes // 60)))

    def total(routine: int) -> float:
        starts = np.unique(_hour(minutes, routine), return_index=True)[1]
        return round(float(np.maximum.reduceat(np.nan_to_num(amounts), starts).sum()), 6)

    return min(map(int, regular[::-1]), key=total, default=59)


def _year(year: int, hours: pd.DataFrame) -> dict[str, float | int | bool]:
    possible = 24 * np.array([calendar.monthrange(year, month)[1] for month in range(1, 13)])
    reported = np.bincount(pd.DatetimeIndex(hours.index).month, minlength=13)[1:]
    coverage = float(reported.sum() / possible.sum())
    # Some stations cannot tell kinds of precipitation, and outside the United States the amount is often always 0.
    identified = bool(hours["identified"].any())
    snow = hours["water"][hours["snow"]]
    gauged = (hours["water"] > 0).any() and snow.count() >= GAUGE_COVERAGE * len(snow)
    freezing = float(hours["freezing"].sum()) if identified else np.nan
    return {
        "year": year,
        "complete": bool(coverage >= YEAR_COVERAGE and (reported >= MONTH_COVERAGE * possible).all()),
        "coverage_percent": 100 * coverage,
        "freezing_hours": freezing,
        "freezing_percent": 100 * freezing / len(hours) if identified else np.nan,
        "snowfall_mm": SNOW_TO_WATER * float(snow.sum()) if identified and gauged else np.nan,
    }
