"""What a user can ask of a farm study."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from iecwind.core.types import File
from iecwind.measurements.options import MastOptions
from iecwind.standard.editions import NEWEST


@dataclass(frozen=True, kw_only=True)
class FarmOptions:
    """The fields are the flags of ``iecwind farm``. ``mast`` says how measurements in ``climate`` are read."""

    layout: File = None
    conditions: File = None
    curves: File = None
    diameter: float | None = None
    hub_height: float | None = None
    cut_in: float | None = None
    rated: float | None = None
    cut_out: float | None = None
    shutdown: File = None

    climate: File = None
    mast: MastOptions = field(default_factory=MastOptions)
    flow: File = None
    ti: float | None = None
    ti_std: float | None = None
    ti_table: File = None
    cct: float | None = None
    v50: float | None = None
    shear: float | None = None
    slope: float | None = None
    air_density: float | None = None

    wake_decay: float | str | None = None
    no_mirror: bool = False
    speed_bins: tuple[float, ...] = ()
    wind: tuple[float, ...] = ()
    ti_model: str = "frandsen"
    wohler: tuple[float, ...] = (4.0, 10.0)
    no_large_farm: bool = False
    uniform_directions: bool = False
    waked_thrust: bool = False

    wind_class: str | None = None
    edition: str | int = NEWEST
    vref: float | None = None
    vave: float | None = None
    iref: float | None = None
    ti_slope: float | None = None
    limit: Mapping[str, float] = field(default_factory=dict)
