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
_PARTS = ("year|yr|yyyy", "month|mo|mm", "day|dy|dd", "hour|hr|hh", "minute|mi|mn")
_DATE, _TIME = r"(date|day|datum)( .*)?", r"(time|t|seconds|elapsed|zeit|uhrzeit)( (?!stamp|zone|\d).*)?"


@dataclass
class Records:
    """Rising times and a column of values for each, NaN where missing. ``step`` is the usual interval in s.

    A file with no times gets them ten minutes apart, and ``timed`` is then False.
    With ``vane_chosen`` the user has named the first vane, and no other fills its gaps.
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
        return (
            self.values[sensor.columns[statistic]] if statistic in sensor.columns else np.full(len(self.time), np.nan)
        )


def read_records(paths: Files, options: MastOptions, find_sensors: SensorFinder = sensors_by_name) -> Records:
    """The records of one station. A time that stands in several files, or twice in one, counts once."""
    notices: list[str] = []
    tables = [read_table(Path(path)) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]
    if not tables:
        raise InputError("no file of measurements is given")
    spelling: dict[str, str] = {}
    details = {spelling.setdefault(name.lower(), name): t.details[name] for t in tables for name in t.names}
    sensors, lidar = _sensors(details, tables, options, find_sensors)
    wanted = {name: (sensor.quantity, statistic) for sensor in sensors for statistic, name in sensor.columns.items()}
    times = [_times(table, options.date_order) for table in tables]
    if any(time is None for time in times) and len(tables) > 1:
        raise InputError("files can only be merged if each has a column of dates and times")
    columns = [_columns(table, wanted, notices) for table in tables]
    del tables
    if (first := times[0]) is None:
        notices.append("No column of times was found; each row is taken as ten minutes.")
        count = len(next(iter(columns[0].values())))
        first = EPOCH + np.arange(count) * np.timedelta64(600, "s")
    time, values = _merged([first if time is None else time for time in times], columns, notices)
    gaps = np.diff(time) / np.timedelta64(1, "s")
    step = float(np.quantile(gaps, 0.25, method="lower")) if len(gaps) else TEN_MINUTES
    return Records(time, step, values, sensors, lidar, times[0] is not None, bool(options.direction), notices)


def _sensors(
    details: dict[str, str], tables: list[Table], options: MastOptions, find_sensors: SensorFinder
) -> tuple[list[Sensor], bool]:
    names = list(details)
    if options.data_model:
        points, lidar = read_data_model(options.data_model)
        sensors = sensors_by_model(points, names)
    else:
        stamps = {name for table in tables for name in _time_columns(table)}
        sensors = find_sensors({name: detail for name, detail in details.items() if name not in stamps})
        lidar = any(re.search(r"(?i)zephir|lidar|sodar|windcube", " ".join(t.preamble + t.names)) for t in tables)
    if options.direction:
        sensors = with_chosen(sensors, "direction", column_named(options.direction, names))
    std = options.std and column_named(options.std, names)
    speeds = [sensor for sensor in sensors if sensor.quantity == "speed" and sensor.name != std]
    speed = options.speed and column_named(options.speed, names)
    if std and not speed:
        owners = [sensor for sensor in speeds if sensor.columns.get("std") == std] or speeds
        if len(owners) != 1:
            raise InputError(f"which speed does {std!r} belong to? Name it with --speed")
        speed = owners[0].name
    if speed:
        if speed == std:
            raise InputError("--speed and --std name the same column")
        sensors = with_chosen(sensors, "speed", speed, std)
    elif not speeds and not {"u", "v"} <= {sensor.quantity for sensor in sensors}:
        source = "the data model" if options.data_model else "its name"
        raise InputError(
            f"{tables[0].path}: no column is a wind speed by {source}; name one of {', '.join(names[:40])} with --speed"
        )
    if options.height is not None:
        require_range("height", options.height, 0.1, 1000, "m")
        if not speed and len(speeds) > 1:
            raise InputError("--height is the height of one anemometer; name that with --speed")
        moved = speed or (speeds[0].name if speeds else None)
        sensors = [replace(s, height=options.height) if s.name == moved or s.quantity in "uvw" else s for s in sensors]
    return sensors, lidar


def _time_columns(table: Table) -> list[str]:
    if stamps := table.find(_STAMP):
        return stamps[:1]
    if all(parts := [table.find(pattern) for pattern in _PARTS[:4]]):
        return [found[0] for found in (*parts, table.find(_PARTS[4])) if found]
    if found := table.find(_DATE)[:1] + table.find(_TIME)[:1]:
        return found
    first = table.frame.iloc[0, 0] if len(table.names) else ""
    return table.names[:1] if isinstance(first, str) and re.search(r"\d[-/.]\w+[-/.]\d", first) else []


def _times(table: Table, date_order: str | None) -> Times | None:
    if not (columns := _time_columns(table)):
        return None
    if len(columns) == 1 and table.find(_TIME) == columns and table.is_numeric(columns[0]):
        seconds = table.numbers(columns[0])
        # Seconds since the start are told from Excel's days and Unix time by starting small.
        if np.nanmin(seconds, initial=np.inf) < 20_000:
            table.require(np.abs(seconds) < 1e9, lambda row: "the time is missing or too large")
            return np.asarray(EPOCH + np.rint(seconds * 1000).astype("timedelta64[ms]"))
    # A ZephIR always writes the day first.
    zephir = re.search("(?i)zephir", " ".join(table.preamble))
    return require_one_era(table, read_times(table, columns, date_order or ("dmy" if zephir else None)))


def _columns(table: Table, wanted: dict[str, tuple[str, str]], notices: list[str]) -> dict[str, Array]:
    if table.cut_line:
        notices.append(f"{table.path.name}: line {table.cut_line} breaks off, and was left out.")
    own = {name.lower(): name for name in table.names}
    if not any(name.lower() in own for name in wanted):
        raise table.error("has none of the other files' columns")
    flags = [table.numbers(name) for name in table.find(r"diag( csat| sonic)?")]
    columns, codes = {}, 0
    for name, (quantity, statistic) in wanted.items():
        if (spelt := own.get(name.lower())) is None:
            columns[name] = np.full(len(table.frame), np.nan)
            continue
        raw = table.numbers(spelt)
        columns[name] = quantities.to_si(raw, quantity, statistic, words(table.label(spelt)))
        if flags and quantity in "uvw":
            columns[name][flags[0] != 0] = np.nan
        codes += int(np.isnan(columns[name]).sum() - np.isnan(raw).sum())
    if codes:
        notices.append(f"{table.path.name}: {codes:,} values are missing-value codes, flagged or impossible.")
    return columns


def _merged(times: list[Times], columns: list[dict[str, Array]], notices: list[str]) -> tuple[Times, dict[str, Array]]:
    if len(times) == 1 and (np.diff(times[0]) > np.timedelta64(0, "ms")).all():
        return times[0], columns[0]
    frame = pd.DataFrame({name: np.concatenate([part[name] for part in columns]) for name in columns[0]})
    frame.index = pd.DatetimeIndex(np.concatenate(times))
    if repeated := int(frame.index.duplicated().sum()):
        twice = frame[frame.index.duplicated(keep=False)].groupby(level=0)
        differing = int(((twice.max() - twice.min()) > 1e-9).any(axis=1).sum())
        which = f"; at {differing:,} of those times the values differ, and the first is kept" if differing else ""
        notices.append(f"{repeated:,} records repeat a time and count once{which}.")
    frame = frame.groupby(level=0, sort=True).first()
    values = {str(name): frame[name].to_numpy(dtype=float, copy=True) for name in frame}
    return frame.index.to_numpy(dtype="datetime64[ms]"), values
