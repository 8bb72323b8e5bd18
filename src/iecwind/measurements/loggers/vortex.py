"""Vortex's modelled time series. Its first line states the height and the time zone."""

import re

from iecwind.files.table_source import Source
from iecwind.measurements.columns import Column
from iecwind.measurements.loggers.plain import LoggerFile, line_of, read_plain
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.units import stated_unit

_ROLES = {"m": "speed", "sd": "std", "d": "direction", "t": "temperature", "pre": "pressure", "rh": "humidity"}
_NAMES = r"^\W*YYYYMMDD\W+HHMM"
_WHY = "by the Vortex layout"


def sniff(source: Source) -> bool:
    """Whether the names are Vortex's."""
    return line_of(source, _NAMES + r".*\bM\(", within=10) is not None


def read(source: Source, options: MastOptions) -> LoggerFile:
    """Every quantity is at the one height."""
    file = read_plain(source, options, start=line_of(source, _NAMES) or 0)
    stated = re.search(r"Hub-Height=(\d+(?:\.\d+)?)", " ".join(file.table.preamble))
    height = float(stated[1]) if stated else None
    roles = {name: _ROLES.get(name.partition("(")[0].lower()) for name in file.table.names}
    speed = next(name for name, role in roles.items() if role == "speed")
    columns = []
    for name, role in roles.items():
        if role == "std":
            columns.append(Column(name, role, _WHY, of=speed))
        elif role:
            columns.append(Column(name, role, _WHY, unit=stated_unit(role, name), height=height))
    return file.stating("Vortex", columns)
