"""The wind conditions of IEC 61400-1 and IEC 61400-2. SI units, angles in degrees."""

import math
from dataclasses import dataclass

from .editions import Edition

VREF_TROPICAL = 57.0
ONSHORE_EXPONENT = 0.2
OFFSHORE_EXPONENT = 0.14
EWM_EXPONENT = 0.11
EWM_INTENSITY = 0.11
COHERENT_GUST = 15.0
DURATION = {"EOG": 10.5, "EDC": 6.0, "ECD": 10.0, "ECG": 10.0, "EWS": 12.0}
LONGEST_TRANSIENT = 14.0  # the 50-year operating gust
BETA = {1: 4.8, 50: 6.4}  # by recurrence in years


@dataclass(frozen=True)
class Turbine:
    """What the formulas need of a design.

    `exponent` is that of the normal wind profile. Where there is a `ti_slope`, `iref` holds I15.
    """

    edition: Edition
    vref: float
    vave: float
    iref: float
    ti_slope: float | None
    tropical: bool
    hub_height: float
    diameter: float
    exponent: float


def scale_parameter(turbine: Turbine) -> float:
    """The longitudinal turbulence scale, Lambda 1."""
    return 0.7 * min(turbine.hub_height, 30.0 if turbine.edition.older else 60.0)


def normal_sigma(iref: float, ti_slope: float | None, speed: float) -> float:
    if ti_slope is None:
        return iref * (0.75 * speed + 5.6)
    return iref * (15 + ti_slope * speed) / (ti_slope + 1)


def extreme_sigma(iref: float, vave: float, speed: float, c: float = 2.0) -> float:
    return c * iref * (0.072 * (vave / c + 3) * (speed / c - 4) + 10)


def ntm_sigma(turbine: Turbine, speed: float) -> float:
    """The standard deviation of the normal turbulence model."""
    return normal_sigma(turbine.iref, turbine.ti_slope, speed)


def etm_sigma(turbine: Turbine, speed: float) -> float:
    """The standard deviation of the extreme turbulence model."""
    return extreme_sigma(turbine.iref, turbine.vave, speed)


def extreme_speed(turbine: Turbine, years: int, turbulent: bool = False) -> float:
    """The extreme speed at the hub, for a return period of 50 years or 1."""
    fifty = (1.0 if turbulent else 1.4) * (VREF_TROPICAL if turbine.tropical else turbine.vref)
    return {50: 1.0, 1: 0.75 if turbine.edition.older else 0.8}[years] * fifty


def cell_limit(turbine: Turbine) -> float:
    """The longest diagonal that a cell of a turbulence grid should have."""
    return min(0.25 * scale_parameter(turbine), 0.15 * turbine.diameter)


def _over_rotor(turbine: Turbine, sigma: float) -> float:
    return sigma / (1 + 0.1 * turbine.diameter / scale_parameter(turbine))


def eog_gust(turbine: Turbine, speed: float, sigma: float, years: int | None = None) -> float:
    """The magnitude of the extreme operating gust. Only the older editions have a recurrence."""
    if years:
        return BETA[years] * _over_rotor(turbine, sigma)
    return min(1.35 * (extreme_speed(turbine, 1) - speed), 3.3 * _over_rotor(turbine, sigma))


def edc_angle(turbine: Turbine, speed: float, sigma: float, years: int | None = None) -> float:
    """The magnitude of the extreme direction change. Only the older editions have a recurrence."""
    factor = BETA[years] if years else 4.0
    return min(factor * math.degrees(math.atan(_over_rotor(turbine, sigma) / speed)), 180.0)


def ecd_angle(speed: float) -> float:
    """The turn that goes with the extreme coherent gust."""
    return 180.0 if speed < 4 else 720.0 / speed


def ews_amplitude(turbine: Turbine, sigma: float) -> float:
    """The most that the extreme wind shear adds at a blade tip."""
    return 2.5 + 0.2 * 6.4 * sigma * math.pow(turbine.diameter / scale_parameter(turbine), 0.25)


def _phase(part: float) -> float:
    return math.pi * min(max(part, 0.0), 1.0)


def hat(part: float) -> float:
    """The course of an operating gust over its magnitude, when `part` of its duration has passed."""
    return -0.37 * math.sin(3 * _phase(part)) * (1 - math.cos(2 * _phase(part)))


def rise(part: float) -> float:
    """The course of a coherent gust or a turn, from 0 to 1."""
    return 0.5 * (1 - math.cos(_phase(part)))


def swell(part: float) -> float:
    """The course of the extreme shear across the rotor, from 0 to 2 and back."""
    return 1 - math.cos(2 * _phase(part))


@dataclass(frozen=True)
class Condition:
    """One model at one hub speed. Times count from the start of the transient and may lie outside it.

    `intensity` (a fraction) and `shear` replace the standard's values. A turbulent wind has a `seed_number`.
    """

    turbine: Turbine
    model: str
    hub_speed: float
    sign: int = 1
    vertical: bool = False
    recurrence: int | None = None
    intensity: float | None = None
    shear: float | None = None
    seed_number: int | None = None

    @property
    def turbulent(self) -> bool:
        return self.seed_number is not None

    @property
    def duration(self) -> float:
        if self.model == "EOG" and self.recurrence == 50:
            return LONGEST_TRANSIENT
        return DURATION.get(self.model, 0.0)

    @property
    def exponent(self) -> float:
        if self.shear is not None:
            return self.shear
        return EWM_EXPONENT if self.model == "EWM" else self.turbine.exponent

    @property
    def sigma(self) -> float:
        """The standard deviation of a turbulent wind, or the one that scales a transient."""
        if self.intensity is not None:
            return self.intensity * self.hub_speed
        if self.model == "EWM":
            return EWM_INTENSITY * self.hub_speed
        return (etm_sigma if self.model == "ETM" else ntm_sigma)(self.turbine, self.hub_speed)

    def _rise(self, t: float) -> float:
        return rise(t / self.duration)

    def gust(self, t: float) -> float:
        """The speed added at every point alike."""
        if self.model == "EOG":
            return eog_gust(self.turbine, self.hub_speed, self.sigma, self.recurrence) * hat(t / self.duration)
        if self.model in ("ECD", "ECG"):
            return COHERENT_GUST * self._rise(t)
        return 0.0

    def direction(self, t: float) -> float:
        if self.model == "EDC":
            angle = edc_angle(self.turbine, self.hub_speed, self.sigma, self.recurrence)
            return self.sign * angle * self._rise(t)
        if self.model == "ECD":
            return self.sign * ecd_angle(self.hub_speed) * self._rise(t)
        return 0.0

    def shear_across_rotor(self, t: float) -> float:
        """The transient difference in speed between opposite blade tips."""
        if self.model != "EWS":
            return 0.0
        return self.sign * ews_amplitude(self.turbine, self.sigma) * swell(t / self.duration)

    def speed(self, y: float, z: float, t: float) -> float:
        """The standard's V(y, z, t), with z above the ground."""
        turbine = self.turbine
        profile = self.hub_speed * math.pow(z / turbine.hub_height, self.exponent)
        offset = z - turbine.hub_height if self.vertical else y
        return profile + self.gust(t) + offset / turbine.diameter * self.shear_across_rotor(t)
