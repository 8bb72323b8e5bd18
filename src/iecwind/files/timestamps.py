"""Dates and times in a table, in the spellings of loggers and spreadsheets."""

import datetime
import re
import warnings
from typing import Any

import numpy as np
import pandas as pd

from iecwind.core.errors import require_choice, shown
from iecwind.core.types import Array, Times
from iecwind.files.table import Table
from iecwind.files.text import plain

DATE_ORDERS = ("dmy", "mdy", "ymd")

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
# Splits a stamp into its date and its time of day.
_STAMP = r"^'?\s*(.*?)(?:(?:[\s,_]+|T)(\d{1,2}:\d\d.*?|(?<=\d{8}.)\d{4}(?:\d\d)?Z?))?\s*$"
_CLOCK = re.compile(
    r"(?i)(?P<hour>\d{1,2}):?(?P<minute>\d\d)(?::?(?P<second>\d\d(?:[.,]\d+)?))?\s*(?P<am_pm>[ap]m)?"
    r"\s*(?:z|utc|gmt)?\s*(?:(?P<offset_hours>[+-]\d\d):?(?P<offset_minutes>\d\d)?)?"
)
_WEEKDAY_OR_ORDINAL = r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s*|(?<=\d)(st|nd|rd|th)\b"
# The time to match _STAMP grows with the square of the text's length.
_LONGEST_STAMP = 100
_MOST_YEARS = 150
_EXCEL_EPOCH = np.datetime64("1899-12-30", "ms")


def read_times(table: Table, columns: list[str], date_order: str | None = None) -> Times:
    """The times in one column, in a date and a time column, or in year, month, day, hour and minute.

    Stamps with an offset from UTC stay in their local time. If the offset changes within the table, all are given
    in standard time, which is that of the lowest offset.
    """
    if date_order is not None:
        require_choice("date order", date_order, DATE_ORDERS)
    filled = table.frame[columns].notna().all(axis=1).to_numpy()
    table.require(filled, lambda row: "the date or time is missing")
    cells = table.frame[columns[0]]
    if len(columns) > 2:
        cells = _join_parts(table, columns)
        date_order = "ymd"
    elif len(columns) == 2:
        # A workbook gives a date as its midnight.
        dates = cells.astype(str).str.replace(r" 00:00:00(\.000)?$", "", regex=True)
        cells = dates + " " + table.frame[columns[1]].astype(str)
    elif cells.dtype.kind in "fiu":
        return _from_numbers(table, cells.to_numpy(dtype=float))
    times = _from_iso(cells)
    if times is None:
        times = _from_text(table, cells.astype(str), date_order)
    return times


def require_one_era(table: Table, times: Times) -> Times:
    """Return ``times``, after refusing any that is centuries from the rest.

    Later steps would count every hour in between.
    """
    years = times.astype("datetime64[Y]").astype(np.int64)
    table.require(
        np.abs(years - np.median(years)) <= _MOST_YEARS,
        lambda row: f"the year {years[row] + 1970} is more than {_MOST_YEARS} years from the middle of the record",
    )
    return times


def _join_parts(table: Table, columns: list[str]) -> "pd.Series[Any]":
    """Stamps from the columns of year, month, day, hour and, if there is one, minute."""

    def digits(name: str) -> "pd.Series[Any]":
        return pd.Series(table.complete(name, 0, 9999)).map("{:02g}".format)

    year = digits(columns[0])
    month = digits(columns[1])
    day = digits(columns[2])
    hour = digits(columns[3])
    minute = digits(columns[4]) if len(columns) > 4 else "00"
    return year + "-" + month + "-" + day + " " + hour + ":" + minute


def _from_iso(cells: "pd.Series[Any]") -> Times | None:
    """The fast way, for ISO 8601. None for another spelling, mixed offsets or a bad stamp."""
    if not re.match(r"\d{4}-\d\d-\d\d", str(cells.iloc[0])):
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            parsed = pd.to_datetime(cells, format="ISO8601").dt.tz_localize(None)
            return np.asarray(parsed.to_numpy(dtype="datetime64[ms]"))
    except (ValueError, TypeError, AttributeError):
        return None


def _from_numbers(table: Table, values: Array) -> Times:
    """Excel's days, Unix seconds, or digits such as 201601091530."""
    are_excel_days = ((values > 20_000) & (values < 80_000)).all()
    if are_excel_days:
        milliseconds = np.rint(values * 86_400) * 1000
        return np.asarray(_EXCEL_EPOCH + milliseconds.astype("timedelta64[ms]"))
    are_unix_seconds = ((values > 3e8) & (values < 1.9e9)).all()
    if are_unix_seconds:
        return np.rint(values * 1000).astype("int64").astype("datetime64[ms]")
    digits = pd.Series([f"{value:.0f}" for value in values])
    # Add the minutes to a bare hour, then put a space between the date and the time of day.
    digits = digits.str.replace(r"^(\d{8})(\d\d)$", r"\g<1>\g<2>00", regex=True)
    stamps = digits.str.replace(r"^(\d{8})(\d+)$", r"\1 \2", regex=True)
    return _from_text(table, stamps, None)


