"""A turbine's power and thrust by wind speed."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.special import gammainc

from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array
from iecwind.standard.distribution import Weibull

STANDARD_DENSITY = 1.225
HOURS = 8760.0
_BETZ = 16 / 27
_LARGEST_ROTOR = 400.0
_STEP = 1e-9


@dataclass(frozen=True, eq=False)
class Curves:
    """Power in kW and thrust coefficient at speeds that never fall: linear between them, and 0 outside.

    A speed that is listed twice is a step. ``diameter`` and ``hub_height`` are what the file says, if anything.
    """

    speeds: Array
    power: Array
    ct: Array
    air_density: float = STANDARD_DENSITY
    diameter: float | None = None
    hub_height: float | None = None

    def __post_init__(self) -> None:
        steps = np.diff(self.speeds)
        has_power = np.count_nonzero(self.power > 0) >= 2
        in_range = 0 <= self.speeds[0] < self.speeds[-1] <= 100
        if not has_power or not in_range or (steps < 0).any():
            raise InputError("the curves need rising speeds from 0 to 100 m/s, two or more of them with power")
        if not 0 <= self.ct.min() <= self.ct.max() <= 3:
            raise InputError(f"the thrust coefficient runs from {self.ct.min():g} to {self.ct.max():g}, not 0 to 3")
        require_range("the curves' air density", self.air_density, 0.5, 1.6, "kg/m³")
        # The lower side of a step is moved aside a little, so that the turbine runs at the step's exact speed.
        speeds = self.speeds.copy()
        for row in np.flatnonzero(steps == 0):
            if self.power[row + 1] > self.power[row]:
                speeds[row] -= _STEP
            else:
                speeds[row + 1] += _STEP
        object.__setattr__(self, "speeds", speeds)

    @property
    def rated_power(self) -> float:
        """The highest power, kW."""
        return float(self.power.max())

    @property
    def cut_in(self) -> float:
        """The speed from which there is power, m/s."""
        first_with_power = np.flatnonzero(self.power > 0)[0]
        return round(float(self.speeds[max(first_with_power - 1, 0)]), 6)

    @property
    def rated(self) -> float:
        """The first speed with 99 % of the rated power, m/s."""
        return float(self.speeds[np.argmax(self.power >= 0.99 * self.rated_power)])

    @property
    def cut_out(self) -> float:
        """The last speed with power, m/s."""
        return float(self.speeds[np.flatnonzero(self.power > 0)[-1]])

    def power_at(self, speeds: Array) -> Array:
        """The power, kW."""
        return np.interp(speeds, self.speeds, self.power, left=0, right=0)

    def ct_at(self, speeds: Array) -> Array:
        """The thrust coefficient."""
        return np.interp(speeds, self.speeds, self.ct, left=0, right=0)

    def at_density(self, density: float) -> Self:
        """The curves read at V (ρ/ρ0)^(1/3), as IEC 61400-12-1 has it for pitch control. Cut-in and cut-out stay."""
        if density == self.air_density:
            return self
        factor = (density / self.air_density) ** (1 / 3)
        running = self.speeds <= self.cut_out
        first = self.speeds[0]
        old_speeds = self.speeds[running]
        new_speeds = np.unique(np.clip([first, *(old_speeds / factor), self.cut_out], first, self.cut_out))
        power = np.interp(new_speeds * factor, old_speeds, self.power[running])
        ct = np.interp(new_speeds * factor, old_speeds, self.ct[running])
        return replace(
            self,
            speeds=np.append(new_speeds, self.speeds[~running]),
            power=np.append(power, self.power[~running]),
            ct=np.append(ct, self.ct[~running]),
            air_density=density,
        )

    def require_fit(self, diameter: float | None, source: object) -> None:
        """Refuse curves that no rotor of this size, or of any size, can have: the usual cause is a wrong unit."""
        size = diameter or _LARGEST_ROTOR
        wind_power = 0.5 * self.air_density * math.pi / 4 * size**2 * np.maximum(self.speeds, 1) ** 3
        cp = (1000 * self.power / wind_power).max()
        least_cp = 0.02 if diameter else 0
        if least_cp <= cp <= 1.1 * _BETZ:
            return
        if cp < 0.02:
            cause = "in MW"
        elif diameter and cp < 30:
            cause = "for a larger rotor"
        else:
            cause = "in W"
        raise InputError(
            f"{source}: the curves reach {self.rated_power:g} kW, a power coefficient of {cp:.3g} for a rotor of "
            f"{size:g} m. The power seems to be {cause}; it must be in kW, or name its unit as in power_w"
        )


def weibull_mean_power(speeds: Array, power: Array, wind: Weibull) -> float:
    """∫ P(u) p(u) du in closed form, for a P that is linear between rising ``speeds`` and 0 outside them.

    By parts it is Σ slope ∫ exp(−(u/A)^k) du plus the steps at the ends, and that integral is the mean speed times
    the regularised incomplete gamma function of 1/k.
    """
    reduced = (speeds / wind.scale) ** wind.shape
    exceedance = np.exp(-reduced)
    integrals = wind.mean * np.diff(gammainc(1 / wind.shape, reduced))
    widths = np.diff(speeds)
    # A step has almost no width to divide by; the mean exceedance over it is the value there.
    wide = widths > 1000 * _STEP
    mean_exceedance = np.where(wide, integrals / np.where(wide, widths, 1), exceedance[1:])
    return float(np.diff(power) @ mean_exceedance + power[0] * exceedance[0] - power[-1] * exceedance[-1])
