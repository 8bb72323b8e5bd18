"""Hours of freezing precipitation, and snowfall, from an airport's reports."""

import calendar
import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from iecwind.core.types import Array

SNOW_TO_WATER = 10.0
# A year is complete if this share of its hours has a report, and this share of the hours of each of its months.
YEAR_COVERAGE = 0.9
MONTH_COVERAGE = 0.75
# A year has a snowfall only if this share of its hours of snow has an amount.
GAUGE_COVERAGE = 0.75

# The METAR codes of weather in the vicinity, of recent weather, and of blowing or drifting snow.
_NOT_FALLING_HERE = re.compile(r"\b(VC|RE)\w+|(BL|DR)SN")
_KINDS = {"freezing": "FZ(RA|DZ)", "snow": "SN", "identified": "RA|DZ|SN"}


def winter_weather(reports: pd.DataFrame) -> tuple[dict[str, float | int | None], pd.DataFrame]:
    """The means over the complete calendar years, and a row for each year. ``reports`` are from ``read_airport``.

    An hour is freezing if a report in it has FZRA or FZDZ. Snowfall is ten times the water that fell in the hours
    with a report of falling snow. A year whose reports cannot tell has NaN, and is left out of that mean.
    """
    hours = _hours(reports)
    report_years = pd.DatetimeIndex(reports.index).year
    hour_years = pd.DatetimeIndex(hours.index).year
    years = range(report_years.min(), report_years.max() + 1)
    table = pd.DataFrame([_year(year, hours[hour_years == year]) for year in years])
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
    routine = _routine_minutes(times, amounts)
    routine_amounts = np.where(minutes % 60 == routine, amounts, np.nan)
    columns = {"water": amounts, "final": routine_amounts, **_kinds(reports["weather"])}
    index = pd.DatetimeIndex(_hour(minutes, routine).astype("datetime64[h]"))
    hours = pd.DataFrame(columns, index=index).groupby(level=0).max()
    # NOAA corrects the amounts of routine reports only, so a special one may hold more than its whole hour.
    hours["water"] = hours.pop("final").fillna(hours["water"])
    return hours


def _kinds(weather: "pd.Series[str]") -> dict[str, NDArray[np.bool_]]:
    """For each kind of precipitation, whether each report has it. Each distinct text is searched only once."""
    text_index, texts = pd.factorize(weather)
    falling = [_NOT_FALLING_HERE.sub(" ", text) for text in texts]
    kinds = {}
    for kind, pattern in _KINDS.items():
        found = np.array([bool(re.search(pattern, text)) for text in falling])
        kinds[kind] = found[text_index]
    return kinds


def _routine_minutes(times: NDArray[np.datetime64], amounts: Array) -> NDArray[np.int64]:
    """For each report, the routine minute of its month. Stations change that minute over the years."""
    months = times.astype("datetime64[M]").astype(np.int64)
    month_starts = np.flatnonzero(np.diff(months)) + 1
    minutes_by_month = np.split(times.astype(np.int64), month_starts)
    amounts_by_month = np.split(amounts, month_starts)
    routine = []
    for minutes, water in zip(minutes_by_month, amounts_by_month, strict=True):
        routine.append(np.full(len(minutes), _routine_minute(minutes, water)))
    return np.concatenate(routine)


def _hour(minutes: NDArray[np.int64], routine: int | NDArray[np.int64]) -> NDArray[np.int64]:
    """The clock hour of the first routine report at or after each time."""
    return (minutes - routine + 59) // 60


def _routine_minute(minutes: NDArray[np.int64], amounts: Array) -> int:
    """The minute of the hour at which the gauge is reset, or 59 if no minute has regular reports.

    If several minutes have a report in most hours, the one with the least total is right, because every wrong one
    counts some water twice.
    """
    counts = np.bincount(minutes % 60)
    hour_count = len(np.unique(minutes // 60))
    regular = np.flatnonzero(counts >= 0.7 * hour_count)

    def total_water(routine: int) -> float:
        _, hour_starts = np.unique(_hour(minutes, routine), return_index=True)
        hourly_amounts = np.maximum.reduceat(np.nan_to_num(amounts), hour_starts)
        return round(float(hourly_amounts.sum()), 6)

    latest_first = [int(minute) for minute in regular[::-1]]
    return min(latest_first, key=total_water, default=59)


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
