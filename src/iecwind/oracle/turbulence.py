"""What a manifest orders for its turbulent winds."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from . import mann
from .grid import Grid
from .report import Log
from .standard import Condition
from .stated import LARGEST, NOT_NEGATIVE, Stated

_MODELS = ("kaimal", "von-karman", "mann")
_GAMMAS = (0.0, 100.0)
_SLACK = 1e-9


@dataclass(frozen=True)
class SiteTable:
    """Standard deviations by speed, and the rule for speeds beyond them: class, hold or error."""

    speeds: list[float]
    sigmas: list[float]
    outside: str

    def sigma(self, speed: float, of_class: float) -> float | None:
        nearest = min(max(speed, self.speeds[0]), self.speeds[-1])
        above = bisect_left(self.speeds, nearest)
        if abs(speed - nearest) > _SLACK:
            held = self.sigmas[above] / nearest * speed if nearest else None
            return {"class": of_class, "hold": held}.get(self.outside)
        if above == 0:
            return self.sigmas[0]
        share = (nearest - self.speeds[above - 1]) / (self.speeds[above] - self.speeds[above - 1])
        return (1 - share) * self.sigmas[above - 1] + share * self.sigmas[above]


class MannInputs(NamedTuple):
    length: float
    gamma: float
    alpha_epsilon: float | None


class GustInputs(NamedTuple):
    """An EOG without a `size` has the standard's."""

    shape: str
    size: float | None
    time: float
    duration: float


@dataclass(frozen=True)
class Turbulence:
    """`target` is the solver, and `measured` the name of the record that the boxes pass through."""

    model: str
    scale_iec: float
    duration: float
    box_dt: float
    box_length: float
    grid: Grid
    overhang: float
    margin: float
    table: SiteTable | None
    target: str
    mann: MannInputs | None
    gust: GustInputs | None
    measured: str | None

    @property
    def is_constrained(self) -> bool:
        return bool(self.gust or self.measured)

    @property
    def has_orders(self) -> bool:
        """Whether TurbSim cannot make the boxes, so that they have iecwind's own kind of input."""
        return self.target != "openfast" or self.is_constrained or self.mann is not None

    @property
    def has_own_level(self) -> bool:
        """Whether a stated αε^(2/3) decides σ."""
        return self.mann is not None and self.mann.alpha_epsilon is not None

    def note_repeats(self, log: Log, start: float) -> None:
        if self.box_length < (run := start + self.duration) - 1e-6:
            log.note(f"the boxes last {self.box_length:g} s, so they repeat within a run of {run:g} s")

    def sigma(self, condition: Condition) -> float | None:
        """The target at the hub, or None if the site's table rules the speed out."""
        if self.mann and self.mann.alpha_epsilon is not None:
            return mann.sigma_1(self.mann.alpha_epsilon, self.mann.length, self.mann.gamma)
        if self.table and condition.model == "NTM" and condition.intensity is None:
            return self.table.sigma(condition.hub_speed, condition.sigma)
        return condition.sigma


def _read_table(stated: Stated) -> SiteTable | None:
    table = stated.values.get("ti_table")
    if table is None:
        return None
    if not isinstance(table, dict):
        raise stated.refuse("ti_table", "null or a JSON object")
    columns = Stated({f"ti_table.{key}": column for key, column in table.items()}, stated.file)
    speeds = columns.numbers("ti_table.speed", "a list of speeds", NOT_NEGATIVE)
    sigmas = columns.numbers("ti_table.sigma", "a list of standard deviations", NOT_NEGATIVE)
    if any(after <= before for before, after in pairwise(speeds)):
        raise columns.refuse("ti_table.speed", "rising")
    if len(sigmas) != len(speeds):
        raise columns.refuse("ti_table.sigma", "one value for each speed")
    return SiteTable(speeds, sigmas, stated.choice("ti_outside", ("class", "hold", "error")))


def _optional(stated: Stated, key: str) -> float | None:
    return None if stated.values.get(key) is None else stated.number(key, (-LARGEST, LARGEST))


def _read_mann(stated: Stated) -> MannInputs:
    level = None if stated.values.get("mann_alpha_epsilon") is None else stated.number("mann_alpha_epsilon")
    return MannInputs(stated.number("mann_length"), stated.number("mann_gamma", _GAMMAS), level)


def _read_gust(stated: Stated) -> GustInputs | None:
    if stated.values.get("gust") is None:
        return None
    shape, size = stated.choice("gust", ("eog", "peak")), _optional(stated, "gust_size")
    if shape == "peak" and size is None:
        raise stated.refuse("gust_size", "a number, as a peak has no standard size")
    return GustInputs(
        shape, size, stated.number("gust_time", NOT_NEGATIVE), stated.number("gust_duration", NOT_NEGATIVE)
    )


def read_turbulence(stated: Stated, target: str, measured: str | None) -> Turbulence:
    model = stated.choice("spectrum", _MODELS)
    wanted = "two whole numbers, across and up"
    across, up = stated.pair("grid_points", wanted)
    if not (across.is_integer() and up.is_integer()):
        raise stated.refuse("grid_points", wanted)
    return Turbulence(
        model=model,
        scale_iec=float(stated.choice("scale_iec", ("0", "1", "2"))),
        duration=stated.number("duration"),
        box_dt=stated.number("box_dt"),
        box_length=stated.number("box_length"),
        grid=Grid(stated.number("grid_width"), stated.number("grid_height"), int(across), int(up)),
        overhang=stated.number("overhang", (-LARGEST, LARGEST)),
        margin=stated.number("margin", NOT_NEGATIVE),
        table=_read_table(stated),
        target=target,
        mann=_read_mann(stated) if model == "mann" else None,
        gust=_read_gust(stated),
        measured=measured,
    )
