"""A position's wind from measurements."""

import numpy as np

from iecwind.climate.ambient import Ambient
from iecwind.climate.distribution import Climate, by_degree
from iecwind.core.directions import sector_of
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.measurements.campaign import Campaign
from iecwind.measurements.shear import mean_profile_exponent
from iecwind.measurements.ti_bins import MIN_COUNT, ti_by_sector, ti_by_speed

BIN_WIDTH = 0.5


def counted_climate(speed: Array, direction: Array, sectors: int, weights: Array | None = None) -> Climate:
    """The climate of the records that have both a speed and a direction, counted in bins of 0.5 m/s."""
    known = ~np.isnan(speed + direction)
    if not known.any():
        raise InputError("no record has both a speed and a direction; name the vane's column with --direction")
    bins = (speed[known] / BIN_WIDTH).astype(np.intp)
    counts = np.zeros((sectors, bins.max() + 1))
    sector = sector_of(direction[known], sectors)
    weight = 1 if weights is None else weights[known]
    np.add.at(counts, (sector, bins), weight)
    edges = BIN_WIDTH * np.arange(counts.shape[1] + 1)
    return Climate.counted(edges, counts)


def measured_ambient(campaign: Campaign, sectors: int, min_speed: float) -> Ambient | None:
    """The turbulence of the bins that have enough records, or None if no bin has."""
    overall = ti_by_speed(campaign.speed, campaign.sigma, min_speed=min_speed)
    if overall["thin"].all():
        return None
    cells = ti_by_sector(
        campaign.speed, campaign.sigma, campaign.direction, sectors, min_speed=min_speed, cct=1.0, min_count=MIN_COUNT
    )
    cells["sector"] = sector_of(cells["direction"].to_numpy(), sectors)
    return Ambient.from_cells(overall[~overall["thin"]], cells[~cells["thin"]], sectors)


def measured_shear(campaign: Campaign, sectors: int, min_speed: float) -> Array | None:
    """For each degree, the exponent of its sector's mean profile.

    A sector with too few records takes the exponent of all directions.
    """
    profile = campaign.profile
    if profile is None:
        return None
    overall, overall_count = mean_profile_exponent(profile.speeds, profile.heights, min_speed)
    if not overall_count:
        return None
    sector_of_record = sector_of(campaign.direction, sectors)
    exponents = []
    for sector in range(sectors):
        speeds = profile.speeds[:, sector_of_record == sector]
        exponent, count = mean_profile_exponent(speeds, profile.heights, min_speed)
        exponents.append(exponent if count >= MIN_COUNT else overall)
    return by_degree(np.array(exponents))
