"""A position's wind from measurements."""

from dataclasses import replace

import numpy as np

from iecwind.climate.ambient import Ambient
from iecwind.climate.distribution import Climate, by_degree
from iecwind.climate.position import Position
from iecwind.core.directions import sector_of
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.files.table import Table
from iecwind.measurements.campaign import Campaign, make_campaign
from iecwind.measurements.columns import WEIGHT, Column
from iecwind.measurements.reading.rose_layout import has_times, sure_weight_columns, weight_columns
from iecwind.measurements.reading.survey import Opened, survey_of
from iecwind.measurements.records import records_of
from iecwind.measurements.shear import mean_profile_exponent
from iecwind.measurements.ti_bins import MIN_COUNT, ti_by_sector, ti_by_speed

BIN_WIDTH = 0.5
SECTORS = 12


def measured_position(opened: Opened) -> Position:
    """The climate, turbulence and shear of one file of records. A column of weights weighs the climate."""
    options = opened.options
    file = opened.files[0]
    row_count = len(file.table.frame)
    weight_name, weight_notices = _weight_column(file.table)
    if weight_name:
        columns = [Column(weight_name, WEIGHT) if column.name == weight_name else column for column in file.columns]
        opened = replace(opened, files=[replace(file, columns=columns)])
    survey = survey_of(opened)
    weights = survey.values.get(weight_name or "")
    campaign = make_campaign(records_of(survey), options, needs_sigma=False)
    if weights is not None:
        if len(campaign.speed) != row_count:
            raise file.table.error("has a column of weights, so each time must stand once, ten minutes or more apart")
        usable = ~np.isnan(campaign.speed + campaign.direction)
        if usable.any() and not weights[usable].any():
            raise file.table.error("every usable record has a weight of 0; some must be above 0")
    climate = counted_climate(campaign.speed, campaign.direction, SECTORS, weights, campaign.highest_calm())
    records = campaign.records
    days = np.count_nonzero(~np.isnan(campaign.speed + campaign.direction) | campaign.calm) * records.step / 86_400
    notice = f"The climate is that of {days:.0f} days of records, not of the long term; iecwind site corrects for that."
    return Position(
        climate=replace(climate, notices=(*records.notices, *campaign.step_notices(), *weight_notices, notice)),
        ambient=measured_ambient(campaign, SECTORS, options.min_speed),
        shear=measured_shear(campaign, SECTORS, options.min_speed),
    )


def _weight_column(table: Table) -> tuple[str | None, list[str]]:
    """The column that can only be the weight of each record, if there is one; and notices."""
    names = sure_weight_columns(table)
    if not names:
        doubtful = [] if has_times(table) else weight_columns(table)
        hint = "is read as a time series whose rows count alike. If {!r} holds their weights, call it 'weight'."
        return None, [f"{table.path.name} {hint.format(name)}" for name in doubtful[:1]]
    if len(names) > 1:
        raise table.error(f"the columns {' and '.join(map(repr, names))} could each be the weight; keep one")
    notice = f"Each record counts by its {names[0]!r} in the climate. For TI and shear all records count alike."
    return names[0], [notice]


def counted_climate(
    speed: Array, direction: Array, sectors: int, weights: Array | None = None, calm: float = 0.0
) -> Climate:
    """The climate of the records, counted in bins of 0.5 m/s."""
    counts = sector_counts(speed, direction, sectors, BIN_WIDTH, weights, calm)
    return Climate.counted(BIN_WIDTH * np.arange(counts.shape[1] + 1), counts)


def sector_counts(
    speed: Array, direction: Array, sectors: int, bin_width: float, weights: Array | None, calm: float
) -> Array:
    """The records [sector, speed bin] that have both a speed and a direction.

    Calms, of ``calm`` m/s or less, have no direction. Each sector gets its share of them, so the mean speed is kept.
    """
    known = ~np.isnan(speed + direction)
    if not known.any():
        raise InputError("no record has both a speed and a direction; name the vane's column with --direction")
    is_calm = np.isnan(direction) & (speed <= calm)
    weights = np.ones(len(speed)) if weights is None else weights
    bins = (np.nan_to_num(speed) / bin_width).astype(np.intp)
    counts = np.zeros((sectors, bins[known | is_calm].max() + 1))
    np.add.at(counts, (sector_of(direction[known], sectors), bins[known]), weights[known])
    calms = np.bincount(bins[is_calm], weights[is_calm], counts.shape[1])
    return np.asarray(counts + np.outer(counts.sum(axis=1) / counts.sum(), calms))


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
