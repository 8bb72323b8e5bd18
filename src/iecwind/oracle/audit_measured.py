"""Audit of the measured wind that a set's boxes pass through: it decides their hub speed and TI."""

import math
import re
from itertools import pairwise
from pathlib import Path
from statistics import fmean, median, pstdev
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
# A gap is longer than both of these: seconds, and median intervals of its series.
_GAP_SECONDS = 5.0
_GAP_INTERVALS = 5.0
_COVERAGE_SHARE = 0.9  # of the best coverage, which the reference must have
_SLACK = 1e-6  # seconds or metres that differ by less are equal


class Channel(NamedTuple):
    name: str
    component: str
    y: float
    z: float
    times: list[float]  # of the cells that are not empty
    values: list[float]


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
    channels = [Channel(each[0], each[1], float(each[3] or 0), float(each[2]), [], []) for each in columns]
    record = Record([], channels)
    for number, line in lines:
        cells = [cell.strip() for cell in line.split(",")]
        if len(cells) != len(names) + 1:
            raise BadFileError(path, f"{len(cells)} values under {len(names) + 1} names", number)
        record.times.append(_value(path, number, cells[0]))
        if len(record.times) > 1 and record.times[-1] <= record.times[-2]:
            raise BadFileError(path, "the time does not rise", number)
        for channel, cell in zip(record.channels, cells[1:], strict=True):
            if cell:
                channel.times.append(record.times[-1])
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
    reference = _reference(record, hub, order.start, turbulence.duration)
    for speed, sigma, exponent in dict.fromkeys((each.hub_speed, each.sigma, each.exponent) for each in conditions):
        gain = math.pow(hub / reference.z, exponent)
        mean = fmean(reference.values) * gain
        if abs(mean - speed) > _SPEED_ROUNDING + gain * _RECORD_ROUNDING:
            log.add(name, "hub speed", f"{mean:.3f}, from {reference.name}", f"{speed:g} in the cases")
        intensity = pstdev(reference.values) / speed
        if (
            abs(intensity - sigma / speed)
            > _INTENSITY_ROUNDING + (_RECORD_ROUNDING + intensity * _SPEED_ROUNDING) / speed
        ):
            log.add(name, "TI", f"{intensity:.4f}, from {reference.name}", f"{sigma / speed:.4f} in the cases")


def _reference(record: Record, hub: float, start: float, duration: float) -> Channel:
    """The u nearest to the hub among those that cover enough of the record, and of equally near ones the first."""
    along = [channel for channel in record.channels if channel.component == "u" and channel.values]
    coverages = [_coverage(channel.times, start, duration) for channel in along]
    needed = _COVERAGE_SHARE * max(coverages) - _SLACK
    covering = [channel for channel, coverage in zip(along, coverages, strict=True) if coverage >= needed]
    distances = [math.hypot(channel.y, channel.z - hub) for channel in covering]
    reach = min(distances) + _SLACK
    return next(channel for channel, distance in zip(covering, distances, strict=True) if distance <= reach)


def _coverage(times: list[float], start: float, duration: float) -> float:
    """The duration less a series' gaps. A lone sample has no interval, so only the seconds decide what is a gap."""
    between = [after - before for before, after in pairwise(times)]
    usual = median(between) if between else 0.0
    longest = max(_GAP_SECONDS, _GAP_INTERVALS * usual) + _SLACK
    intervals = [times[0] - start, *between, start + duration - times[-1]]
    gaps = [interval for interval in intervals if interval > longest]
    # Samples outside the record can give gaps that are longer than it.
    return max(duration - math.fsum(gaps), 0.0)


def _has_node(channel: Channel, hub: float, turbulence: Turbulence) -> bool:
    """Whether a node is within half of a cell's diagonal. Only OpenFAST's boxes have points down the tower."""
    grid = turbulence.grid
    reach = math.hypot(grid.width / max(grid.ny - 1, 1), grid.height / max(grid.nz - 1, 1)) / 2 + 1e-4
    beside = max(abs(channel.y) - grid.width / 2, 0)
    beyond = max(abs(channel.z - hub) - grid.height / 2, 0)
    on_tower = turbulence.target == "openfast" and channel.z < hub and abs(channel.y) <= reach
    return on_tower or math.hypot(beside, beyond) <= reach
