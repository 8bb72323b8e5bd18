"""The times of a campaign's files, on one clock."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Mask, Times
from iecwind.files.timestamps import DATE_ORDERS, DateOrderError, Stamps, read_stamps, require_one_era
from iecwind.measurements.loggers.plain import TIME_OF_DAY, LoggerFile
from iecwind.measurements.options import MastOptions

TEN_MINUTES = 600.0
EPOCH = np.datetime64("2000-01-01", "ms")

# So many equal intervals in a row are a logger's setting, and no chance pattern of gaps.
_LEAST_RUN = 48


@dataclass(frozen=True)
class Clock:
    """``utc_offset`` is the hours by which the stamps are ahead of UTC, if that is known."""

    utc_offset: float | None = None
    stamps_at_end: bool = False


def usual_step(time: Times) -> float:
    """The lower quartile of the intervals, in s, so that gaps do not count."""
    if len(time) < 2:
        return TEN_MINUTES
    intervals = np.diff(time) / np.timedelta64(1, "s")
    return float(np.quantile(intervals, 0.25, method="lower"))


def fills_period(time: Times, period: float) -> Mask:
    """Which records have their nearest neighbour one ``period`` of seconds away, and so stand for all of one."""
    intervals = np.diff(time) / np.timedelta64(1, "s")
    nearest = np.minimum(np.r_[np.inf, intervals], np.r_[intervals, np.inf])
    return np.asarray(np.abs(nearest - period) <= 0.01 * period)


def regular_steps(time: Times) -> dict[float, int]:
    """Each interval in s that comes many times in a row, with the number of records in such runs."""
    intervals = np.diff(time)
    starts = np.flatnonzero(np.r_[True, intervals[1:] != intervals[:-1]])
    lengths = np.diff(starts, append=len(intervals))
    counts: dict[float, int] = {}
    for start, length in zip(starts[lengths >= _LEAST_RUN], lengths[lengths >= _LEAST_RUN], strict=True):
        step = float(intervals[start] / np.timedelta64(1, "s"))
        counts[step] = counts.get(step, 0) + int(length)
    return counts


def longer_step_notices(steps: dict[float, int], step: float, period: float) -> list[str]:
    """A warning if one of the regular ``steps`` is longer than the usual one, and than the ``period`` of averaging."""
    for other, count in steps.items():
        if other > 1.5 * max(step, period):
            return [
                f"WARNING: {count:,} records are {other / 60:g} minutes apart, and the others {step / 60:g}. "
                "They count for less than their time; study the two parts by themselves."
            ]
    return []


def seconds(count: float) -> np.timedelta64:
    """A number of seconds that can be added to times."""
    return np.timedelta64(round(count * 1000), "ms")


def zone_name(utc_offset: float) -> str:
    """A name such as ``UTC-7``."""
    return f"UTC{utc_offset:+g}" if utc_offset else "UTC"


def file_times(
    files: Sequence[LoggerFile], time_columns: Sequence[list[str]], options: MastOptions
) -> tuple[list[Times] | None, Clock, list[str]]:
    """The times of each file's rows, the clock that they are on, and notices. None if the one file has no times."""
    if options.utc_offset is not None:
        require_range("utc_offset", options.utc_offset, -14, 14, "hours")
    readings = [_stamps(file, columns, options) for file, columns in zip(files, time_columns, strict=True)]
    if any(reading is None for reading in readings):
        if len(files) > 1:
            raise InputError("files can only be merged if each has a column of dates and times")
        return None, Clock(), ["No column of times was found; each row is taken as ten minutes."]
    orders = set(DATE_ORDERS)
    for found in filter(None, readings):
        orders &= set(found.orders if isinstance(found, Stamps) else found.readings)
    notices: list[str] = []
    stamps = []
    for file, reading in zip(files, readings, strict=True):
        if isinstance(reading, DateOrderError):
            reading, notice = _settled(file, reading, orders)
            notices += notice
        assert reading is not None
        stamps.append(reading)
    times = [require_one_era(file.table, reading.times) for file, reading in zip(files, stamps, strict=True)]
    offsets = [_offset(file, reading, options) for file, reading in zip(files, stamps, strict=True)]
    return _on_one_clock(files, times, offsets, notices)


def _stamps(file: LoggerFile, columns: list[str], options: MastOptions) -> Stamps | DateOrderError | None:
    table = file.table
    if not columns:
        return None if file.times is None else Stamps(file.times)
    if len(columns) == 1 and table.find(TIME_OF_DAY) == columns and table.is_numeric(columns[0]):
        elapsed = table.numbers(columns[0])
        # Seconds since the start are told from Excel's days and Unix time by starting small.
        if np.nanmin(elapsed, initial=np.inf) < 20_000:
            table.require(np.abs(elapsed) < 1e9, lambda row: "the time is missing or too large")
            return Stamps(np.asarray(EPOCH + np.rint(elapsed * 1000).astype("timedelta64[ms]")))
    try:
        return read_stamps(table, columns, options.date_order)
    except DateOrderError as question:
        return question.with_traceback(None)


def _settled(file: LoggerFile, question: DateOrderError, orders: set[str]) -> tuple[Stamps, list[str]]:
    """Dates that leave their order open take that of the other files, or the one in which the records run on."""
    readings = question.readings
    if len(orders) == 1:
        return readings[next(iter(orders))], []
    unbroken = [order for order, stamps in readings.items() if _runs_through_midnights(stamps.times)]
    if len(unbroken) == 1:
        order = unbroken[0]
        return readings[order], [f"{file.table.path.name}: its dates are read as {order}, since they then run on."]
    if file.date_order in readings:
        return readings[str(file.date_order)], []
    raise question


def _runs_through_midnights(times: Times) -> bool:
    """Whether records that are hours apart or less go on from each date to the next."""
    ordered = np.unique(times)
    new_day = np.diff(ordered.astype("datetime64[D]")) > np.timedelta64(0, "D")
    gaps = np.diff(ordered)[new_day]
    return len(ordered) > 2 * len(gaps) > 0 and bool((gaps <= np.timedelta64(3, "h")).all())


def _offset(file: LoggerFile, stamps: Stamps, options: MastOptions) -> float | None:
    """The user's word comes first, and a stamp's own offset before the header's."""
    for offset in (options.utc_offset, stamps.utc_offset, file.utc_offset):
        if offset is not None:
            return offset
    return None


def _on_one_clock(
    files: Sequence[LoggerFile], times: list[Times], offsets: list[float | None], notices: list[str]
) -> tuple[list[Times], Clock, list[str]]:
    """Files that state different offsets are put in the lowest, which is standard time."""
    stated = sorted({offset for offset in offsets if offset is not None})
    if len(stated) > 1:
        zones = " and ".join(map(zone_name, stated))
        notices = [*notices, f"The files are in {zones}; all times are given in {zone_name(stated[0])}."]
    at_end = files[0].stamps_at_end
    moved = []
    for file, time, offset in zip(files, times, offsets, strict=True):
        shift = 0.0 if offset is None else 3600 * (stated[0] - offset)
        if file.stamps_at_end != at_end and file.kind != "table" != files[0].kind:
            shift += usual_step(np.unique(time)) * (1 if at_end else -1)
        moved.append(time + seconds(shift) if shift else time)
    return moved, Clock(stated[0] if stated else None, at_end), notices
