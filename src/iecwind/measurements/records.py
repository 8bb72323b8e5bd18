"""Measurement files, read and merged into one series of records in SI."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array, Times
from iecwind.files.table import Table, read_table, words
from iecwind.files.timestamps import read_times, require_one_era
from iecwind.formats.iea43 import read_data_model
from iecwind.measurements import quantities
from iecwind.measurements.options import MastOptions
from iecwind.measurements.sensors import Sensor, column_named, sensors_by_model, sensors_by_name, with_chosen

Files = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]
SensorFinder = Callable[[Mapping[str, str]], list[Sensor]]

TEN_MINUTES = 600.0
EPOCH = np.datetime64("2000-01-01", "ms")

_STAMP = r"(date ?(and )?time|time ?(and )?date|time ?stamp|valid( time)?|zeitstempel|datum zeit)( (?!s$).*)?|ts|dt"
_YEAR_TO_HOUR = ("year|yr|yyyy", "month|mo|mm", "day|dy|dd", "hour|hr|hh")
_MINUTE = "minute|mi|mn"
_DATE = r"(date|day|datum)( .*)?"
_TIME = r"(time|t|seconds|elapsed|zeit|uhrzeit)( (?!stamp|zone|\d).*)?"


@dataclass
class Records:
    """Rising times, and for each column a value at each time, or NaN. ``step`` is the usual interval in s.

    If the file has no times, they are made up ten minutes apart and ``timed`` is False.
    ``vane_chosen`` means that the user has named the first vane, so no other vane fills its gaps.
    """

    time: Times
    step: float
    values: dict[str, Array]
    sensors: list[Sensor]
    lidar: bool = False
    timed: bool = True
    vane_chosen: bool = False
    notices: list[str] = field(default_factory=list)

    def of(self, quantity: str) -> list[Sensor]:
        """The sensors of one quantity."""
        return [sensor for sensor in self.sensors if sensor.quantity == quantity]

    def get(self, sensor: Sensor, statistic: str = "mean") -> Array:
        """One statistic of a sensor; all NaN if it was not logged."""
        if statistic not in sensor.columns:
            return np.full(len(self.time), np.nan)
        return self.values[sensor.columns[statistic]]


def time_text(time: np.datetime64) -> str:
    """A time to the second, as in ``2024-02-13 23:50:00``."""
    return str(time)[:19].replace("T", " ")


def read_records(paths: Files, options: MastOptions, find_sensors: SensorFinder = sensors_by_name) -> Records:
    """The records of one station. A time that stands in several files, or twice in one, counts once."""
    if isinstance(paths, str | os.PathLike):
        paths = [paths]
    tables = [read_table(Path(path)) for path in paths]
    if not tables:
        raise InputError("no file of measurements is given")
    sensors, lidar = _sensors(tables, options, find_sensors)
    stated_times = [_times(table, options.date_order) for table in tables]
    times = [time for time in stated_times if time is not None]
    timed = len(times) == len(tables)
    if not timed and len(tables) > 1:
        raise InputError("files can only be merged if each has a column of dates and times")
    columns, notices = _columns_of_files(tables, sensors)
    if not timed:
        notices.append("No column of times was found; each row is taken as ten minutes.")
        row_count = len(tables[0].frame)
        times = [EPOCH + np.arange(row_count) * np.timedelta64(600, "s")]
    del tables
    time, values, merge_notices = _merged(times, columns)
    return Records(
        time=time,
        step=_usual_step(time),
        values=values,
        sensors=sensors,
        lidar=lidar,
        timed=timed,
        vane_chosen=bool(options.direction),
        notices=notices + merge_notices,
    )


def _usual_step(time: Times) -> float:
    """The lower quartile of the intervals, in s, so that gaps do not count."""
    if len(time) < 2:
        return TEN_MINUTES
    intervals = np.diff(time) / np.timedelta64(1, "s")
    return float(np.quantile(intervals, 0.25, method="lower"))


def _sensors(tables: list[Table], options: MastOptions, find_sensors: SensorFinder) -> tuple[list[Sensor], bool]:
    """The station's sensors, with those that the user named first; and whether it is a lidar or sodar."""
    details = _column_details(tables)
    names = list(details)
    if options.data_model:
        points, lidar = read_data_model(options.data_model)
        sensors = sensors_by_model(points, names)
    else:
        time_columns = {name for table in tables for name in _time_columns(table)}
        sensors = find_sensors({name: detail for name, detail in details.items() if name not in time_columns})
        lidar = any(_is_from_lidar(table) for table in tables)
    if options.direction:
        sensors = with_chosen(sensors, "direction", column_named(options.direction, names))
    std = column_named(options.std, names) if options.std else None
    speed = column_named(options.speed, names) if options.speed else None
    anemometers = [sensor for sensor in sensors if sensor.quantity == "speed" and sensor.name != std]
    has_components = {"u", "v"} <= {sensor.quantity for sensor in sensors}
    if std and not speed:
        speed = _speed_of_std(anemometers, std)
    if speed:
        if speed == std:
            raise InputError("--speed and --std name the same column")
        sensors = with_chosen(sensors, "speed", speed, std)
    elif not anemometers and not has_components:
        source = "the data model" if options.data_model else "its name"
        raise InputError(
            f"{tables[0].path}: no column is a wind speed by {source}; name one of {', '.join(names[:40])} with --speed"
        )
    if options.height is not None:
        require_range("height", options.height, 0.1, 1000, "m")
        if not speed and len(anemometers) > 1:
            raise InputError("--height is the height of one anemometer; name that with --speed")
        if not speed and anemometers:
            speed = anemometers[0].name
        sensors = _with_height(sensors, speed, options.height)
    return sensors, lidar


