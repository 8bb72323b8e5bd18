"""A table of time, wind speed and any other column of a uniform wind file."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from iecwind.core.errors import shown
from iecwind.core.types import Array
from iecwind.core.uniform import MAX_ROWS
from iecwind.files.table import Table, read_table, words
from iecwind.files.text import MEGABYTE
from iecwind.files.timestamps import read_times
from iecwind.files.units import speed_factor

MAX_BYTES = 100 * MEGABYTE

TIME = r"(t|seconds|(elapsed |date )?time( ?stamp)?|datetime)( .*)?"
_SPEED = (
    r"(?!.*\b(dir\w*|std|sd|vert\w*|gust|shear|shr|z)\b)"
    r"((horizontal |hub )?(wind ?)?(speed|spd|velocity)|ws|v|u|v ?hub|wind)( .*)?"
)
_DIRECTION = r"((wind ?)?(dir|direction)|wd)( .*)?"
_EXPONENT = (
    r"(wind )?shear( exp(onent)?)?|exponent|alpha|pl ?exp|v ?shr"
    r"|(power|pwr) ?law( vert(ical)?)?( (shear|shr))?( exp(onent)?)?"
)
_SECONDS_IN = {r"\b(ms|milliseconds?)$": 1e-3, r"\b(min|minutes?)$": 60.0, r"\b(h|hours?)$": 3600.0}
_NO_STATISTIC = r"(?!.*\b(std|sd|max\w*|min\w*|peak|factor|dir\w*)\b)"


class _Column(NamedTuple):
    """The names that a column goes by, what it is, and its range in SI and degrees."""

    pattern: str
    meaning: str
    low: float
    high: float


# In the order of a .wnd, after the time. The keys are the fields of UniformWind, and the ninth column.
_COLUMNS = {
    "speed": _Column(_SPEED, "the speed", 0, 150),
    "direction": _Column(_DIRECTION, "the direction", -720, 720),
    "vertical_speed": _Column(
        _NO_STATISTIC + r"(vert(ical)?( wind)? ?(speed|spd|velocity)|w|v ?z)( .*)?|vertical( m s)?",
        "the vertical speed",
        -150,
        150,
    ),
    "horizontal_shear": _Column(r"(lin(ear)? )?h(or\w*)?( lin(ear)?)? ?(shear|shr)", "the horizontal shear", -10, 10),
    "shear": _Column(_EXPONENT, "the exponent", -1, 1),
    "vertical_shear": _Column(
        r"(lin(ear)? )?v(ert\w*)?( lin(ear)?)? ?shear|lin ?v ?shr", "the linear vertical shear", -10, 10
    ),
    "gust": _Column(_NO_STATISTIC + r"(wind )?gust( .*)?", "a gust that is added to the speed", -150, 150),
    "upflow": _Column(r"(up ?flow|inclination)( .*)?", "the upflow angle", -45, 45),
}
_SPEEDS = ("speed", "vertical_speed", "gust")
_ANGLES = ("direction", "upflow")


def read_series_table(path: Path, decimals: int) -> tuple[Array, dict[str, Array], list[str]]:
    """Time in s, the other columns in SI and degrees, and notices. Without a header they are in a .wnd's order."""
    table = read_table(path, limit=MAX_BYTES)
    if len(table.frame) > MAX_ROWS:
        raise table.error(f"{len(table.frame):,} rows are more than the limit of {MAX_ROWS:,} rows a file")
    time_name, names = _columns_by_name(table) if table.has_header else _columns_by_place(table)
    columns = {key: _values(table, key, name) for key, name in names.items()}
    notices = []
    if "gust" in columns and _is_peak(columns["gust"], columns["speed"]):
        del columns["gust"]
        notices.append(f"The column {shown(names['gust'])} is mostly above the speed, so it is a peak and is not used.")
    if table.has_header:
        _require_speed_units(table, names, columns)
        notices += _column_notices(table, time_name, names, columns)
    time = elapsed_seconds(table, time_name)
    table.require(
        np.diff(time, prepend=-1) > 0,
        lambda row: f"time {time[row]:g} s follows {time[row - 1]:g} s; times must rise",
    )
    table.require(
        np.diff(np.round(time, decimals), prepend=-1) > 0,
        lambda row: f"time {time[row]:g} s and the one before are the same to {decimals} decimals; raise decimals",
    )
    return time, columns, notices


