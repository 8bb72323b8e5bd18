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
    """Whether a line holds bare quantities, and the second line under it their heights."""
    return _line_of_names(source) is not None


def _line_of_names(source: Source) -> int | None:
    filled = [(index, line) for index, line in enumerate(source.head[:20]) if line.strip(' ,;\t"')]
    for (index, line), (_, heights) in zip(filled, filled[2:], strict=False):
        names = re.findall(r'[^\s,;"]+', line.lower())
        are_quantities = len(names) >= 4 and all(name[:4] in _ROLES for name in names)
        has_units = any(re.search(r"(?i)m/s|degrees", line) for line in source.head[index + 1 : index + 3])
        if are_quantities and has_units and re.fullmatch(r'[\d.,;\s"]+', heights):
            return index
    return None


def read(source: Source, options: MastOptions) -> LoggerFile:
    """The rows have no stamps. They divide a year of 365 days evenly, from its first midnight in local time."""
    start = _line_of_names(source) or 0
    table = table_in(source, start=start, short_rows=options.short_rows)
    columns = []
    for name in table.names:
        role = _ROLES[name.lower()[:4]]
        unit = stated_unit(role, table.details[name])
        columns.append(Column(name, role, "by the SAM header", unit=unit, height=float(table.numbers(name)[0])))
    table = replace(table, frame=table.frame.iloc[1:])
    if table.frame.empty:
        raise table.error("holds no rows of numbers")
    # The year is the fifth field of the line about the site.
    stated = re.search(r'(?m)^(?:[^,;\t\n]*[,;\t]){4}[ "]*((?:19|20)\d\d)\b', "\n".join(source.head[:start]))
    year = int(stated[1]) if stated else _SOME_YEAR
    notices = [] if stated else [f"{source.path.name} states no year, and is taken as {year}."]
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
