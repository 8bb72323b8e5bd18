"""A wind farm, as the wake, energy and turbulence models see it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from iecwind.climate.distribution import Climate
from iecwind.climate.position import Position
from iecwind.core.types import Array
from iecwind.farm.curves import Curves
from iecwind.farm.shutdown import Rules
from iecwind.terrain.layout import Layout

ONSHORE_DECAY = 0.075


@dataclass(frozen=True, eq=False, kw_only=True)
class Farm:
    """Turbines of one type. ``reference`` is the one climate from which all positions follow, if there is one."""

    layout: Layout
    positions: list[Position]
    reference: Climate | None
    diameter: float
    hub_heights: Array
    cut_in: float
    rated: float | None
    cut_out: float
    curves: Curves | None = None
    rules: Rules | None = None
    wake_decay: float = ONSHORE_DECAY
    mirror: bool = True

    @cached_property
    def speed_up(self) -> Array:
        """Each position's free speed over the farm's reference speed, [degree, turbine]."""
        return np.column_stack([position.speed_up for position in self.positions])

    @cached_property
    def turning(self) -> Array:
        """The angle that each position adds to the farm's direction, [degree, turbine]."""
        return np.column_stack([position.turning for position in self.positions])

    def ct_at(self, speeds: Array) -> Array:
        """The thrust coefficient. Without curves it is the standard's 7 m/s over V, while the turbine runs."""
        if self.curves:
            return self.curves.ct_at(speeds)
        running = (speeds >= self.cut_in) & (speeds <= self.cut_out)
        return np.where(running, 7 / np.maximum(speeds, 0.1), 0.0)