def _column_details(tables: list[Table]) -> dict[str, str]:
    """The unit and processing of each column of any file. Names that differ only in case take the first spelling."""
    spellings: dict[str, str] = {}
    details = {}
    for table in tables:
        for name in table.names:
            first_spelling = spellings.setdefault(name.lower(), name)
            details[first_spelling] = table.details[name]
    return details


def _is_from_lidar(table: Table) -> bool:
    heading = " ".join(table.preamble + table.names)
    return bool(re.search(r"(?i)zephir|lidar|sodar|windcube", heading))


def _speed_of_std(anemometers: list[Sensor], std: str) -> str:
    """The column of speeds that the column ``std`` belongs to."""
    owners = [sensor for sensor in anemometers if sensor.columns.get("std") == std]
    candidates = owners or anemometers
    if len(candidates) != 1:
        raise InputError(f"which speed does {std!r} belong to? Name it with --speed")
    return candidates[0].name


def _with_height(sensors: list[Sensor], speed: str | None, height: float) -> list[Sensor]:
    """``sensors``, with the anemometer of the column ``speed`` and any sonic's components placed at ``height``."""
    placed = []
    for sensor in sensors:
        if sensor.name == speed or sensor.quantity in quantities.COMPONENTS:
            sensor = replace(sensor, height=height)
        placed.append(sensor)
    return placed


def _time_columns(table: Table) -> list[str]:
    """The columns that give the time: a stamp, its parts, a date and a time, or a first column that holds dates."""
    stamps = table.find(_STAMP)
    if stamps:
        return stamps[:1]
    parts = [table.find(pattern) for pattern in _YEAR_TO_HOUR]
    if all(parts):
        return [found[0] for found in parts] + table.find(_MINUTE)[:1]
    date_and_time = table.find(_DATE)[:1] + table.find(_TIME)[:1]
    if date_and_time:
        return date_and_time
    first_cell = table.frame.iloc[0, 0] if table.names else ""
    if isinstance(first_cell, str) and re.search(r"\d[-/.]\w+[-/.]\d", first_cell):
        return table.names[:1]
    return []


