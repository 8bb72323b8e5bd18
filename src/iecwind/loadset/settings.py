"""What a user can ask of a set. The fields are the keys of iecwind.toml and the flags of ``gen``."""

from dataclasses import dataclass, field, fields, replace
from numbers import Real
from pathlib import Path
from typing import Any, Self

from iecwind.core.case import Analysis, Event, State, Statistic
from iecwind.standard import editions
from iecwind.standard.classes import SPECIAL, ClassName
from iecwind.standard.transients import DT

DIMENSIONS = ("hub_height", "diameter", "cut_in", "rated", "cut_out")

# Values for an OpenFAST model, by module and key. A list is an array of the model's, or a sweep.
KeyValue = bool | int | float | str | list[bool | float | str | list[float]]
Keys = dict[str, dict[str, KeyValue]]


class Default(float):
    """A number that the user did not choose. A model or a record may replace it; once chosen, it stays."""


@dataclass(frozen=True, kw_only=True)
class Override:
    """Changes to the rows of one DLC. ``None`` keeps the table's value."""

    speeds: tuple[float | str, ...] | None = None
    seeds: int | None = None
    yaw: tuple[float, ...] | None = None
    ti: float | None = None
    shear: float | None = None
    state: State | None = None
    event: Event | None = None
    analysis: Analysis | None = None
    safety_factor: float | None = None
    statistic: Statistic | None = None
    event_delay: float | tuple[float, ...] | None = None
    azimuth: tuple[float, ...] | None = None
    duration: float | None = None
    keys: Keys | None = None

    def __post_init__(self) -> None:
        _normalise(self)


@dataclass(frozen=True, kw_only=True)
class UserCase(Override):
    """A load case of the user's own. ``name`` stands where a DLC's number would."""

    name: str
    model: str
    years: int | None = None


@dataclass(frozen=True, kw_only=True)
class Settings:
    """All the choices that define a set of load cases, in SI and degrees. ``None`` leaves a value to be worked out."""

    wind_class: str | None = None
    edition: str | int = editions.NEWEST
    vref: float | None = None
    vave: float | None = None
    iref: float | None = None
    ti_slope: float | None = None
    offshore: bool = False
    shear: float | None = None
    slope: float = 0.0
    direction: float = 0.0
    weibull: tuple[float, ...] = ()
    site: Path | None = None

    turbine: str | None = None
    hub_height: float | None = None
    diameter: float | None = None
    cut_in: float | None = None
    rated: float | None = None
    cut_out: float | None = None
    overhang: float | None = None
    model: Path | None = None
    controller: Path | None = None
    operating_table: Path | None = None
    keys: Keys = field(default_factory=dict)
    fixed_pitch: bool | None = None
    lean: bool = False
    after_stop: float = Default(60.0)

    dlc: tuple[str | float, ...] = ()
    case: tuple[str, ...] = ()
    series: Path | None = None
    state: State | None = None
    winds: tuple[str, ...] = ()
    speeds: tuple[float | str, ...] = ()
    seeds: int | None = None
    yaw: tuple[float, ...] = ()
    azimuth: tuple[float, ...] = ()
    ewm: str = "both"
    maintenance_speed: float = 18.0
    override: dict[str, Override] = field(default_factory=dict)
    user_case: tuple[UserCase, ...] = ()

    ti_table: Path | None = None
    ti_column: str | None = None
    ti_unit: str | None = None
    ti_kind: str | None = None
    ti_outside: str | None = None

    master_seed: int = 1
    spectrum: str = "kaimal"
    scale_iec: int = 1
    duration: float = Default(600.0)
    box_length: float | None = None
    box_dt: float = 0.05
    margin: float = Default(0.0)
    grid_points: tuple[int, ...] = ()
    grid_width: float | None = None
    grid_height: float | None = None
    mann_length: float | None = None
    mann_gamma: float | None = None
    mann_alpha_epsilon: float | None = None
    measured: Path | None = None
    gust: str | None = None
    gust_size: float | None = None
    gust_time: float | None = None
    gust_duration: float | None = None

    start: float = Default(60.0)
    dt: float = DT
    decimals: int = 3
    upflow_column: bool = False
    units: str = "si"
    openfast: str | float | None = None
    target: str = "openfast"
    htc: Path | None = None
    htc_root: Path | None = None
    output: Path | None = None

    def __post_init__(self) -> None:
        _normalise(self)

    def key_tables(self) -> list[Keys]:
        """Every table of model values that is not empty."""
        tables = [self.keys, *(changes.keys for changes in (*self.override.values(), *self.user_case))]
        return [table for table in tables if table]

    def overridden(self, **changes: Any) -> Self:
        """These settings with ``changes``, and without the values that the changes make void."""
        void: dict[str, Any] = {}
        if "wind_class" in changes:
            name = ClassName.parse(changes["wind_class"])
            void |= {} if name.speed_class == SPECIAL else {"vref": None, "vave": None}
            void |= {} if name.category == SPECIAL else {"iref": None, "ti_slope": None}
        if "turbine" in changes or "model" in changes:
            void |= dict.fromkeys(("hub_height", "diameter", "overhang"))
        if "turbine" in changes:
            void |= dict.fromkeys(("cut_in", "rated", "cut_out"))
        if "site" in changes:
            void |= {"wind_class": None, "vref": None, "vave": None, "iref": None, "ti_slope": None, "weibull": ()}
        if str(changes.get("target", "hawc2")).strip().lower() != "hawc2":
            void |= {"htc": None, "htc_root": None}
        if "htc" in changes:
            void["htc_root"] = None
        if "offshore" in changes:
            void["shear"] = None
        if "dlc" in changes or "case" in changes:
            void |= {"dlc": (), "case": (), "series": None, "measured": None}
        if "measured" in changes:
            void |= {"dlc": (), "case": (), "series": None, "speeds": (), "user_case": (), "override": {}}
        return replace(self, **(void | changes))


def _normalise(instance: Any) -> None:
    """Make 30 and 30.0, or a list and a tuple, the same order, so that they give the same bytes."""
    for entry in fields(instance):
        value = getattr(instance, entry.name)
        kind = str(entry.type)
        if value is None or isinstance(value, Default):
            continue
        if entry.name == "event_delay":
            value = _rounded(value) if isinstance(value, str | Real) else tuple(map(_rounded, value))
        elif entry.type in (float, float | None):
            value = _rounded(value)
        elif entry.type == Path | None:
            value = Path(value)
        elif kind.startswith("tuple"):
            value = (value,) if isinstance(value, str | int | float) else tuple(value)
            value = tuple(map(float, value)) if kind.startswith("tuple[float, ") else value
        object.__setattr__(instance, entry.name, value)


def _rounded(value: Any) -> float:
    """A header states nine decimals, and must say all that the rows depend on."""
    return round(float(value), 9)
