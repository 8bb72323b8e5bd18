"""A full-field wind, which has three components on a grid and a tower line over time, and the order for one."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from iecwind.core.constraints import Gust, MeasuredWind
from iecwind.core.types import Array, Field

TurbulenceModel = Literal["kaimal", "von-karman", "mann"]
# Where a box has exactly the σ that was ordered. With "average", boxes of many seeds have it on average.
Scaling = Literal["nowhere", "hub", "everywhere", "average"]
# The mean speed by height: a power law, a log law, or a power law over the rotor and a log law beyond it.
Profile = Literal["power", "log", "mixed"]


@dataclass(frozen=True)
class MannParameters:
    """L in m and Γ. ``alpha_epsilon`` is αε^(2/3) if the user stated it; the box's σ then follows from it."""

    length_scale: float
    gamma: float
    alpha_epsilon: float | None = None


@dataclass(frozen=True, kw_only=True)
class BoxSpec:
    """All that decides a box, whichever program makes it. Values are SI and degrees.

    The grid is ``centred`` on the hub, or its top is half of its smaller side above the hub. ``sigma`` is that of u at
    the hub, and ``edition`` is the edition of the standard whose length scales and coherence hold. ``upflow`` tilts the
    wind upwards, and ``skew`` turns it towards y. The wind repeats after ``length``; with a ``usable_time`` only so
    much is kept, and the box is not periodic. After any scaling it is made to pass through ``gusts`` or ``measured``.
    """

    ny: int
    nz: int
    width: float
    height: float
    hub_height: float
    tower: bool = True
    centred: bool = False

    dt: float
    length: float
    usable_time: float | None = None

    hub_speed: float
    profile: Profile = "power"
    shear: float
    roughness: float = 0.03
    upflow: float = 0.0
    skew: float = 0.0

    model: TurbulenceModel = "kaimal"
    edition: str = "3"
    sigma: float
    scaling: Scaling = "nowhere"
    seed: int
    second_seed: int | None = None
    mann: MannParameters | None = None

    gusts: tuple[Gust, ...] = ()
    measured: MeasuredWind | None = None

    @property
    def bottom(self) -> float:
        """The height of the lowest row. If that is below the ground, the whole grid is lifted to start on it."""
        above_hub = (self.height if self.centred else min(self.width, self.height)) / 2
        return self.hub_height + above_hub - self.height

    @property
    def is_constrained(self) -> bool:
        """Whether the box must pass through a gust or a measured wind."""
        return bool(self.gusts or self.measured)

    def mean_speed(self, z: Array) -> Array:
        """The mean profile."""
        power_law = self.hub_speed * (z / self.hub_height) ** self.shear
        if self.profile == "power":
            return np.asarray(power_law)
        log_law = self.hub_speed * np.log(z / self.roughness) / math.log(self.hub_height / self.roughness)
        if self.profile == "log":
            return np.asarray(log_law)
        on_rotor = np.abs(z - self.hub_height) <= min(self.width, self.height) / 2 + 1e-4
        return np.where(on_rotor, power_law, log_law)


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


def flow_axes(upflow: float, skew: float) -> Array:
    """The matrix that turns (u, v, w) along the flow into x, y and z, for the flow's two angles in degrees."""
    angles = np.radians([upflow, skew])
    cos_up, cos_skew = np.cos(angles)
    sin_up, sin_skew = np.sin(angles)
    return np.array(
        [
            [cos_skew * cos_up, -sin_skew, -cos_skew * sin_up],
            [sin_skew * cos_up, cos_skew, -sin_skew * sin_up],
            [sin_up, 0, cos_up],
        ]
    )
