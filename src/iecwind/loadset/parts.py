"""The parts into which a set's settings are resolved, so that a function gets only what it needs."""

from dataclasses import dataclass
from pathlib import Path

from iecwind.core.case import SOLVERS, State
from iecwind.core.errors import InputError
from iecwind.files.units import UNITS_PER_METRE
from iecwind.loadset.settings import DIMENSIONS, Keys, Override, UserCase
from iecwind.standard.classes import WindClass
from iecwind.standard.distribution import Weibull
from iecwind.standard.turbine import Turbine


@dataclass(frozen=True, kw_only=True)
class Design:
    """The turbine, and the wind that it is designed for."""

    edition: str
    stated_class: WindClass | None
    turbine: Turbine
    weibull: tuple[float, ...]
    maintenance_speed: float

    @property
    def wind_class(self) -> WindClass:
        """The class. Only a set that is nothing but a user's time series does without one."""
        if self.stated_class is None:
            raise InputError('no class is given; name one, as in --class IIB (class = "IIB" in iecwind.toml)')
        return self.stated_class

    @property
    def distribution(self) -> Weibull:
        """The user's Weibull distribution, or the Rayleigh distribution of the class."""
        return Weibull.stated(self.weibull, self.wind_class.v_ave)


@dataclass(frozen=True, kw_only=True)
class Winds:
    """What all winds of a set have in common. A transient begins at ``start``, and has a row every ``dt``."""

    design: Design
    shear: float
    slope: float
    direction: float
    start: float
    dt: float
    units: str

    @property
    def units_per_metre(self) -> float:
        """The factor from m/s to the unit of speed in the .wnd files and their names."""
        return UNITS_PER_METRE[self.units]

    def inputs(self) -> dict[str, object]:
        """The values that decide the rows of a uniform wind file, as its header and the manifest state them."""
        inputs: dict[str, object] = {"edition": self.design.edition, "class": None, "vref": None, "iref": None}
        wind_class = self.design.stated_class
        if wind_class:
            inputs |= {"class": wind_class.name, "vref": wind_class.v_ref, "iref": wind_class.i_ref}
            if wind_class.rules.uses_i15:
                inputs["ti_slope"] = wind_class.ti_slope
        inputs |= {key: getattr(self.design.turbine, key) for key in DIMENSIONS}
        return inputs | {"shear": self.shear, "slope": self.slope, "start": self.start, "dt": self.dt}


@dataclass(frozen=True, kw_only=True)
class Selection:
    """Which cases were ordered, and the user's changes to their rows."""

    dlc: tuple[str | float, ...]
    case: tuple[str, ...]
    has_series: bool
    speeds: tuple[float | str, ...]
    seeds: int | None
    yaw: tuple[float, ...]
    azimuth: tuple[float, ...]
    fixed_pitch: bool
    winds: tuple[str, ...]
    state: State | None
    ewm: str
    override: dict[str, Override]
    user_case: tuple[UserCase, ...]


@dataclass(frozen=True, kw_only=True)
class Timing:
    """The start-up time, and the analysed time of a turbulent run after it, in s.

    In a lean set, a run in which the turbine stops ends ``after_stop`` later.
    """

    start: float
    duration: float
    after_stop: float | None = None

    @property
    def end(self) -> float:
        """When a turbulent run ends."""
        return self.start + self.duration


@dataclass(frozen=True, kw_only=True)
class Boxes:
    """The choices for the turbulence boxes. They are checked when the boxes are planned."""

    master_seed: int
    spectrum: str
    scale_iec: int
    box_length: float | None
    box_dt: float
    margin: float
    grid_points: tuple[int, ...]
    grid_width: float | None
    grid_height: float | None
    mann_length: float | None
    mann_gamma: float | None
    mann_alpha_epsilon: float | None
    gust: str | None
    gust_size: float | None
    gust_time: float | None
    gust_duration: float | None


@dataclass(frozen=True, kw_only=True)
class FileLayout:
    """How the wind files are written, and for which release of OpenFAST."""

    decimals: int
    upflow_column: bool
    openfast: str


@dataclass(frozen=True, kw_only=True)
class Solver:
    """The program that the set in ``folder`` is for. HAWC2 may have a model, ``htc``, and starts in ``root``."""

    name: str
    htc: Path | None
    root: Path | None
    folder: Path | None
    fixed_pitch: bool

    @property
    def title(self) -> str:
        """The program's name as it is written."""
        return SOLVERS[self.name]


@dataclass(frozen=True, kw_only=True)
class TiTable:
    """A user's table of turbulence by wind speed, and what was said of how to read it."""

    path: Path
    column: str | None
    unit: str | None
    kind: str | None
    outside: str


@dataclass(frozen=True, kw_only=True)
class ModelSetup:
    """How a user's model is set up in the set's ``folder``.

    ``keys`` hold for every case. ``key_tables`` has those of each DLC too, whether or not it was chosen.
    """

    fst: Path
    folder: Path
    controller: Path | None
    operating_table: Path | None
    keys: Keys
    key_tables: list[Keys]
    fixed_pitch: bool
    lean: bool
