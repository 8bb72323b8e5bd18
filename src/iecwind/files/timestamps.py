"""Dates and times in a table, in the spellings of loggers and spreadsheets."""

import datetime
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from iecwind.core.errors import InputError, require_choice, shown
from iecwind.core.types import Array, Times
from iecwind.files.table import Table
from iecwind.files.text import plain

DATE_ORDERS = ("dmy", "mdy", "ymd")

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
# Splits a stamp into its date and its time of day.
_STAMP = re.compile(r"'?\s*(.*?)(?:(?:[\s,_]+|T)(\d{1,2}:\d\d.*?|(?<=\d{8}.)\d{4}(?:\d\d)?Z?))?\s*$")
_CLOCK = re.compile(
    r"(?i)(?P<hour>\d{1,2}):?(?P<minute>\d\d)(?::?(?P<second>\d\d(?:[.,]\d+)?))?\s*(?P<am_pm>[ap]m?)?"
    r"\s*(?P<utc>z|utc|gmt)?\s*(?:(?P<offset_hours>[+-]\d\d):?(?P<offset_minutes>\d\d)?)?"
)
_WEEKDAY_OR_ORDINAL = r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s*|(?<=\d)(st|nd|rd|th)\b"
# The time to match _STAMP grows with the square of the text's length.
_LONGEST_STAMP = 100
_MOST_YEARS = 150
_PIECE = 100_000
_EXCEL_EPOCH = np.datetime64("1899-12-30", "ms")

_Codes = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class Stamps:
    """``utc_offset`` is the hours by which ``times`` are ahead of UTC, if the stamps say so.

    ``orders`` is the orders of day, month and year in which every date can be read.
    """

    times: Times
    utc_offset: float | None = None
    orders: tuple[str, ...] = DATE_ORDERS


class DateOrderError(InputError):
    """Dates can be read in several orders, as other days. ``readings`` has the stamps in each such order."""

    def __init__(self, message: str, readings: dict[str, Stamps]) -> None:
        super().__init__(message)
        self.readings = readings


def read_times(table: Table, columns: list[str], date_order: str | None = None) -> Times:
    """The times in one column, in a date and a time column, or in year, month, day, hour and minute.

    Stamps with an offset from UTC stay in their local time. If the offset changes within the table, all are given
    in standard time, which is that of the lowest offset.
    """
    return read_stamps(table, columns, date_order).times


def read_stamps(table: Table, columns: list[str], date_order: str | None = None) -> Stamps:
    """The times of ``read_times``, with what their spelling tells."""
    if date_order is not None:
        require_choice("date order", date_order, DATE_ORDERS)
    filled = table.frame[columns].notna().all(axis=1).to_numpy()
    table.require(filled, lambda row: "the date or time is missing")
    cells = table.frame[columns[0]]
    if len(columns) > 2:
        cells = _join_parts(table, columns)
        return _from_iso(cells) or Stamps(_from_text(table, cells, "ymd").times)
    if len(columns) == 2:
        # A workbook gives a date as its midnight.
        dates = cells.astype(str).str.replace(r" 00:00:00(\.000)?$", "", regex=True)
        cells = dates + " " + _clock_texts(table.frame[columns[1]])
    elif cells.dtype.kind in "fiu":
        return _from_numbers(table, cells.to_numpy(dtype=float))
    return _from_iso(cells) or _from_text(table, cells.astype(str), date_order)


def _clock_texts(cells: "pd.Series[Any]") -> "pd.Series[Any]":
    """Times of day as text. A whole number is HHMM that has lost its leading zeros, if any is 100 or more."""
    if cells.dtype.kind == "i" and 100 <= cells.max() <= 2400:
        return cells.map(lambda clock: f"{clock // 100}:{clock % 100:02d}")
    return cells.astype(str)


def require_one_era(table: Table, times: Times) -> Times:
    """Return ``times``, after refusing any that is centuries from the rest.

    Later steps would count every hour in between.
    """
    if not len(times) or times.max() - times.min() < np.timedelta64(365 * (_MOST_YEARS - 1), "D"):
        return times
    years = times.astype("datetime64[Y]").astype(np.int64)
    table.require(
        np.abs(years - np.median(years)) <= _MOST_YEARS,
        lambda row: f"the year {years[row] + 1970} is more than {_MOST_YEARS} years from the middle of the record",
    )
    return times


def _join_parts(table: Table, columns: list[str]) -> "pd.Series[Any]":
    """Stamps from the columns of year, month and day, and of hour and minute if there are such."""

    def digits(name: str) -> "pd.Series[Any]":
        return pd.Series(table.complete(name, 0, 9999)).map("{:02g}".format)

    year = digits(columns[0])
    month = digits(columns[1])
    day = digits(columns[2])
    hour = digits(columns[3]) if len(columns) > 3 else "00"
    minute = digits(columns[4]) if len(columns) > 4 else "00"
    return year + "-" + month + "-" + day + " " + hour + ":" + minute


def _from_iso(cells: "pd.Series[Any]") -> Stamps | None:
    """The fast way, for ISO 8601. None for another spelling, mixed offsets or a bad stamp."""
    if not re.match(r"\d{4}-\d\d-\d\d", str(cells.iloc[0])):
        return None
    pieces = []
    offsets = set()
    try:
        with warnings.catch_warnings(action="ignore"):
            for piece in _in_pieces(cells):
                parsed = pd.to_datetime(piece, format="ISO8601", cache=False)
                offsets.add(parsed.iloc[0].utcoffset())
                pieces.append(parsed.dt.tz_localize(None).to_numpy(dtype="datetime64[ms]"))
    except (ValueError, TypeError, AttributeError):
        return None
    if len(offsets) > 1:
        return None
    offset = offsets.pop()
    return Stamps(np.concatenate(pieces), None if offset is None else offset.total_seconds() / 3600)


