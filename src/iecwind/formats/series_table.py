"""A table of time, wind speed and, optionally, direction."""

import re
from pathlib import Path

import numpy as np

from iecwind.core.errors import shown
from iecwind.core.types import Array
from iecwind.core.uniform import MAX_ROWS
from iecwind.files.table import Table, read_table, words
from iecwind.files.text import MEGABYTE
from iecwind.files.timestamps import read_times
from iecwind.files.units import speed_factor

MAX_BYTES = 100 * MEGABYTE

_TIME = r"(t|seconds|(elapsed |date )?time( ?stamp)?|datetime)( .*)?"
_SPEED = (
    r"(?!.*\b(dir\w*|std|sd|vertical|gust)\b)"
    r"((horizontal |hub )?(wind ?)?(speed|spd|velocity)|ws|v|u|v ?hub|wind)( .*)?"
)
_DIRECTION = r"((wind ?)?(dir|direction)|wd)( .*)?"
_SECONDS_IN = {r"\b(ms|milliseconds?)$": 1e-3, r"\b(min|minutes?)$": 60.0, r"\b(h|hours?)$": 3600.0}


def read_series_table(path: Path, decimals: int) -> tuple[Array, Array, Array]:
    """Time in s, speed in m/s and direction in degrees. Without a header the columns are in that order."""
    table = read_table(path, limit=MAX_BYTES)
    if len(table.frame) > MAX_ROWS:
        raise table.error(f"{len(table.frame):,} rows are more than the limit of {MAX_ROWS:,} rows a file")
    if table.has_header:
        time_name, speed_name, direction_name = _columns_by_name(table)
    else:
        time_name, speed_name, direction_name = _columns_by_place(table)
    speed = table.complete(speed_name, 0, 150, speed_factor(words(table.label(speed_name))))
    direction = np.zeros_like(speed)
    if direction_name:
        radians = re.search(r"\brad(ians?)?$", words(table.label(direction_name)))
        direction = table.complete(direction_name, -720, 720, 180 / np.pi if radians else 1.0)
    time = _seconds(table, time_name)
    table.require(
        np.diff(time, prepend=-1) > 0,
        lambda row: f"time {time[row]:g} s follows {time[row - 1]:g} s; times must rise",
    )
    table.require(
        np.diff(np.round(time, decimals), prepend=-1) > 0,
        lambda row: f"time {time[row]:g} s and the one before are the same to {decimals} decimals; raise decimals",
    )
    return time, speed, direction


def _columns_by_name(table: Table) -> tuple[str, str, str | None]:
    time_name = table.need(_TIME, "the time", "time")
    speed_name = table.need(_SPEED, "the speed", "speed")
    direction_name = table.find_one(_DIRECTION, "the direction")
    if not direction_name:
        for name in table.names:
            if name not in (time_name, speed_name) and not name.startswith("column "):
                raise table.error(f"what is the column {shown(name)}? Call it 'direction', or remove it")
    return time_name, speed_name, direction_name


def _columns_by_place(table: Table) -> tuple[str, str, str | None]:
    if len(table.names) > 3:
        raise table.error(f"has {len(table.names)} columns and no header; name them time, speed and direction")
    time_name, speed_name = table.names[:2]
    direction_name = table.names[2] if len(table.names) > 2 else None
    return time_name, speed_name, direction_name


def _seconds(table: Table, name: str) -> Array:
    """A column of numbers in seconds, or a column of stamps as the seconds since the first."""
    if table.is_numeric(name):
        return table.complete(name, 0, 99_999, _time_factor(words(table.label(name))))
    times = read_times(table, [name], _order_within_one_day(table, name))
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
