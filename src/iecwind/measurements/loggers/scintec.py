"""The main data files (.mnd) of Scintec's sodars: for each time, a stamp and then a row for each height."""

import re
from dataclasses import replace

import pandas as pd

from iecwind.core.errors import InputError
from iecwind.files.table import Table
from iecwind.files.table_source import Source
from iecwind.files.text import parse_number
from iecwind.measurements.columns import TIME, Column
from iecwind.measurements.loggers.plain import LoggerFile, sodar_column
from iecwind.measurements.options import MastOptions

_STAMP = r"(\d{4}-\d\d-\d\d \d\d:\d\d:\d\d) \d\d:\d\d:\d\d\s*"
_ROLES = {"speed": "speed", "dir": "direction", "sigSpeed": "std"}
_WHY = "by the Scintec layout"


def sniff(source: Source) -> bool:
    """Whether the file starts as Scintec's do."""
    return source.head[0].strip() == "FORMAT-1"


def read(source: Source, options: MastOptions) -> LoggerFile:
    """Each variable at each height becomes a column, as in ``speed 50 m``. A stamp is the end of its record."""
    profiles = _profiles(source)
    if not profiles:
        raise InputError(f"{source.path}: holds no profile")
    frame = pd.DataFrame.from_dict(profiles, orient="index")
    columns = [Column(TIME, TIME, _WHY)]
    for name in frame.columns[1:]:
        variable, height, _ = name.split()
        column = sodar_column(_ROLES[variable], float(height), _WHY)
        columns.append(replace(column, name=name))
    details = dict.fromkeys(frame.columns, "")
    table = Table(source.path, frame, details, [], has_header=True, decimal=".", cut_line=None)
    return LoggerFile("Scintec", table, columns, stamps_at_end=True)


def _profiles(source: Source) -> dict[int, dict[str, object]]:
    """The stamp and the values of each profile, by the number of its first line."""
    profiles: dict[int, dict[str, object]] = {}
    profile = None
    names: list[str] = []
    for number, line in enumerate(source.lines(), start=1):
        stamp = re.fullmatch(_STAMP, line)
        cells = line.removeprefix("#").split()
        if stamp:
            profile = profiles[number] = {TIME: stamp[1]}
        elif profile is None or not cells:
            continue
        elif line.startswith("#"):
            names = cells
        elif len(cells) != len(names) or names[0] != "z":
            raise InputError(f"{source.path}: line {number} has {len(cells)} fields where a profile has {len(names)}")
        else:
            what = f"{source.path}: line {number}: a value"
            height = parse_number(cells[0], what)
            for name, cell in zip(names, cells, strict=True):
                if name in _ROLES:
                    profile[f"{name} {height:g} m"] = parse_number(cell, what)
    return profiles
