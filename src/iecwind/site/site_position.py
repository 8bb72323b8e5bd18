"""The site as a turbine's position, and the arrays from which other commands rebuild it."""

from typing import Any

import numpy as np

from iecwind.climate.measured import BIN_WIDTH, counted_climate, measured_ambient, measured_shear
from iecwind.climate.position import Position
from iecwind.core.types import Array
from iecwind.measurements.campaign import Campaign
from iecwind.measurements.study import TurbulenceStudy
from iecwind.site.climate_tables import ROSE_SECTORS
from iecwind.site.long_term import LongTerm
from iecwind.site.options import SiteOptions


def site_position(
    campaign: Campaign, series: LongTerm, weights: Array, options: SiteOptions, v50: float | None, density: float | None
) -> Position:
    """Without directions its climate has one sector."""
    mast, direction = options.mast, series.wind["direction"].to_numpy()
    sectors = 1 if np.isnan(direction).all() else ROSE_SECTORS
    return Position(
        climate=counted_climate(
            series.wind["speed"].to_numpy(), direction if sectors > 1 else np.zeros_like(direction), sectors, weights
        ),
        ambient=measured_ambient(campaign, options.sectors, mast.min_speed),
        shear=measured_shear(campaign, options.sectors, mast.min_speed)
        if mast.shear is None
        else np.full(360, mast.shear),
        cct=options.cct,
        v50=v50,
        air_density=density,
    )


def stored_arrays(position: Position, turbulence: TurbulenceStudy, sectors: int) -> dict[str, Any]:
    """The arrays that ``gen --site`` and ``farm --climate`` read."""
    climate, ambient, bins = position.climate, position.ambient, turbulence.tables["ti"]
    assert climate is not None
    has_rose = climate.counts is not None and len(climate.counts) > 1
    shares = climate.counts / climate.counts.sum() if has_rose and climate.counts is not None else None
    sigmas = None
    if ambient:
        tables = {"sigma_mean": ambient.mean, "sigma_std": ambient.std, "sigma_p90": ambient.p90}
        arrays = {"wind_speed": ambient.speeds, "sigma_rep": bins["sigma_rep"][~bins["thin"]], **tables}
        sigmas = {key: np.round(np.asarray(values), 6).tolist() for key, values in arrays.items()}
    centres = np.rint(np.arange(sectors) * 360 / sectors).astype(int)
    return {
        "climate": {"bin_width": BIN_WIDTH, "shares": None if shares is None else shares.round(10).tolist()},
        "turbulence": sigmas,
        "sector_shear": None if position.shear is None else position.shear[centres].round(6).tolist(),
    }
