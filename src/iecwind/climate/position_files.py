"""A farm's wind from a table of Weibulls, a WAsP .tab, a site.json or measurements."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from iecwind.climate.ambient import Ambient
from iecwind.climate.distribution import Climate, by_degree
from iecwind.climate.measured import counted_climate, measured_ambient, measured_shear
from iecwind.climate.position import Position
from iecwind.climate.sector_column import DIRECTION_COLUMN, sector_column
from iecwind.core.errors import InputError
from iecwind.files.table import Table, read_table
from iecwind.formats.site_json import SiteRecord, read_site
from iecwind.formats.wasp_tab import read_tab
from iecwind.measurements.campaign import make_campaign
from iecwind.measurements.options import MastOptions
from iecwind.measurements.records import read_records

SECTORS = 12
_FREQUENCY = r"(sector )?(frequency|freq|f|probability|share)( .*)?"
_SCALE = r"(weibull )?(a|c|scale)( .*)?"
_SHAPE = r"(weibull )?(k|shape)( .*)?"
# A table of sectors is never as large as this, so a larger file need not be read twice.
_MAX_WEIBULL_BYTES = 100_000


def read_climate(path: Path, hub_height: float) -> Climate:
    """The distribution of speed and direction alone."""
    climate = read_position(path, MastOptions(hub_height=hub_height)).climate
    assert climate is not None
    return climate


def read_position(path: Path, options: MastOptions) -> Position:
    """All that the file tells of the wind at ``options.hub_height``. The notices go with the climate."""
    suffix = path.suffix.lower()
    if suffix == ".tab":
        position = _from_tab(path, options)
    elif suffix == ".json":
        position = _from_site(read_site(path), options.hub_height, options.shear)
    else:
        table = _table_of_weibulls(path)
        if table is None:
            return _measured(path, options)
        position = Position(climate=_weibulls(table))
    _refuse_measurement_options(options, path)
    return position


def _refuse_measurement_options(options: MastOptions, path: Path) -> None:
    allowed = MastOptions(hub_height=options.hub_height, diameter=options.diameter, shear=options.shear)
    for name, value in vars(options).items():
        if value != getattr(allowed, name):
            raise InputError(f"--{name.replace('_', '-')} is for measurements, and {path} holds none")


def _table_of_weibulls(path: Path) -> Table | None:
    """The file's table, if it has a column of frequencies or of Weibull shapes."""
    if not path.is_file() or path.stat().st_size >= _MAX_WEIBULL_BYTES:
        return None
    table = read_table(path)
    return table if table.find(f"{_FREQUENCY}|{_SHAPE}") else None


def _from_tab(path: Path, options: MastOptions) -> Position:
    tab = read_tab(path)
    try:
        climate = Climate.counted(tab.edges, tab.shares, tab.offset)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return Position(climate=_at_hub(climate, tab.height, options, path))


def _from_site(site: SiteRecord, hub_height: float | None, shear: float | None) -> Position:
    if site.shares is None:
        raise InputError(f"{site.path}: has no wind directions, since its files had none")
    factor, notices = site.speed_factor(hub_height or site.hub_height, shear)
    edges = site.bin_width * np.arange(site.shares.shape[1] + 1)
    climate = Climate.counted(edges, site.shares).stretched(factor)
    sigma = site.sector_sigma
    ambient = None
    if sigma:
        ambient = Ambient(factor * sigma["wind_speed"], sigma["mean"], sigma["std"], sigma["p90"])
    return Position(
        climate=replace(climate, notices=tuple(notices)),
        ambient=ambient,
        shear=None if site.sector_shear is None else by_degree(site.sector_shear),
        cct=site.cct,
        v50=None if site.v50 is None else factor * site.v50,
        air_density=site.hub_air_density,
    )


def _at_hub(climate: Climate, height: float, options: MastOptions, path: Path) -> Climate:
    hub = options.hub_height or height
    if abs(hub - height) <= 0.005 * hub:
        return climate
    if options.shear is None or height <= 0:
        notice = f"{path.name} is for {height:g} m and is USED AS IT IS at {hub:g} m; --shear would take it there."
    else:
        climate = climate.stretched((hub / height) ** options.shear)
        notice = (
            f"The speeds of {path.name} were taken from {height:g} m to {hub:g} m with the exponent {options.shear:g}."
        )
    return replace(climate, notices=(notice,))


def _weibulls(table: Table) -> Climate:
    direction_column = table.need(DIRECTION_COLUMN, "the sector's centre", "direction")
    sector, count, offset = sector_column(table, direction_column)
    listed_once = np.bincount(sector)[sector] == 1
    table.require(listed_once, lambda row: "this sector is listed twice; 360 is the same as 0")
    frequency = table.complete(table.need(_FREQUENCY, "the sector's share of time", "frequency"), 0, 100)
    scale = table.complete(table.need(_SCALE, "the Weibull scale", "A"), 0.5, 40)
    shape = table.complete(table.need(_SHAPE, "the Weibull shape", "k"), 0.5, 10)
    total = frequency.sum()
    if abs(total - 1) > 0.03 and abs(total / 100 - 1) > 0.03:
        raise table.error(f"the frequencies of its {count} sectors add up to {total:g}, not to 1 or 100")
    order = sector.argsort()
    return Climate(frequency[order] / total, scale[order], shape[order], offset)


def _measured(path: Path, options: MastOptions) -> Position:
    campaign = make_campaign(read_records([path], options), options, needs_sigma=False)
    climate = counted_climate(campaign.speed, campaign.direction, SECTORS)
    records = campaign.records
    days = np.count_nonzero(~np.isnan(campaign.speed + campaign.direction)) * records.step / 86_400
    notice = f"The climate is that of {days:.0f} days of records, not of the long term; iecwind site corrects for that."
    return Position(
        climate=replace(climate, notices=(*records.notices, notice)),
        ambient=measured_ambient(campaign, SECTORS, options.min_speed),
        shear=measured_shear(campaign, SECTORS, options.min_speed),
    )
