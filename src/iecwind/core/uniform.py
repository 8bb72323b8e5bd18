"""A wind that is described by a few numbers at each instant, as in InflowWind's uniform file."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from iecwind.core.errors import require_range
from iecwind.core.types import Array

MAX_ROWS = 500_000


@dataclass(frozen=True, eq=False)
class UniformWind:
    """Columns of equal length, in SI and degrees. Linear between rows; the last row holds.

    The two linear shears are the change of speed across one rotor diameter, as a
    fraction of ``speed``. ``direction`` is clockwise seen from above.
    """

    time: Array
    speed: Array
    direction: Array
    vertical_speed: Array
    horizontal_shear: Array
    shear: Array
    vertical_shear: Array
    gust: Array

    @classmethod
    def from_columns(cls, time: Array, **columns: Array | float) -> Self:
        """A wind from the columns that are not zero. A number stands for a constant column."""
        zeros = {field.name: 0.0 for field in fields(cls)[1:]}
        return cls(time, **{name: np.zeros(len(time)) + value for name, value in (zeros | columns).items()})

    def table(self) -> Array:
        """The columns side by side, in the order of a .wnd file."""
        return np.column_stack([getattr(self, field.name) for field in fields(self)])

    def horizontal_speed(self, y: float, z: float, hub_height: float, diameter: float) -> Array:
        """The speed along the wind's direction at a point of the rotor plane, as InflowWind computes it."""
        sideways = self.horizontal_shear * y * np.cos(np.radians(self.direction))
        linear = (sideways + self.vertical_shear * (z - hub_height)) / diameter
        return np.asarray(self.speed * ((z / hub_height) ** self.shear + linear) + self.gust)

    def delayed(self, start: float) -> Self:
        """The same event from ``start`` seconds on, with steady wind before it."""
        require_range("start", start, 0, 1e6, "s")
        if start == 0 or len(self.time) == 1:
            return self
        rows = self.table()
        rows = np.vstack([rows[0], rows])
        rows[1:, 0] += start
        return type(self)(*rows.T)

    def inclined(self, slope: float) -> Self:
        """The wind tilted upwards by ``slope`` degrees."""
        require_range("slope", slope, -45, 45, "degrees")
        return self.tilted(slope)

    def tilted(self, angle: Array | float) -> Self:
        """The wind tilted upwards by an angle in degrees, which may change from row to row."""
        cos = np.cos(np.radians(angle))
        sin = np.sin(np.radians(angle))
        gust = self.gust * cos - self.vertical_speed * sin
        vertical_speed = (self.speed + self.gust) * sin + self.vertical_speed * cos
        return replace(self, speed=self.speed * cos, gust=gust, vertical_speed=vertical_speed)
