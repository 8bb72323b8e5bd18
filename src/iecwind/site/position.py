"""The site as the position of one turbine: its wind, the lowest class that covers it, and what site.json stores."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from iecwind.climate.ambient import Ambient
from iecwind.climate.distribution import Climate
from iecwind.climate.measured import BIN_WIDTH, counted_climate, measured_ambient, measured_shear
from iecwind.climate.position import Position
from iecwind.core.types import Array
from iecwind.farm import class_choice, suitability
from iecwind.farm.curves import Curves
from iecwind.farm.effective import Turbulence
from iecwind.measurements.campaign import Campaign
from iecwind.measurements.category import interval_factors
from iecwind.measurements.study import TurbulenceStudy
from iecwind.site.climate_tables import ROSE_SECTORS
from iecwind.site.options import SiteOptions
from iecwind.standard.classes import WindClass

_LIGHT_AIR = 2.0
# The note of a check that has no data. Any other check without data is left out of the table.
_NEEDS = {
    "v50": "needs an hourly --reference",
    "effective_ti": "needs 30 records with a σ at half of the speeds that are judged",
    "shear": "needs two heights, or --shear",
    "air_density": "needs temperature and pressure, or --air-density",
}
_SPEED_CHECKS = ("v50", "speed_distribution")


def site_position(
    campaign: Campaign,
    wind: pd.DataFrame,
    weights: Array,
    options: SiteOptions,
    v50: float | None,
    air_density: float | None,
) -> Position:
    """A position with the climate of the long-term ``wind``, and the turbulence and shear of the campaign."""
    mast = options.mast
    climate = _climate(wind, weights, calm_limit(campaign))
    ambient = measured_ambient(campaign, options.sectors, mast.min_speed)
    if mast.shear is None:
        shear = measured_shear(campaign, options.sectors, mast.min_speed)
    else:
        shear = np.full(360, mast.shear)
    return Position(climate=climate, ambient=ambient, shear=shear, cct=options.cct, v50=v50, air_density=air_density)


def calm_limit(campaign: Campaign) -> float:
    """The speed up to which an hour without a direction is a calm. The lines of an MCP may lift a calm to light air."""
    return max(campaign.highest_calm(), _LIGHT_AIR)


def _climate(wind: pd.DataFrame, weights: Array, calm: float) -> Climate:
    """If the wind has no directions, the climate has one sector."""
    speed = wind["speed"].to_numpy()
    direction = wind["direction"].to_numpy()
    if np.isnan(direction).all():
        return counted_climate(speed, np.zeros_like(direction), 1, weights)
    return counted_climate(speed, direction, ROSE_SECTORS, weights, calm)


class Evidence(NamedTuple):
    """The 90 % intervals of the mean speed, as factors on it, and of V50; and why the records allow no verdict."""

    mean_factors: Sequence[float]
    v50: Sequence[float | None]
    speeds_lacking: str | None
    sigmas_lacking: str | None


def site_class(
    position: Position, ti_bins: pd.DataFrame, curves: Curves | None, edition: str, evidence: Evidence
) -> tuple[dict[str, Any], pd.DataFrame]:
    """The lowest class that covers the ambient wind, and the table of checks against it.

    The checks are those that a farm's turbines get. ``ti_bins`` is the TI by speed, of all directions together.
    They are repeated with the mean, V50 and σ at the lower ends of their intervals, and at the upper ends.
    """
    solid_bins = ti_bins[~ti_bins["thin"]]
    candidate = _candidate(position, solid_bins, curves, edition)
    ends = [_at_end(candidate, solid_bins, evidence, end) for end in (0, 1)]

    speed_class, category = class_choice.lowest_class([candidate], edition)
    if evidence.speeds_lacking:
        speed_class = None
    if evidence.speeds_lacking or evidence.sigmas_lacking:
        category = None
    design = class_choice.nearest_class((speed_class, category), edition)
    speed_classes = [class_choice.lowest_class([end], edition)[0] for end in ends]
    # With σ known at few speeds a category can fail, but not pass, so an end may have none.
    categories = [class_choice.lowest_category([end], design) for end in ends]
    summary = {
        "class": _class_name(speed_class, category),
        "speed_class": speed_class,
        "category": category,
        "checked_class": design.name,
        "speed_class_interval": speed_classes if speed_class else None,
        "category_interval": categories if category else None,
        "lacking": evidence.speeds_lacking or (evidence.sigmas_lacking if candidate.turbulence else None),
    }
    return summary, _check_table(candidate, ends, design, evidence)


def _candidate(
    position: Position, solid_bins: pd.DataFrame, curves: Curves | None, edition: str
) -> suitability.Candidate:
    turbulence = None
    if not solid_bins.empty:
        ambient = Ambient.from_cells(solid_bins)
        turbulence = _turbulence_without_wakes(ambient, position.cct, edition)
        position = replace(position, ambient=ambient)
    rated = curves.rated if curves else None
    cut_out = curves.cut_out if curves else None
    return suitability.Candidate(position, turbulence, rated, cut_out)


def _at_end(
    candidate: suitability.Candidate, solid_bins: pd.DataFrame, evidence: Evidence, end: int
) -> suitability.Candidate:
    """The candidate at the lower (0) or upper (1) end of each interval."""
    assert candidate.position.climate is not None
    climate = candidate.position.climate.stretched(evidence.mean_factors[end])
    position = replace(candidate.position, climate=climate, v50=evidence.v50[end])
    turbulence = candidate.turbulence
    if turbulence:
        factors = interval_factors(solid_bins, turbulence.speeds)[end]
        turbulence = replace(turbulence, ambient=factors * turbulence.ambient, effective=factors * turbulence.effective)
    return replace(candidate, position=position, turbulence=turbulence)


def _check_table(
    candidate: suitability.Candidate, ends: list[suitability.Candidate], design: WindClass, evidence: Evidence
) -> pd.DataFrame:
    """``limit_in_interval`` is whether the ends differ in passing, and None for a check that has no interval."""
    rows = []
    all_results = (suitability.checks(each, design) for each in (candidate, *ends))
    for result, low, high in zip(*all_results, strict=True):
        is_of_sigma = result.check in suitability.TI_CHECKS
        lacking = evidence.speeds_lacking or (evidence.sigmas_lacking if is_of_sigma else None)
        in_interval = None
        if result.status == suitability.NO_DATA:
            if result.check not in _NEEDS:
                continue
            result = replace(result, note=_NEEDS[result.check])
        elif is_of_sigma or result.check in _SPEED_CHECKS:
            if lacking:
                result = replace(result, status=suitability.NO_DATA, note="too few records to judge", margin=None)
            else:
                in_interval = len({each.status == suitability.FAIL for each in (result, low, high)}) > 1
        rows.append(asdict(result) | {"limit_in_interval": in_interval})
    return pd.DataFrame(rows)


def _turbulence_without_wakes(ambient: Ambient, cct: float, edition: str) -> Turbulence:
    """The design value of the ambient σ, which for a lone turbine is also the effective σ."""
    speeds = np.arange(1.0, 41.0)
    design_sigma = ambient.mean + suitability.design_quantile(edition) * ambient.std
    # This ambient has one sector, so the first degree stands for all.
    sigma = ambient.at(design_sigma, speeds)[0] * cct
    return Turbulence(
        speeds=speeds,
        ambient=sigma,
        effective=sigma[None],
        wake=np.full(len(speeds), np.nan),
        rose=np.empty((0, 2)),
        in_large_farm=False,
    )


def _class_name(speed_class: str | None, category: str | None) -> str | None:
    if speed_class is None or category is None:
        return None
    if speed_class == category == "S":
        return "S"
    return speed_class + category


def stored_arrays(position: Position, turbulence: TurbulenceStudy, sectors: int) -> dict[str, Any]:
    """The arrays of site.json, from which ``gen --site`` and ``farm --climate`` rebuild the position."""
    assert position.climate is not None
    counts = position.climate.counts
    shares = None
    if counts is not None and len(counts) > 1:
        shares = (counts / counts.sum()).round(10).tolist()
    sigmas = None
    if position.ambient:
        sigmas = _stored_sigmas(position.ambient, turbulence.tables["ti"])
    sector_shear = None
    if position.shear is not None:
        centres = np.rint(np.arange(sectors) * 360 / sectors).astype(int)
        sector_shear = position.shear[centres].round(6).tolist()
    return {"climate": {"bin_width": BIN_WIDTH, "shares": shares}, "turbulence": sigmas, "sector_shear": sector_shear}


def _stored_sigmas(ambient: Ambient, ti_bins: pd.DataFrame) -> dict[str, Any]:
    arrays = {
        "wind_speed": ambient.speeds,
        "sigma_rep": ti_bins["sigma_rep"][~ti_bins["thin"]],
        "sigma_mean": ambient.mean,
        "sigma_std": ambient.std,
        "sigma_p90": ambient.p90,
    }
    return {key: np.round(np.asarray(values), 6).tolist() for key, values in arrays.items()}
