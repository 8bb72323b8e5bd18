"""Compare the shape that rows have with the one that they should have, and name the errors of other tools."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from statistics import median
from typing import NamedTuple

from . import standard
from .order import FEET_PER_METRE
from .samples import Sample
from .shape import Shape, shape_of
from .standard import Condition
from .wnd import Row

AMPLITUDES = ("gust", "turn", "shear")
_UNITS = {
    "speed": " m/s",
    "start": " s",
    "duration": " s",
    "gust": " m/s",
    "turn": " deg",
    "shear": " m/s",
    "exponent": "",
    "slope": " deg",
}
_LABELS = {"speed": "hub speed", "gust": "gust amplitude", "shear": "shear amplitude"}
_TIMING = 1e-3

WETB_DURATION = 10.0
WETB = "the known error of wetb, whose EDC takes 10 s"
NO_CAP = "the known error of wetb and IECWind, whose EDC does not stop at 180 degrees"
ENGLISH_EOG = "the known error of IECWind, whose EOG in English units has its hub speed divided by 3.2808"


class Difference(NamedTuple):
    what: str
    expected: str
    found: str


@dataclass(frozen=True)
class Measured:
    """A shape that was fitted to rows, with their usual rounding. `slack` is a further share of an amplitude."""

    shape: Shape
    rounding: Row
    slack: float

    @classmethod
    def of(cls, shape: Shape, samples: list[Sample], slack: float) -> "Measured":
        rounding = Row(*map(median, zip(*(sample.error for sample in samples), strict=True)))
        return cls(shape, rounding, slack)

    def doubt(self, key: str) -> float:
        """How far the rounding can have moved one of the shape's numbers."""
        error, speed = self.rounding, max(self.shape.speed, 1e-3)
        speed_doubt = 2 * (error.speed + error.vertical_speed) + 1e-5 * speed
        doubts = {
            "speed": speed_doubt,
            "start": _TIMING + error.time,
            "duration": _TIMING + error.time,
            "gust": 3 * max(error.gust, error.speed),
            "turn": 3 * error.direction,
            "shear": speed * max(error.horizontal_shear, error.vertical_shear),
            "exponent": error.exponent + 1e-9,
            "slope": math.degrees(speed_doubt / speed),
        }
        # No amplitude changes by a greater share than the hub speed does.
        share = speed_doubt / speed + self.slack if key in AMPLITUDES else 0.0
        return doubts[key] + share * abs(float(getattr(self.shape, key)))

    def agrees(self, key: str, expected: float) -> bool:
        return abs(float(getattr(self.shape, key)) - expected) <= self.doubt(key)

    def differs(self, key: str, expected: float, cause: str | None = None) -> list[Difference]:
        if self.agrees(key, expected):
            return []
        found = quantity(key, getattr(self.shape, key))
        return [Difference(_LABELS.get(key, key), quantity(key, expected), f"{found}: {cause}" if cause else found)]

    def differences(self, condition: Condition, expected: Shape, english: bool) -> list[Difference]:
        """Each number that is not that of `expected`, which is the shape of `condition`."""
        if expected.family != self.shape.family:
            return [Difference("family", expected.family, self.shape.family)]
        causes = self.known_errors(condition, english)
        if "speed" in causes:  # the amplitude follows from it
            expected = replace(expected, gust=self.shape.gust)
        return [entry for key in _UNITS for entry in self.differs(key, getattr(expected, key), causes.get(key))]

    def known_errors(self, condition: Condition, english: bool) -> dict[str, str]:
        """The error of another tool that gives just the found value, for each number that has one."""
        right = shape_of(condition, 0.0, 0.0)
        return {
            key: cause
            for key, value, cause in _wrong_values(condition, english)
            if self.agrees(key, value) and not self.agrees(key, getattr(right, key))
        }


def quantity(key: str, value: float) -> str:
    return f"{round(value, 3) + 0.0:.12g}{_UNITS[key]}"


def _wrong_values(condition: Condition, english: bool) -> Iterator[tuple[str, float, str]]:
    turbine, speed, sign = condition.turbine, condition.hub_speed, condition.sign
    size = turbine.diameter / standard.scale_parameter(turbine)
    if condition.model == "NWP":
        yield "speed", speed / 10, "the known error of IECWind, which reads a speed without a point as tenths"
    if turbine.edition.older:
        return
    if condition.model == "EDC":
        uncapped, weis = (4 * math.degrees(math.atan(condition.sigma / speed / (1 + k * size))) for k in (0.1, 0.01))
        yield "duration", WETB_DURATION, WETB
        yield "turn", sign * min(weis, 180.0), "the known error of WEIS, whose EDC has 0.01 D/Lambda1 for 0.1 D/Lambda1"
        yield "turn", sign * uncapped, NO_CAP
    if condition.model == "EWS":
        amplitude = 2.5 + condition.exponent * 6.4 * condition.sigma * size**0.25
        yield "shear", sign * amplitude, "the known error of IECWind before 5.01.02, with the shear exponent for 0.2"
    if condition.model == "EOG" and english:
        yield "speed", speed / FEET_PER_METRE, ENGLISH_EOG
