"""A full-field wind: three components on a grid and a tower line, over time."""

from dataclasses import dataclass

import numpy as np

from iecwind.core.types import Array, Field


@dataclass(frozen=True, kw_only=True)
class BoxGrid:
    """Where and when a box has values, in m, s and m/s. The tower line starts on the lowest row."""

    ny: int
    nz: int
    tower_points: int
    steps: int
    dy: float
    dz: float
    dt: float
    bottom: float
    hub_height: float
    hub_speed: float
    periodic: bool

    @property
    def y(self) -> Array:
        """The columns, from negative to positive."""
        return (np.arange(self.ny) - (self.ny - 1) / 2) * self.dy

    @property
    def z(self) -> Array:
        """The rows, upwards."""
        return self.bottom + np.arange(self.nz, dtype=np.float64) * self.dz

    @property
    def tower_z(self) -> Array:
        """The tower points, downwards."""
        return self.bottom - np.arange(self.tower_points, dtype=np.float64) * self.dz

    @property
    def points(self) -> int:
        """Grid and tower points together."""
        return self.ny * self.nz + self.tower_points

    @property
    def hub_node(self) -> tuple[int, int]:
        """The row and column nearest to the hub."""
        return int(np.abs(self.z - self.hub_height).argmin()), self.ny // 2


@dataclass(frozen=True, eq=False)
class Box:
    """``velocity[time, z, y, component]`` and ``tower[time, point, component]`` in m/s, mean included."""

    grid: BoxGrid
    velocity: Field
    tower: Field
