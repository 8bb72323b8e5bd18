"""How measurements are to be read, cleaned and brought to hub height."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, kw_only=True)
class MastOptions:
    """The fields are the flags of ``iecwind ti``. ``speed``, ``std`` and ``direction`` name columns."""

    speed: str | None = None
    std: str | None = None
    direction: str | None = None
    height: float | None = None
    data_model: Path | None = None
    date_order: str | None = None

    no_filter: bool = False
    skip_filter: tuple[str, ...] = ()
    cleaning: Path | None = None
    whip: tuple[str, ...] = ()
    recalibrate: tuple[str, ...] = ()

    hub_height: float | None = None
    diameter: float | None = None
    shear: float | None = None
    shear_method: str | None = None
    min_speed: float = 3.0
