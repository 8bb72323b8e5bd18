"""Another tool's rows as the wind that InflowWind makes of them, whichever columns carry it."""

import math
from collections.abc import Callable
from typing import NamedTuple

from .rounding import rounding_errors
from .velocity import Frame
from .wnd import Row, WindFile


class Sample(NamedTuple):
    """A row in SI units with no upflow, for the hub height and the diameter, and the rounding of each value.

    `row.upflow` only records the file's angle: its effect is in the other values already.
    """

    row: Row
    error: Row


def read_samples(wind: WindFile, speed_unit: float, frame: Frame, rotor: Frame) -> list[Sample]:
    """`frame` is what InflowWind is told, and `rotor` the real hub height and diameter."""

    def restate(row: Row) -> Row:
        return _levelled(_for_rotor(row, frame, rotor))

    samples = []
    for printed, rounding in zip(wind.rows, rounding_errors(wind), strict=True):
        row, error = printed.scaled(1 / speed_unit), rounding.scaled(1 / speed_unit)
        if row.upflow or frame != rotor:
            row, error = restate(row), _carried(restate, row, error)
        samples.append(Sample(row, error))
    return samples


def _for_rotor(row: Row, frame: Frame, rotor: Frame) -> Row:
    profile = (rotor.height / frame.height) ** row.exponent
    stretch = rotor.length / frame.length / profile
    return row._replace(
        speed=row.speed * profile,
        horizontal_shear=row.horizontal_shear * stretch,
        vertical_shear=row.vertical_shear * stretch,
        gust=row.gust + row.speed * row.vertical_shear * (rotor.height - frame.height) / frame.length,
    )


def _levelled(row: Row) -> Row:
    """The same horizontal wind everywhere, and the same vertical speed at the hub."""
    cos, sin = math.cos(math.radians(row.upflow)), math.sin(math.radians(row.upflow))
    return row._replace(
        speed=row.speed * cos,
        gust=row.gust * cos - row.vertical_speed * sin,
        vertical_speed=(row.speed + row.gust) * sin + row.vertical_speed * cos,
    )


def _carried(restate: Callable[[Row], Row], row: Row, error: Row) -> Row:
    """What the rounding of all columns together does to each restated value."""
    centre = restate(row)
    moved = [restate(row._replace(**{key: row[at] + error[at]})) for at, key in enumerate(Row._fields)]
    return Row(*(sum(abs(other[at] - value) for other in moved) for at, value in enumerate(centre)))
