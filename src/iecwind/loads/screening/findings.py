"""What a check is told of a case, and what it can find."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from iecwind.core.errors import InputError, require_positive, shown
from iecwind.formats.manifest import NAME, Manifest, is_number

Kind = Literal["trip", "no_event", "unfinished", "not_parked", "unstable", "yaw", "wind", "openfast"]

_AIR_DENSITY = 1.225
_POWER_COEFFICIENT = 0.4


class Flag(NamedTuple):
    """A way in which a run contradicts its case, with the evidence in numbers."""

    kind: Kind
    evidence: str


class Skipped(NamedTuple):
    """A check that could not be made, and why."""

    check: str
    cause: str


class Lacking(NamedTuple):
    """A check that wanted a channel, by its usual name, and did not find it."""

    check: str
    channel: str


Findings = Iterator[Flag | Skipped | Lacking]


@dataclass(frozen=True)
class Screening:
    """All that was found in one run. ``flags`` has the evidence by kind. ``is_done`` is False if no check was made."""

    flags: dict[str, str] = field(default_factory=dict)
    skipped: tuple[Skipped, ...] = ()
    lacking: tuple[Lacking, ...] = ()
    is_done: bool = True


@dataclass(frozen=True)
class Order:
    """What all cases of the set in ``folder`` share, in SI and degrees. After ``box_length`` the wind repeats."""

    folder: Path
    diameter: float
    cut_in: float
    rated: float
    direction: float
    slope: float
    box_length: float
    fixed_pitch: bool

    @property
    def sure_wind(self) -> float:
        """The speed from which any turbine produces. Nearer to cut-in a sound one may not."""
        return self.cut_in + 0.4 * (self.rated - self.cut_in)

    @property
    def least_power(self) -> float:
        """Below this the turbine counts as not producing, kW."""
        return 0.01 * self.usual_power(self.rated)

    def usual_power(self, speed: float) -> float:
        """Roughly what a rotor of this size gives, kW."""
        area = math.pi * self.diameter**2 / 4
        return _POWER_COEFFICIENT * _AIR_DENSITY / 2 * area * min(speed, self.rated) ** 3 / 1000

    def rpm(self, tip_speed: float) -> float:
        """The rotor's speed at which its tips move so fast."""
        return 60 * tip_speed / (math.pi * self.diameter)


def read_order(folder: Path, manifest: Manifest) -> Order:
    """The order, from a set's inputs."""
    require_positive(f"{NAME}: diameter", manifest.number("diameter"))
    return Order(
        folder=folder,
        diameter=manifest.number("diameter"),
        cut_in=manifest.number("cut_in"),
        rated=manifest.number("rated"),
        direction=_optional(manifest, "direction"),
        slope=_optional(manifest, "slope"),
        box_length=_optional(manifest, "box_length"),
        fixed_pitch=manifest.inputs.get("fixed_pitch") is True,
    )


def _optional(manifest: Manifest, key: str) -> float:
    value = manifest.inputs.get(key) or 0.0
    if not is_number(value):
        raise InputError(f"{NAME}: the input {key} is {shown(value)}; it must be a number")
    return float(value)
