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
    """The records that have both, in bins of 0.5 m/s."""
    if not (known := ~np.isnan(speed + direction)).any():
        raise InputError("no record has both a speed and a direction; name the vane's column with --direction")
    bins = (speed[known] / BIN_WIDTH).astype(np.intp)
    counts = np.zeros((sectors, bins.max() + 1))
    np.add.at(counts, (sector_of(direction[known], sectors), bins), 1 if weights is None else weights[known])
    return Climate.counted(BIN_WIDTH * np.arange(counts.shape[1] + 1), counts)


def measured_ambient(campaign: Campaign, sectors: int, min_speed: float) -> Ambient | None:
    """The bins that are not thin; None without any."""
    overall = ti_by_speed(campaign.speed, campaign.sigma, min_speed=min_speed)
    if overall["thin"].all():
        return None
    series = campaign.speed, campaign.sigma, campaign.direction
    cells = ti_by_sector(*series, sectors, min_speed=min_speed, cct=1.0, min_count=MIN_COUNT)
    cells["sector"] = sector_of(cells["direction"].to_numpy(), sectors)
    return Ambient.from_cells(overall[~overall["thin"]], cells[~cells["thin"]], sectors)


def measured_shear(campaign: Campaign, sectors: int, min_speed: float) -> Array | None:
    """By degree, the exponent of each sector's mean profile; that of all directions where records are few."""
    if (profile := campaign.profile) is None:
        return None
    overall, count = mean_profile_exponent(profile.speeds, profile.heights, min_speed)
    sector = sector_of(campaign.direction, sectors)
    fits = (mean_profile_exponent(profile.speeds[:, sector == s], profile.heights, min_speed) for s in range(sectors))
    return by_degree(np.array([exponent if n >= MIN_COUNT else overall for exponent, n in fits])) if count else None
