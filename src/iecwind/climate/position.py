"""What is known of the wind at one turbine's position."""

from dataclasses import dataclass, field

import numpy as np

from iecwind.climate.ambient import Ambient
from iecwind.climate.distribution import Climate
from iecwind.core.types import Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Position:
    """The wind at hub height, without wakes.

    None means that there is no data. Arrays have a value for each degree of the farm's direction.
    ``speed_up`` is the speed over the farm's reference speed, and ``turning`` is added to the direction.
    ``extreme_sigma`` is the 50-year σ of the ambient wind: speeds and values, both in m/s.
    ``steepest_inflow`` is an angle that a file states besides those by sector.
    """

    climate: Climate | None = None
    ambient: Ambient | None = None
    speed_up: Array = field(default_factory=lambda: np.ones(360))
    turning: Array = field(default_factory=lambda: np.zeros(360))
    inflow: Array | None = None
    steepest_inflow: float = 0.0
    shear: Array | None = None
    cct: float = 1.0
    v50: float | None = None
    air_density: float | None = None
    extreme_sigma: tuple[Array, Array] | None = None

    @property
    def worst_inflow(self) -> float | None:
        """The inflow angle that is furthest from level, up or down, in any direction."""
        if self.inflow is None:
            return None
        return float(max(self.steepest_inflow, *self.inflow, key=abs))