def _from_text(table: Table, cells: "pd.Series[Any]", date_order: str | None) -> Times:
    """The slower way, which reads every spelling and names the line of a bad stamp.

    A file has few distinct dates and times of day, so each is read once.
    """

    def not_a_time(row: int) -> str:
        return f"{shown(cells.iloc[row])} is not a date and time"

    cells = cells.map(lambda cell: plain(cell).strip())
    table.require((cells.str.len() <= _LONGEST_STAMP).to_numpy(), not_a_time)
    parts = cells.str.extract(_STAMP).fillna("")
    date_codes, dates = pd.factorize(parts[0])
    clock_codes, clocks = pd.factorize(parts[1])

    seconds, offsets = np.array([_clock(text) for text in clocks]).T
    table.require(~np.isnan(seconds)[clock_codes], not_a_time)
    seconds -= offsets - offsets.min()
    times_of_day = np.rint(seconds * 1000).astype("timedelta64[ms]")

    readings = _date_readings(dates, date_order)
    days = min(readings, key=_count_unread)
    table.require(~np.isnat(days)[date_codes], not_a_time)
    _require_one_reading(table, dates, days, readings)
    return np.asarray(days[date_codes] + times_of_day[clock_codes])


def _date_readings(dates: "pd.Index[Any]", date_order: str | None) -> list[Times]:
    """The dates read in the stated order, or else in each possible order. NaT marks a date that cannot be read."""
    orders = [date_order] if date_order else DATE_ORDERS
    readings = []
    for order in orders:
        days = [_date(text, order, stated=date_order is not None) for text in dates]
        readings.append(np.array(days, dtype="datetime64[D]"))
    return readings


def _count_unread(days: Times) -> int:
    return int(np.isnat(days).sum())


def _require_one_reading(table: Table, dates: "pd.Index[Any]", days: Times, readings: list[Times]) -> None:
    """Refuse dates that can all be read in another order too, as other days."""
    for other in readings:
        differs = other != days
        if differs.any() and not np.isnat(other).any():
            first = int(np.argmax(differs))
            raise table.error(
                f"the date {shown(dates[first])} may be {days[first]} or {other[first]}; "
                f"settle it with --date-order {', '.join(DATE_ORDERS[:-1])} or {DATE_ORDERS[-1]}"
            )


def _clock(text: str) -> tuple[float, float]:
    """The seconds since midnight, or NaN for a bad time of day; and the offset from UTC in seconds."""
    match = _CLOCK.fullmatch(text or "0:00")
    if not match:
        return np.nan, 0.0
    hour = int(match["hour"])
    minute = int(match["minute"])
    second = float((match["second"] or "0").replace(",", "."))
    if match["am_pm"]:
        if hour > 12:
            return np.nan, 0.0
        hour %= 12
        if match["am_pm"].lower() == "pm":
            hour += 12
    seconds = 3600 * hour + 60 * minute + second
    # Loggers write the end of the day as 24:00.
    if minute >= 60 or second >= 60 or seconds > 86_400:
        return np.nan, 0.0
    return seconds, _utc_offset(match["offset_hours"] or "0", match["offset_minutes"] or "0")


def _utc_offset(signed_hours: str, minutes: str) -> int:
    seconds = 3600 * abs(int(signed_hours)) + 60 * int(minutes)
    return -seconds if signed_hours.startswith("-") else seconds


def _date(text: str, order: str, *, stated: bool) -> datetime.date | None:
    """The date, or None. ``order`` is used only where the spelling does not show the order.

    A date with points is read day first, unless the user has ``stated`` the order.
    """
    text = re.sub(_WEEKDAY_OR_ORDINAL, "", text)
    compact = re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text)
    fields = list(compact.groups()) if compact else re.findall(r"\d+|[^\W\d]+", text.lower())
    if len(fields) != 3:
        return None
    month_places = [index for index, field in enumerate(fields) if field[:3] in _MONTHS]
    if month_places:
        place = month_places[0]
        month = _MONTHS.index(fields[place][:3]) + 1
        fields[place] = str(month)
        order = "mdy" if place == 0 else "dmy"
    elif "." in text and not stated:
        order = "dmy"
    if len(fields[0]) == 4:
        order = "ymd"
    parts = dict(zip(order, fields, strict=True))
    if len(parts["y"]) not in (2, 4) or len(parts["d"]) > 2:
        return None
    try:
        return datetime.date(_full_year(int(parts["y"])), int(parts["m"]), int(parts["d"]))
    except (ValueError, OverflowError):
        return None


def _full_year(year: int) -> int:
    """A year of two digits lies from 1970 to 2069."""
    if year < 70:
        return 2000 + year
    if year < 100:
        return 1900 + year
    return year