def _in_pieces(cells: "pd.Series[Any]") -> "Iterator[pd.Series[Any]]":
    """A long column a piece at a time, since each step on text makes a copy of it."""
    for start in range(0, len(cells), _PIECE):
        yield cells.iloc[start : start + _PIECE]


def _from_numbers(table: Table, values: Array) -> Stamps:
    """Excel's days, Unix seconds, or digits such as 201601091530."""
    are_excel_days = ((values > 20_000) & (values < 80_000)).all()
    if are_excel_days:
        milliseconds = np.rint(values * 86_400) * 1000
        return Stamps(np.asarray(_EXCEL_EPOCH + milliseconds.astype("timedelta64[ms]")))
    are_unix_seconds = ((values > 3e8) & (values < 1.9e9)).all()
    if are_unix_seconds:
        return Stamps(np.rint(values * 1000).astype("int64").astype("datetime64[ms]"))
    digits = pd.Series([f"{value:.0f}" for value in values])
    # Add the minutes to a bare hour, then put a space between the date and the time of day.
    digits = digits.str.replace(r"^(\d{8})(\d\d)$", r"\g<1>\g<2>00", regex=True)
    stamps = digits.str.replace(r"^(\d{8})(\d+)$", r"\1 \2", regex=True)
    return _from_text(table, stamps, None)


def _from_text(table: Table, cells: "pd.Series[Any]", date_order: str | None) -> Stamps:
    """The slower way, which reads every spelling and names the line of a bad stamp.

    A file has few distinct dates and times of day, so each is read once.
    """

    def not_a_time(row: int) -> str:
        return f"{shown(cells.iloc[row])} is not a date and time"

    dates, date_codes, clocks, clock_codes = _dates_and_clocks(cells)
    seconds, offsets = np.array([_clock(text) for text in clocks]).T
    table.require(~np.isnan(seconds)[clock_codes], not_a_time)
    utc_offset = None
    if not np.isnan(offsets).all():
        offsets = np.nan_to_num(offsets)
        seconds -= offsets - offsets.min()
        utc_offset = float(offsets.min() / 3600)
    times_of_day = np.rint(seconds * 1000).astype("timedelta64[ms]")[clock_codes]

    readings = _date_readings(dates, date_order)
    days = min(readings.values(), key=_count_unread)
    table.require(~np.isnat(days)[date_codes], not_a_time)
    whole = {order: reading for order, reading in readings.items() if not _count_unread(reading)}
    for other in whole.values():
        differs = other != days
        if differs.any():
            first = int(np.argmax(differs))
            question = table.error(
                f"the date {shown(dates[first])} may be {days[first]} or {other[first]}; "
                f"settle it with --date-order {', '.join(DATE_ORDERS[:-1])} or {DATE_ORDERS[-1]}"
            )
            stamps = {order: Stamps(whole[order][date_codes] + times_of_day, utc_offset) for order in whole}
            raise DateOrderError(str(question), stamps)
    return Stamps(np.asarray(days[date_codes] + times_of_day), utc_offset, tuple(whole))


def _dates_and_clocks(cells: "pd.Series[Any]") -> tuple[list[str], _Codes, list[str], _Codes]:
    """The distinct dates and the distinct times of day, each with the index that every cell has among them."""
    dates: dict[str, int] = {}
    clocks: dict[str, int] = {}
    date_codes = []
    clock_codes = []
    for piece in _in_pieces(cells):
        for cell in piece.tolist():
            text = plain(cell).strip()
            match = _STAMP.match(text) if len(text) <= _LONGEST_STAMP else None
            date, clock = match.groups("") if match else ("", "")
            date_codes.append(dates.setdefault(date, len(dates)))
            clock_codes.append(clocks.setdefault(clock, len(clocks)))
    return list(dates), np.array(date_codes), list(clocks), np.array(clock_codes)


def _date_readings(dates: list[str], date_order: str | None) -> dict[str, Times]:
    """The dates read in the stated order, or else in each possible order. NaT marks a date that cannot be read."""
    readings = {}
    for order in [date_order] if date_order else DATE_ORDERS:
        days = [_date(text, order, stated=date_order is not None) for text in dates]
        readings[order] = np.array(days, dtype="datetime64[D]")
    return readings


def _count_unread(days: Times) -> int:
    return int(np.isnat(days).sum())


def _clock(text: str) -> tuple[float, float]:
    """The seconds since midnight, or NaN for a bad time of day; and the offset from UTC in seconds, or NaN."""
    match = _CLOCK.fullmatch(text or "0:00")
    if not match:
        return np.nan, np.nan
    hour = int(match["hour"])
    minute = int(match["minute"])
    second = float((match["second"] or "0").replace(",", "."))
    if match["am_pm"]:
        if hour > 12:
            return np.nan, np.nan
        hour %= 12
        if match["am_pm"][0] in "pP":
            hour += 12
    seconds = 3600 * hour + 60 * minute + second
    # Loggers write the end of the day as 24:00.
    if minute >= 60 or second >= 60 or seconds > 86_400:
        return np.nan, np.nan
    if not match["offset_hours"] and not match["utc"]:
        return seconds, np.nan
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
