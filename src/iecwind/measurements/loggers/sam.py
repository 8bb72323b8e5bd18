"""The wind resource files (.srw) of the System Advisor Model: two lines of remarks, then quantities, units, heights."""

import re
from dataclasses import replace

import numpy as np

from iecwind.core.types import Times
from iecwind.files.table import table_in
from iecwind.files.table_source import Source
from iecwind.measurements.columns import Column
from iecwind.measurements.loggers.plain import LoggerFile
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.units import stated_unit

_ROLES = {"temp": "temperature", "pres": "pressure", "spee": "speed", "velo": "speed", "dire": "direction"}
_HOURS = 8760
_SOME_YEAR = 2001


def sniff(source: Source) -> bool:
    """Whether the third line holds bare quantities and the fifth their heights."""
    if len(source.head) < 6 or not re.fullmatch(r'[\d.,;\s"]+', source.head[4]):
        return False
    names = re.findall(r"[^\s,;\"]+", source.head[2].lower())
    return len(names) >= 4 and all(name[:4] in _ROLES for name in names)


def read(source: Source, options: MastOptions) -> LoggerFile:
    """The rows have no stamps. They divide a year of 365 days evenly, from its first midnight in local time."""
    table = table_in(source, start=2, short_rows=options.short_rows)
    columns = []
    for name in table.names:
        role = _ROLES[name.lower()[:4]]
        unit = stated_unit(role, table.details[name])
        columns.append(Column(name, role, "by the SAM header", unit=unit, height=float(table.numbers(name)[0])))
    table = replace(table, frame=table.frame.iloc[1:])
    if table.frame.empty:
        raise table.error("holds no rows of numbers")
    fields = re.split(r"[,;\t]", source.head[0])
    has_year = len(fields) > 4 and re.fullmatch(r"(19|20)\d\d", fields[4].strip())
    year = int(fields[4]) if has_year else _SOME_YEAR
    notices = [] if has_year else [f"{source.path.name} states no year, and is taken as {year}."]
    return LoggerFile("SAM", table, columns, times=_times(year, len(table.frame)), notices=notices)


def _times(year: int, count: int) -> Times:
    """Hourly, unless the rows are a whole multiple of a year's hours. 29 February has no rows."""
    rows_an_hour = count // _HOURS if count % _HOURS == 0 else 1
    step = np.timedelta64(3_600_000 // rows_an_hour, "ms")
    times = np.datetime64(f"{year}-01-01", "ms") + np.arange(count) * step
    end_of_february = np.datetime64(f"{year}-02-28") + np.timedelta64(1, "D")
    leap_day = np.datetime64(f"{year}-03-01") - end_of_february
    if count != _HOURS + 24:
        times[times >= end_of_february] += leap_day
    return np.asarray(times)
