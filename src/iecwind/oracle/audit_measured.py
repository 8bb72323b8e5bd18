"""Audit of the measured wind that a set's boxes pass through: it decides their hub speed and TI."""

import math
import re
from pathlib import Path
from statistics import fmean, pstdev
from typing import NamedTuple

from .order import Order
from .report import BadFileError, Log, show
from .standard import Condition
from .stated import LARGEST, bounded
from .text import read_lines
from .turbulence import Turbulence

_NUMBER = r"[0-9]{1,6}(?:\.[0-9]{0,12})?"
_COLUMN = re.compile(rf"([uvw])_({_NUMBER})(?:_y([+-]?{_NUMBER}))?")
# Half of the last digit of a hub speed and of a TI, and of the record's own values.
_SPEED_ROUNDING = 5e-4
_INTENSITY_ROUNDING = 5e-5
_RECORD_ROUNDING = 6e-5


class Channel(NamedTuple):
    name: str
    component: str
    y: float
    z: float
    values: list[float]  # without the gaps


class Record(NamedTuple):
    times: list[float]
    channels: list[Channel]


def read_record(path: Path) -> Record:
    lines = read_lines(path)
    number, heading = next(lines, (1, ""))
    first, *names = (name.strip() for name in heading.split(","))
    columns = [column for name in names if (column := _COLUMN.fullmatch(name)) and float(column[2]) > 0]
    if first != "time" or len(columns) != len(names):
        raise BadFileError(path, f"the heading must be like time,u_90,u_120_y-20, found {show(heading)}", number)
    record = Record([], [Channel(each[0], each[1], float(each[3] or 0), float(each[2]), []) for each in columns])
    for number, line in lines:
        cells = [cell.strip() for cell in line.split(",")]
        if len(cells) != len(names) + 1:
            raise BadFileError(path, f"{len(cells)} values under {len(names) + 1} names", number)
        record.times.append(_value(path, number, cells[0]))
        if len(record.times) > 1 and record.times[-1] <= record.times[-2]:
            raise BadFileError(path, "the time does not rise", number)
        for channel, cell in zip(record.channels, cells[1:], strict=True):
            if cell:
                channel.values.append(_value(path, number, cell))
    if not any(channel.component == "u" and channel.values for channel in record.channels):
        raise BadFileError(path, "no values of u")
    return record


def _value(path: Path, line: int, cell: str) -> float:
    value = bounded(cell, (-LARGEST, LARGEST))
    if value is None:
        raise BadFileError(path, f"{show(cell)} is not a number", line)
    return value


def audit_record(
    log: Log, name: str, record: Record, conditions: list[Condition], order: Order, turbulence: Turbulence
) -> None:
    """`conditions` are those of the boxes."""
    first, last = record.times[0], record.times[-1]
    if abs(first - order.start) > _RECORD_ROUNDING:
        log.add(name, "time", f"a first row at {order.start:g} s, where the analysis starts", show(first))
    if last > turbulence.box_length:
        log.add(name, "time", f"a last row within the box's {turbulence.box_length:g} s", show(last))

    hub = order.turbine.hub_height
    for channel in record.channels:
        if not _has_node(channel, hub, turbulence):
            log.add(name, channel.name, "a point within the boxes", f"y = {channel.y:g}, z = {channel.z:g} m")
    along = [channel for channel in record.channels if channel.component == "u" and channel.values]
    distances = [math.hypot(channel.y, channel.z - hub) for channel in along]
    nearest = [channel for channel, distance in zip(along, distances, strict=True) if distance < min(distances) + 1e-6]
    for speed, sigma, exponent in dict.fromkeys((each.hub_speed, each.sigma, each.exponent) for each in conditions):
        # Of two channels that are equally near, either may have been taken.
        gains = [math.pow(hub / channel.z, exponent) for channel in nearest]
        means = [fmean(channel.values) * gain for channel, gain in zip(nearest, gains, strict=True)]
        mean, gain, channel = min(zip(means, gains, nearest, strict=True), key=lambda entry: abs(entry[0] - speed))
        if abs(mean - speed) > _SPEED_ROUNDING + gain * _RECORD_ROUNDING:
            log.add(name, "hub speed", f"{mean:.3f}, from {channel.name}", f"{speed:g} in the cases")
        intensity = pstdev(channel.values) / speed
        if (
            abs(intensity - sigma / speed)
            > _INTENSITY_ROUNDING + (_RECORD_ROUNDING + intensity * _SPEED_ROUNDING) / speed
        ):
            log.add(name, "TI", f"{intensity:.4f}, from {channel.name}", f"{sigma / speed:.4f} in the cases")


def _has_node(channel: Channel, hub: float, turbulence: Turbulence) -> bool:
    """Whether a node is within half of a cell's diagonal. Only OpenFAST's boxes have points down the tower."""
    grid = turbulence.grid
    reach = math.hypot(grid.width / max(grid.ny - 1, 1), grid.height / max(grid.nz - 1, 1)) / 2 + 1e-4
    beside = max(abs(channel.y) - grid.width / 2, 0)
    beyond = max(abs(channel.z - hub) - grid.height / 2, 0)
    on_tower = turbulence.target == "openfast" and channel.z < hub and abs(channel.y) <= reach
    return on_tower or math.hypot(beside, beyond) <= reach
