"""Dates and times in a table, in the spellings of loggers and spreadsheets."""

import datetime
import re
import warnings
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from iecwind.core.errors import require_choice, shown
from iecwind.core.types import Times
from iecwind.files.table import Table
from iecwind.files.text import plain

DATE_ORDERS = ("dmy", "mdy", "ymd")

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_STAMP = r"^'?\s*(.*?)(?:(?:[\s,_]+|T)(\d{1,2}:\d\d.*?|(?<=\d{8}.)\d{4}(?:\d\d)?Z?))?\s*$"
_CLOCK = re.compile(
    r"(?i)(\d{1,2}):?(\d\d)(?::?(\d\d(?:[.,]\d+)?))?\s*([ap]m)?\s*(?:z|utc|gmt)?\s*(?:([+-]\d\d):?(\d\d)?)?"
)
# The pattern of a stamp takes time with the square of its length.
_LONGEST_STAMP = 100
_MOST_YEARS = 150
_EXCEL_EPOCH = np.datetime64("1899-12-30", "ms")


def read_times(table: Table, columns: list[str], date_order: str | None = None) -> Times:
    """The times in one column, in a date and a time column, or in year, month, day, hour and minute.

    Stamps with an offset from UTC keep their own clock; where the offset changes, its standard time.
    """
    if date_order is not None:
        require_choice("date order", date_order, DATE_ORDERS)
    table.require(table.frame[columns].notna().all(axis=1).to_numpy(), lambda row: "the date or time is missing")
    cells = table.frame[columns[0]]
    if len(columns) > 2:
        year, month, day, hour, *minute = (
            pd.Series(table.complete(name, 0, 9999)).map("{:02g}".format) for name in columns
        )
        cells = year + "-" + month + "-" + day + " " + hour + ":" + (minute[0] if minute else "00")
        date_order = "ymd"
    elif len(columns) > 1:
        day = cells.astype(str).str.replace(r" 00:00:00(\.000)?$", "", regex=True)
        cells = day + " " + table.frame[columns[1]].astype(str)
    elif cells.dtype.kind in "fiu":
        return _from_numbers(table, cells.to_numpy(dtype=float))
    try:
        with warnings.catch_warnings(action="ignore"):
            if re.match(r"\d{4}-\d\d-\d\d", str(cells.iloc[0])):
                parsed = pd.to_datetime(cells, format="ISO8601").dt.tz_localize(None)
                return np.asarray(parsed.to_numpy(dtype="datetime64[ms]"))
    except (ValueError, TypeError, AttributeError):
        pass  # Another spelling, mixed offsets, or a bad stamp whose line the slower way will name.
    return _from_text(table, cells.astype(str), date_order)


def require_one_era(table: Table, times: Times) -> Times:
    """The times of a record, none of them centuries from the rest: every hour between would be counted."""
    years = times.astype("datetime64[Y]").astype(np.int64)
    table.require(
        np.abs(years - np.median(years)) <= _MOST_YEARS,
        lambda row: f"the year {years[row] + 1970} is more than {_MOST_YEARS} years from the middle of the record",
    )
    return times


def _from_numbers(table: Table, values: NDArray[np.float64]) -> Times:
    """Excel's days, Unix seconds, or digits such as 201601091530."""
    if ((values > 20_000) & (values < 80_000)).all():
        return np.asarray(_EXCEL_EPOCH + (np.rint(values * 86_400) * 1000).astype("timedelta64[ms]"))
    if ((values > 3e8) & (values < 1.9e9)).all():
        return np.rint(values * 1000).astype("int64").astype("datetime64[ms]")
    digits = pd.Series([f"{value:.0f}" for value in values])
    digits = digits.str.replace(r"^(\d{8})(\d\d)$", r"\g<1>\g<2>00", regex=True)
    return _from_text(table, digits.str.replace(r"^(\d{8})(\d+)$", r"\1 \2", regex=True), None)


def _from_text(table: Table, cells: "pd.Series[Any]", date_order: str | None) -> Times:
    """A file has few distinct dates and times of day, so each is read once."""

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
    readings = {
        order: np.array([_date(text, order, stated=date_order is not None) for text in dates], dtype="datetime64[D]")
        for order in ([date_order] if date_order else DATE_ORDERS)
    }
    days = min(readings.values(), key=lambda days: np.isnat(days).sum())
    table.require(~np.isnat(days)[date_codes], not_a_time)
    for other in readings.values():
        if not np.isnat(other).any() and (other != days).any():
            at = int(np.argmax(other != days))
            raise table.error(
                f"the date {shown(dates[at])} may be {days[at]} or {other[at]}; "
                f"settle it with --date-order {', '.join(DATE_ORDERS[:-1])} or {DATE_ORDERS[-1]}"
            )
    return np.asarray(days[date_codes] + np.rint(seconds * 1000).astype("timedelta64[ms]")[clock_codes])


def _clock(text: str) -> tuple[float, float]:
    """Seconds since midnight, and the offset from UTC. Loggers write the day's end as 24:00."""
    match = _CLOCK.fullmatch(text or "0:00")
    if not match:
        return np.nan, 0.0
    hour, minute, second = int(match[1]), int(match[2]), float((match[3] or "0").replace(",", "."))
    if match[4]:
        hour = hour % 12 + (12 if match[4].lower() == "pm" else 0) if hour <= 12 else 99
    seconds = 3600 * hour + 60 * minute + second
    offset = 3600 * abs(int(match[5] or 0)) + 60 * int(match[6] or 0)
    valid = minute < 60 and second < 60 and seconds <= 86_400
    return seconds if valid else np.nan, -offset if (match[5] or "").startswith("-") else offset


def _date(text: str, order: str, *, stated: bool) -> datetime.date | None:
    """``order`` only counts where the spelling leaves it open."""
    text = re.sub(r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s*|(?<=\d)(st|nd|rd|th)\b", "", text)
    compact = re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text)
    fields = list(compact.groups()) if compact else re.findall(r"\d+|[^\W\d]+", text.lower())
    if len(fields) != 3:
        return None
    named = [index for index, field in enumerate(fields) if field[:3] in _MONTHS]
    if named:
        fields[named[0]] = str(_MONTHS.index(fields[named[0]][:3]) + 1)
        order = "mdy" if named[0] == 0 else "dmy"
    elif "." in text and not stated:
        order = "dmy"
    value = dict(zip("ymd" if len(fields[0]) == 4 else order, fields, strict=True))
    if len(value["y"]) not in (2, 4) or len(value["d"]) > 2:
        return None
    try:
        year = int(value["y"])
        return datetime.date(
            year if year > 99 else year + (2000 if year < 70 else 1900), int(value["m"]), int(value["d"])
        )
    except (ValueError, OverflowError):
        return None
