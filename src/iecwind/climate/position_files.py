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
_FREQUENCY, _SHAPE = r"(sector )?(frequency|freq|f|probability|share)( .*)?", r"(weibull )?(k|shape)( .*)?"
# A table of sectors is never as large as this, so a larger file need not be read twice.
_SMALL = 100_000


def read_climate(path: Path, hub_height: float) -> Climate:
    """The distribution of speed and direction alone."""
    climate = read_position(path, MastOptions(hub_height=hub_height)).climate
    assert climate is not None
    return climate


def read_position(path: Path, options: MastOptions) -> Position:
    """All that the file tells of the wind at ``options.hub_height``. The notices go with the climate."""
    if path.suffix.lower() == ".tab":
        tab = read_tab(path)
        try:
            climate = Climate.counted(tab.edges, tab.shares, tab.offset)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        position = Position(climate=_at_hub(climate, tab.height, options, path))
    elif path.suffix.lower() == ".json":
        position = _from_site(read_site(path), options.hub_height, options.shear)
    elif path.is_file() and path.stat().st_size < _SMALL and (table := read_table(path)).find(f"{_FREQUENCY}|{_SHAPE}"):
        position = Position(climate=_weibulls(table))
    else:
        return _measured(path, options)
    plain = MastOptions(hub_height=options.hub_height, diameter=options.diameter, shear=options.shear)
    if given := [name for name, value in vars(options).items() if value != getattr(plain, name)]:
        raise InputError(f"--{given[0].replace('_', '-')} is for measurements, and {path} holds none")
    return position


def _from_site(site: SiteRecord, hub_height: float | None, shear: float | None) -> Position:
    if site.shares is None:
        raise InputError(f"{site.path}: has no wind directions, since its files had none")
    factor, notices = site.speed_factor(hub_height or site.hub_height, shear)
    climate = Climate.counted(site.bin_width * np.arange(site.shares.shape[1] + 1), site.shares).stretched(factor)
    ambient = None
    if sigma := site.sector_sigma:
        ambient = Ambient(factor * sigma["wind_speed"], sigma["mean"], sigma["std"], sigma["p90"])
    return Position(
        climate=replace(climate, notices=tuple(notices)),
        ambient=ambient,
        shear=None if site.sector_shear is None else by_degree(site.sector_shear),
        cct=site.cct,
        v50=site.v50 and factor * site.v50,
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
    sector, count, offset = sector_column(table, table.need(DIRECTION_COLUMN, "the sector's centre", "direction"))
    table.require(np.bincount(sector)[sector] == 1, lambda row: "this sector is listed twice; 360 is the same as 0")
    frequency = table.complete(table.need(_FREQUENCY, "the sector's share of time", "frequency"), 0, 100)
    scale = table.complete(table.need(r"(weibull )?(a|c|scale)( .*)?", "the Weibull scale", "A"), 0.5, 40)
    shape = table.complete(table.need(_SHAPE, "the Weibull shape", "k"), 0.5, 10)
    if min(abs(frequency.sum() / whole - 1) for whole in (1, 100)) > 0.03:
        raise table.error(f"the frequencies of its {count} sectors add up to {frequency.sum():g}, not to 1 or 100")
    order = sector.argsort()
    return Climate(frequency[order] / frequency.sum(), scale[order], shape[order], offset)


def _measured(path: Path, options: MastOptions) -> Position:
    campaign = make_campaign(read_records([path], options), options, needs_sigma=False)
    climate, records = counted_climate(campaign.speed, campaign.direction, SECTORS), campaign.records
    days = np.count_nonzero(~np.isnan(campaign.speed + campaign.direction)) * records.step / 86_400
    notice = f"The climate is that of {days:.0f} days of records, not of the long term; iecwind site corrects for that."
    return Position(
        climate=replace(climate, notices=(*records.notices, notice)),
        ambient=measured_ambient(campaign, SECTORS, options.min_speed),
        shear=measured_shear(campaign, SECTORS, options.min_speed),
    )
