"""Hold another tool's rows against a shape: each row, and the straight lines that InflowWind draws between them."""

import math
from bisect import bisect_right
from typing import NamedTuple

from .report import FINDINGS_PER_COLUMN, Log
from .samples import Sample
from .shape import Shape
from .wnd import COLUMNS, Row

# IECWind works in single precision, with pi cut to six digits. These shares of a column's largest value and of the
# time cover that.
_ARITHMETIC = 3e-6
_CLOCK = 2e-7
# The most that the wind between rows may be off, as a share of the transient's peak. A step of 0.1 s costs 0.0012.
_WORTH_A_NOTE = 0.005
_TOO_COARSE = 0.02
_PROBES = 840


class Miss(NamedTuple):
    """A value that is off by more than its rounding. `rounding` is half a unit of its last digit."""

    column: str
    time: float
    expected: float
    found: float
    rounding: float


def find_misses(samples: list[Sample], shape: Shape, fitted: bool = False) -> list[Miss]:
    """A shape that was `fitted` to the rows is itself off by as much as they are."""
    floors = _floors(shape, max(error.time for _, error in samples) if fitted else 0.0)
    widening = 2 if fitted else 1
    misses = []
    for row, error in samples:
        exact = _split_like(row, shape.row(row.time), shape.slope)
        if row.exponent == shape.exponent == 0:
            error = error._replace(gust=error.gust + error.speed)
        for at in range(1, len(row)):
            difference = row[at] - exact[at]
            if COLUMNS[at] == "direction":
                difference = math.remainder(difference, 360)
            excess = abs(difference) - widening * error[at] - floors[at]
            if excess > 0 and excess > _drift(shape, row.time, widening * error.time, at):
                misses.append(Miss(COLUMNS[at], row.time, exact[at], row[at], error[at]))
    return misses


def _floors(shape: Shape, time_rounding: float) -> list[float]:
    """What each column may be off by in any row: by arithmetic, and by what rounded times do to a fit."""
    times = [shape.start + shape.duration * step / 8 for step in range(9)]
    peaks = [max(map(abs, values)) for values in zip(*map(shape.row, times), strict=True)]
    floors = [_ARITHMETIC * peak + 1e-9 for peak in peaks]
    if not time_rounding:
        return floors
    return [floor + max(_drift(shape, time, time_rounding, at) for time in times) for at, floor in enumerate(floors)]


def _split_like(row: Row, exact: Row, slope: float) -> Row:
    """Take over the file's choices where they make no other wind.

    Upflow may carry any part of the slope. With no profile, speed and gust are one.
    """
    upflow = min(max(row.upflow, min(slope, 0.0)), max(slope, 0.0))
    if row.exponent or exact.exponent:
        return exact._replace(upflow=upflow)
    speed = row.speed if row.gust else exact.speed + exact.gust
    scale = exact.speed / speed if speed else 1.0
    return exact._replace(
        speed=speed,
        gust=exact.speed + exact.gust - speed,
        horizontal_shear=exact.horizontal_shear * scale,
        vertical_shear=exact.vertical_shear * scale,
        upflow=upflow,
    )


def _drift(shape: Shape, time: float, rounding: float, at: int) -> float:
    """How far a column moves within the doubt about its row's time."""
    doubt = rounding + _CLOCK * abs(time)
    here = shape.row(time)
    moved = [shape.row(time - doubt), shape.row(time + doubt)]
    # Speed and gust may stand in for each other.
    columns = (1, 7) if at in (1, 7) else (at,)
    return max(abs(other[column] - here[column]) for other in moved for column in columns)


def log_misses(log: Log, name: str, misses: list[Miss], speed_unit: float) -> None:
    """Report in the file's units each of a few misses in a column, or the worst of many."""
    for column in COLUMNS:
        listed = [miss for miss in misses if miss.column == column]
        suffix = ""
        if len(listed) > FINDINGS_PER_COLUMN:
            suffix = f" (the worst of {len(listed):,} rows)"
            listed = [max(listed, key=lambda miss: abs(miss.found - miss.expected))]
        unit = speed_unit if column in ("speed", "vertical speed", "gust") else 1.0
        for miss in listed:
            decimals = min(max(round(-math.log10(max(2 * miss.rounding * unit, 1e-9))), 3), 6)
            expected, found = (f"{value * unit:z.{decimals}f}" for value in (miss.expected, miss.found))
            log.add(name, column, expected, found + suffix, miss.time)


def audit_grid(log: Log, name: str, samples: list[Sample], shape: Shape) -> None:
    """Right rows can still make a wrong wind, if they are too few or end too soon."""
    if not shape.duration:
        return
    times = [sample.row.time for sample in samples]
    end = shape.start + shape.duration
    probes = [shape.start + shape.duration * step / _PROBES for step in range(_PROBES + 1)]
    peak = max(abs(shape.course(time)) for time in probes)
    share, worst = max((abs(_drawn(shape, times, time) - shape.course(time)) / peak, time) for time in probes)
    ends_too_soon = share > _WORTH_A_NOTE and not times[0] <= worst <= times[-1]
    if ends_too_soon or _holds_another_wind(samples, shape):
        log.add(name, "time", f"rows from {shape.start:g} to {end:g} s", f"rows from {times[0]:g} to {times[-1]:g} s")
    elif share > _TOO_COARSE:
        found = f"too far apart: between them the wind is off by {100 * share:.1f} % of its peak"
        log.add(name, "time step", f"rows that keep within {100 * _TOO_COARSE:g} %", found, round(worst, 2))
    elif share > _WORTH_A_NOTE:
        log.note(
            f"the time step is coarse: between rows the wind is off by up to {100 * share:.1f} % of its peak", name
        )


def _holds_another_wind(samples: list[Sample], shape: Shape) -> bool:
    """Whether the first or the last row, which InflowWind holds, is a last digit off the wind around the transient."""
    end = shape.start + shape.duration
    first, last = samples[0], samples[-1]
    floors = _floors(shape, max(error.time for _, error in samples))
    for (row, error), time in ((first, min(first.row.time, shape.start)), (last, max(last.row.time, end))):
        held, due = shape.row(row.time), shape.row(time)
        if any(abs(held[at] - due[at]) > 2 * error[at] + floors[at] for at in range(1, len(row))):
            return True
    return False


def _drawn(shape: Shape, times: list[float], time: float) -> float:
    index = bisect_right(times, time)
    if index in (0, len(times)):
        return shape.course(times[max(index - 1, 0)])
    before, after = times[index - 1], times[index]
    share = (time - before) / (after - before)
    return (1 - share) * shape.course(before) + share * shape.course(after)