def _times(table: Table, date_order: str | None) -> Times | None:
    """The time of each row, or None if the table has no times."""
    columns = _time_columns(table)
    if not columns:
        return None
    if len(columns) == 1 and table.find(_TIME) == columns and table.is_numeric(columns[0]):
        seconds = table.numbers(columns[0])
        # Seconds since the start are told from Excel's days and Unix time by starting small.
        if np.nanmin(seconds, initial=np.inf) < 20_000:
            table.require(np.abs(seconds) < 1e9, lambda row: "the time is missing or too large")
            return np.asarray(EPOCH + np.rint(seconds * 1000).astype("timedelta64[ms]"))
    if not date_order:
        # A ZephIR always writes the day first.
        is_zephir = re.search("(?i)zephir", " ".join(table.preamble))
        date_order = "dmy" if is_zephir else None
    return require_one_era(table, read_times(table, columns, date_order))


def _columns_of_files(tables: list[Table], sensors: list[Sensor]) -> tuple[list[dict[str, Array]], list[str]]:
    """For each file, the sensors' columns in SI; and notices."""
    wanted = {}
    for sensor in sensors:
        for statistic, name in sensor.columns.items():
            wanted[name] = (sensor.quantity, statistic)
    columns = []
    notices = []
    for table in tables:
        if table.cut_line:
            notices.append(f"{table.path.name}: line {table.cut_line} breaks off, and was left out.")
        values, rejected = _columns(table, wanted)
        if rejected:
            notices.append(f"{table.path.name}: {rejected:,} values are missing-value codes, flagged or impossible.")
        columns.append(values)
    return columns, notices


def _columns(table: Table, wanted: dict[str, tuple[str, str]]) -> tuple[dict[str, Array], int]:
    """The columns in SI, and how many values were rejected. ``wanted`` gives each column's quantity and statistic."""
    spellings = {name.lower(): name for name in table.names}
    if not any(name.lower() in spellings for name in wanted):
        raise table.error("has none of the other files' columns")
    diagnostics = [table.numbers(name) for name in table.find(r"diag( csat| sonic)?")]
    columns = {}
    rejected = 0
    for name, (quantity, statistic) in wanted.items():
        spelling = spellings.get(name.lower())
        if spelling is None:
            columns[name] = np.full(len(table.frame), np.nan)
            continue
        raw = table.numbers(spelling)
        values = quantities.to_si(raw, quantity, statistic, words(table.label(spelling)))
        if diagnostics and quantity in quantities.COMPONENTS:
            values[diagnostics[0] != 0] = np.nan
        rejected += int(np.isnan(values).sum() - np.isnan(raw).sum())
        columns[name] = values
    return columns, rejected


def _merged(times: list[Times], columns: list[dict[str, Array]]) -> tuple[Times, dict[str, Array], list[str]]:
    """The records of all files in the order of time, each time once; and notices."""
    if len(times) == 1 and (np.diff(times[0]) > np.timedelta64(0, "ms")).all():
        return times[0], columns[0], []
    frame = pd.DataFrame({name: _concatenated(columns, name) for name in columns[0]})
    frame.index = pd.DatetimeIndex(np.concatenate(times))
    notices = _repeat_notices(frame)
    frame = frame.groupby(level=0, sort=True).first()
    values = {str(name): frame[name].to_numpy(dtype=float, copy=True) for name in frame}
    return frame.index.to_numpy(dtype="datetime64[ms]"), values, notices


def _concatenated(columns: list[dict[str, Array]], name: str) -> Array:
    return np.concatenate([of_file[name] for of_file in columns])


def _repeat_notices(frame: pd.DataFrame) -> list[str]:
    repeated = int(frame.index.duplicated().sum())
    if not repeated:
        return []
    by_time = frame[frame.index.duplicated(keep=False)].groupby(level=0)
    differs = (by_time.max() - by_time.min()) > 1e-9
    differing = int(differs.any(axis=1).sum())
    notice = f"{repeated:,} records repeat a time and count once"
    if differing:
        notice += f"; at {differing:,} of those times the values differ, and the first is kept"
    return [f"{notice}."]
