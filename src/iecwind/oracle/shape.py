"""A deterministic wind as a few numbers, which the standard gives or a file's rows show."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from . import standard
from .standard import Condition
from .wnd import Row

COURSES: dict[str, Callable[[float], float]] = {
    "EOG": standard.hat,
    "ECG": standard.rise,
    "ECD": standard.rise,
    "EDC": standard.rise,
    "EWSV": standard.swell,
    "EWSH": standard.swell,
}
STEADY = "steady"


@dataclass(frozen=True)
class Shape:
    """SI units and degrees. `gust`, `turn` and `shear` are signed amplitudes, and `heading` is the first direction.

    With `sheared_gust` the gust is in the speed column, where InflowWind multiplies it by the profile.
    """

    family: str
    speed: float
    exponent: float
    slope: float
    start: float = 0.0
    duration: float = 0.0
    gust: float = 0.0
    turn: float = 0.0
    shear: float = 0.0
    heading: float = 0.0
    sheared_gust: bool = False

    def course(self, time: float) -> float:
        return COURSES[self.family]((time - self.start) / self.duration) if self.duration else 0.0

    def row(self, time: float) -> Row:
        course, slope = self.course(time), math.radians(self.slope)
        gust = self.gust * course
        in_speed = gust if self.sheared_gust else 0.0
        shear = self.shear * course / self.speed if self.shear else 0.0
        return Row(
            time=time,
            speed=(self.speed + in_speed) * math.cos(slope),
            direction=self.heading + self.turn * course,
            vertical_speed=(self.speed + gust) * math.sin(slope),
            horizontal_shear=shear if self.family == "EWSH" else 0.0,
            exponent=self.exponent,
            vertical_shear=shear if self.family == "EWSV" else 0.0,
            gust=(gust - in_speed) * math.cos(slope),
        )


def family_of(model: str, vertical: bool) -> str:
    if model == "EWS":
        return "EWSV" if vertical else "EWSH"
    return model if model in COURSES else STEADY


def shape_of(condition: Condition, start: float, slope: float) -> Shape:
    """The standard's wind. Each amplitude is read where its course is at its largest."""
    family, duration = family_of(condition.model, condition.vertical), condition.duration
    if family == STEADY:
        return Shape(family, condition.hub_speed, condition.exponent, slope)
    part = 1.0 if COURSES[family] is standard.rise else 0.5
    peak, time = COURSES[family](part), part * duration
    return Shape(
        family=family,
        speed=condition.hub_speed,
        exponent=condition.exponent,
        slope=slope,
        start=start,
        duration=duration,
        gust=condition.gust(time) / peak,
        turn=condition.direction(time) / peak,
        shear=condition.shear_across_rotor(time) / peak,
    )
