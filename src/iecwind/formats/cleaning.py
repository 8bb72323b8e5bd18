"""A table of periods to leave out: sensor, start, stop."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from iecwind.core.types import Times
from iecwind.files.table import Table, read_table
from iecwind.files.text import MEGABYTE
from iecwind.files.timestamps import read_times

MAX_BYTES = 5 * MEGABYTE


@dataclass(frozen=True)
class Period:
    """From ``start`` up to, but not including, ``stop``. ``sensor`` is "all" or part of a column's name."""

    sensor: str
    start: np.datetime64
    stop: np.datetime64


def read_cleaning(path: Path, date_order: str | None) -> list[Period]:
    """The periods in a file. An empty start or stop leaves that end open."""
    table = read_table(path, limit=MAX_BYTES)
    table.require_whole()
    sensor_column = table.need(r"sensors?( name)?|columns?|channels?|data column", "the sensor", "Sensor")
    start_column = table.need(r"(date )?(start|from|begin)( .*)?", "the start", "Start")
    start = _times(table, start_column, "1900", date_order)
    stop_column = table.need(r"(date )?(stop|to|end|until)( .*)?", "the stop", "Stop")
    stop = _times(table, stop_column, "2200", date_order)
    sensors = table.frame[sensor_column]
    table.require(sensors.notna().to_numpy(), lambda row: "the sensor is missing; write All for every one")
    table.require(start < stop, lambda row: f"the period does not stop after it starts, {start[row]}")
    names = sensors.astype(str).str.strip().str.lower()
    return [Period(*values) for values in zip(names, start, stop, strict=True)]


def _times(table: Table, name: str, open_end: str, date_order: str | None) -> Times:
    """A column's times, with ``open_end`` for an empty cell."""
    times = np.full(len(table.frame), np.datetime64(open_end, "ms"))
    stated = table.frame[name].notna().to_numpy()
    if stated.any():
        times[stated] = read_times(replace(table, frame=table.frame[stated]), [name], date_order)
    return times
