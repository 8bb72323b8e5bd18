"""A farm's wind from a table of Weibulls, a wind rose, a WAsP .tab, a site.json or measurements."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from iecwind.climate.ambient import Ambient
from iecwind.climate.distribution import Climate, by_degree
from iecwind.climate.measured import measured_position
from iecwind.climate.position import Position
from iecwind.climate.rose_table import read_rose
from iecwind.climate.table_extras import TableWind
from iecwind.climate.weibull_table import is_weibull_table, read_weibulls
from iecwind.core.errors import InputError, require_range
from iecwind.formats.site_json import SiteRecord, read_site
from iecwind.formats.wasp_tab import read_tab
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.survey import open_files


def read_climate(path: Path, hub_height: float) -> Climate:
    """The distribution of speed and direction alone."""
    climate = read_position(path, MastOptions(hub_height=hub_height), with_ti=False).climate
    assert climate is not None
    return climate


def read_position(path: Path, options: MastOptions, *, with_ti: bool = True) -> Position:
    """All that the file tells of the wind at ``options.hub_height``. The notices go with the climate.

    Without ``with_ti``, the TI column of a rose or a table of Weibulls is named as unused.
    """
    suffix = path.suffix.lower()
    if suffix == ".tab":
        _refuse_measurement_options(options, path)
        return _from_tab(path, options)
    if suffix == ".json":
        _refuse_measurement_options(options, path)
        return _from_site(read_site(path), options.hub_height, options.shear)
    opened = open_files([path], options)
    file = opened.files[0]
    table = file.table
    if file.kind == "table" and is_weibull_table(table, options.speed):
        _refuse_measurement_options(options, path, "sheet", "height", "direction")
        return _from_table(read_weibulls(table, options.direction, with_ti=with_ti), options, path)
    if file.is_rose(options):
        _refuse_measurement_options(options, path, "sheet", "height", "speed", "direction")
        return _from_table(read_rose(table, options.speed, options.direction, with_ti=with_ti), options, path)
    return measured_position(opened)


def _refuse_measurement_options(options: MastOptions, path: Path, *allowed: str) -> None:
    default = MastOptions(hub_height=options.hub_height, diameter=options.diameter, shear=options.shear)
    for name, value in vars(options).items():
        if name not in allowed and value != getattr(default, name):
            raise InputError(f"--{name.replace('_', '-')} is for measurements, and {path} holds none")


def _from_tab(path: Path, options: MastOptions) -> Position:
    tab = read_tab(path)
    try:
        climate = Climate.counted(tab.edges, tab.shares, tab.offset)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    factor, notices = _factor_to_hub(tab.height, options, path)
    return Position(climate=replace(climate.stretched(factor), notices=tuple(notices)))


def _from_table(wind: TableWind, options: MastOptions, path: Path) -> Position:
    """A table's wind at the hub. As with measurements, σ does not change with height."""
    height = wind.height
    if options.height is not None:
        require_range("height", options.height, 0.1, 1000, "m")
        height = options.height
    factor, notices = (1.0, []) if height is None else _factor_to_hub(height, options, path)
    if height is None and wind.climate.counts is not None:
        notices.append(f"{path.name} states no height and is taken to be for the hub.")
    ambient = wind.ambient
    if ambient and factor != 1:
        ambient = replace(ambient, speeds=factor * ambient.speeds)
        notices.append(f"The σ of {path.name} is kept, so its TI is divided by {factor:.4g} at the hub.")
    climate = replace(wind.climate.stretched(factor), notices=(*wind.notices, *notices))
    return Position(climate=climate, ambient=ambient)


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


def _factor_to_hub(height: float, options: MastOptions, path: Path) -> tuple[float, list[str]]:
    """The speed at the hub over that at ``height``, and notices."""
    hub = options.hub_height or height
    if abs(hub - height) <= 0.005 * hub:
        return 1.0, []
    if options.shear is None or height <= 0:
        notice = f"{path.name} is for {height:g} m and is USED AS IT IS at {hub:g} m; --shear would take it there."
        return 1.0, [notice]
    notice = f"The speeds of {path.name} were taken from {height:g} m to {hub:g} m with the exponent {options.shear:g}."
    return (hub / height) ** options.shear, [notice]