def _columns_by_name(table: Table) -> tuple[str, dict[str, str]]:
    time_name = table.need(TIME, "the time", "time")
    table.need(_SPEED, "the speed", "speed")
    names = {}
    for key, column in _COLUMNS.items():
        name = table.find_one(column.pattern, column.meaning)
        if name:
            names[key] = name
    strangers = _unused(table, time_name, names)
    if strangers and "direction" not in names:
        raise table.error(
            f"what is the column {shown(strangers[0])}? Call it one of {', '.join(_COLUMNS)}, or remove it"
        )
    return time_name, names


def _columns_by_place(table: Table) -> tuple[str, dict[str, str]]:
    if len(table.names) not in (2, 3, 8, 9):
        raise table.error(
            f"has {len(table.names)} columns and no header; name them time, speed and direction, "
            "or give the 8 or 9 columns of a .wnd"
        )
    return table.names[0], dict(zip(_COLUMNS, table.names[1:], strict=False))


def _values(table: Table, key: str, name: str) -> Array:
    label = words(table.label(name))
    factor = speed_factor(label) if key in _SPEEDS else 1.0
    if key in _ANGLES and re.search(r"\brad(ians?)?$", label):
        factor = 180 / np.pi
    return table.complete(name, _COLUMNS[key].low, _COLUMNS[key].high, factor)


def _require_speed_units(table: Table, names: dict[str, str], columns: dict[str, Array]) -> None:
    """Beside a speed in another unit, a column with no unit may be in that one or in m/s."""
    if speed_factor(words(table.label(names["speed"]))) == 1:
        return
    for key in _SPEEDS[1:]:
        if key not in columns or not columns[key].any():
            continue
        label = words(table.label(names[key]))
        if speed_factor(label) == 1 and not re.search(r"\b(m s|m sec|mps)\b", label):
            raise table.error(
                f"the speed is not in m/s, and {shown(names[key])} states no unit; add one, as in {key} (m/s)"
            )


def _is_peak(gust: Array, speed: Array) -> bool:
    """A logger's "gust" is the highest speed of a period, which a .wnd would add to the mean."""
    is_blowing = speed > 0
    # Rounding or a lost sample can put a peak below the mean.
    return bool(is_blowing.any() and (gust >= speed)[is_blowing].mean() > 0.5)


def _unused(table: Table, time_name: str, names: dict[str, str]) -> list[str]:
    return [name for name in table.names if name not in (time_name, *names.values()) and not name.startswith("column ")]


def _column_notices(table: Table, time_name: str, names: dict[str, str], columns: dict[str, Array]) -> list[str]:
    further = [key for key in columns if key not in ("speed", "direction")]
    taken = [f"{shown(names[key])} as {_COLUMNS[key].meaning}" for key in further]
    notices = [f"The series takes {', '.join(taken)}."] if taken else []
    unused = _unused(table, time_name, names)
    if unused:
        strangers = ", ".join(map(shown, unused))
        notices.append(f"The series does not use {strangers}. The columns that it knows are {', '.join(_COLUMNS)}.")
    return notices


def elapsed_seconds(table: Table, name: str) -> Array:
    """A column of numbers in seconds, or a column of stamps as the seconds since the first."""
    if table.is_numeric(name):
        return table.complete(name, 0, 99_999, _time_factor(words(table.label(name))))
    return stamps_as_seconds(table, [name])


def stamps_as_seconds(table: Table, names: list[str]) -> Array:
    """The seconds since the first stamp of one column, or of a date's and a time's."""
    times = read_times(table, names, _order_within_one_day(table, names[0]))
    return np.asarray((times - times[0]) / np.timedelta64(1, "s"))


def _time_factor(label: str) -> float:
    for unit, seconds in _SECONDS_IN.items():
        if re.search(unit, label):
            return seconds
    return 1.0


def _order_within_one_day(table: Table, name: str) -> str | None:
    """If all stamps have the same date, an order in which it can be read; otherwise None.

    Only the time since the first row counts, so it does not matter if day and month are then swapped.
    """
    dates = table.frame[name].astype(str).str.split(r"[ T]", n=1, regex=True).str[0]
    if dates.nunique() != 1:
        return None
    first = str(table.frame[name].iloc[0])
    second_number_is_a_day = re.match(r"\d\d?\D(1[3-9]|[23]\d)\D", first)
    return "mdy" if second_number_is_a_day else "dmy"
