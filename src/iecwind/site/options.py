"""What a user can ask of a site study."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from iecwind.core.errors import InputError, require_choice, require_range
from iecwind.core.types import File
from iecwind.measurements.options import MastOptions, ReferenceOptions
from iecwind.site.extremes import GUST_FACTORS
from iecwind.site.hazards import MapValues
from iecwind.site.series import PERIODS
from iecwind.site.terms import require_terms
from iecwind.standard.editions import NEWEST

# The options that mean nothing without another one.
_NEEDS = {
    "reference": (
        "reference_shift",
        "reference_columns",
        "reference_sheet",
        "reference_node",
        "reference_position",
        "mcp_sectors",
        "mcp_period",
        "mcp_coverage",
    ),
    "airport": ("airport_elevation",),
    "curves": ("layout",),
    "layout": ("wake_decay", "no_mirror"),
}


@dataclass(frozen=True, kw_only=True)
class SiteOptions:
    """The fields are the flags of ``iecwind site``. ``mast`` has those for its columns, filters and hub height."""

    mast: MastOptions = field(default_factory=MastOptions)
    edition: str | int = NEWEST
    cct: float = 1.0
    sectors: int = 12

    reference: Sequence[str | os.PathLike[str]] = ()
    reference_shift: int = 0
    reference_columns: File = None
    reference_sheet: str | None = None
    reference_node: int | None = None
    reference_position: tuple[float, float] | None = None
    mcp_sectors: int = 16
    mcp_period: str = "hour"
    mcp_coverage: float = 0.9
    exposure: str = "in-land"
    no_extremes: bool = False
    year_start: int = 1
    uncertainty: Mapping[str, float] = field(default_factory=dict)

    airport: File = None
    airport_elevation: float | None = None
    air_density: float | None = None
    maps: MapValues = field(default_factory=MapValues)

    curves: File = None
    layout: File = None
    wake_decay: float | str | None = None
    no_mirror: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.reference, str | os.PathLike):
            object.__setattr__(self, "reference", (self.reference,))
        require_range("reference_shift", self.reference_shift, -48, 48, "hours")
        require_range("mcp_sectors", self.mcp_sectors, 1, 72)
        require_range("sectors", self.sectors, 1, 72)
        require_range("mcp_coverage", self.mcp_coverage, 0, 1)
        require_range("year_start", self.year_start, 1, 12, "(a month)")
        if self.no_extremes and self.year_start != 1:
            raise InputError("--year-start is for the annual maxima, so it does not go with --no-extremes")
        require_terms(self.uncertainty)
        if self.air_density is not None:
            require_range("air_density", self.air_density, 0.5, 1.6, "kg/m³")
        require_choice("MCP period", self.mcp_period, PERIODS)
        require_choice("exposure", self.exposure, GUST_FACTORS)
        for needed, names in _NEEDS.items():
            if getattr(self, needed):
                continue
            for name in names:
                default = getattr(SiteOptions, name)
                if getattr(self, name) != default:
                    raise InputError(f"--{name.replace('_', '-')} needs --{needed}")

    def for_reference(self) -> ReferenceOptions:
        """How the reference's files are read. Its own map may set another order of dates than the mast has."""
        return ReferenceOptions(
            columns=Path(self.reference_columns) if self.reference_columns else None,
            sheet=self.reference_sheet,
            node=self.reference_node,
            position=self.reference_position,
            date_order=self.mast.date_order,
        )
