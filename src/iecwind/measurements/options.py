"""How measurements are to be read, cleaned and brought to hub height."""

from dataclasses import dataclass
from pathlib import Path

# The flags for reading that a reference has too, as --reference-sheet and so on.
_REFERENCE_FLAGS = ("columns", "sheet", "node", "position")


@dataclass(frozen=True, kw_only=True)
class MastOptions:
    """The fields are the flags of ``iecwind ti``.

    ``speed``, ``std``, ``ti_column`` and ``direction`` name columns, and ``columns`` is the file of a column map.
    ``utc_offset`` is in hours, ``min_quality`` in percent and ``calm`` in m/s. ``position`` is latitude and longitude.
    """

    speed: str | None = None
    std: str | None = None
    ti_column: str | None = None
    direction: str | None = None
    height: float | None = None
    speed_unit: str | None = None
    temperature_unit: str | None = None
    pressure_unit: str | None = None
    columns: Path | None = None
    data_model: Path | None = None

    sheet: str | None = None
    short_rows: bool = False
    node: int | None = None
    position: tuple[float, float] | None = None
    date_order: str | None = None
    utc_offset: float | None = None

    no_filter: bool = False
    skip_filter: tuple[str, ...] = ()
    min_quality: float | None = None
    cleaning: Path | None = None
    whip: tuple[str, ...] = ()
    recalibrate: tuple[str, ...] = ()
    no_fill: bool = False
    calm: float | None = None

    hub_height: float | None = None
    diameter: float | None = None
    shear: float | None = None
    shear_method: str | None = None
    min_speed: float = 3.0

    @property
    def names_anemometer(self) -> bool:
        """Whether a flag picks the anemometer."""
        return bool(self.speed or self.std or self.ti_column)

    def way_out(self, name: str) -> str:
        """How a user states the option ``name``, for a message."""
        return f"--{name.replace('_', '-')}"


@dataclass(frozen=True, kw_only=True)
class ReferenceOptions(MastOptions):
    """How a reference is read. The mast's flags do not reach it, so a message must name other ways out."""

    def way_out(self, name: str) -> str:
        if name in _REFERENCE_FLAGS:
            return f"--reference-{name}"
        if name == "short_rows":
            return "short_rows = true in a column map, given as --reference-columns"
        return "a column map (--write-reference-columns writes one, and --reference-columns reads it)"
