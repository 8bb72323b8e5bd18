"""Reading the site conditions of IEC 61400-15-1's digital exchange format."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from iecwind.climate.ambient import Ambient
from iecwind.climate.distribution import Climate, by_degree
from iecwind.climate.position import Position
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.files.json_fields import Fields
from iecwind.files.text import MEGABYTE, read_json
from iecwind.terrain.layout import MAX_TURBINES, Layout, geographic_layout

MAX_BYTES = 200 * MEGABYTE


@dataclass(frozen=True, eq=False)
class Conditions:
    """The turbines of a file, each with its own wind. The file's masts are not read."""

    layout: Layout
    positions: list[Position]
    diameter: float | None
    hub_heights: Array | None


def read_conditions(path: Path) -> Conditions:
    """Each turbine's speed-up is its mean speed in a sector over that of all turbines."""
    root = Fields(path, read_json(path, MAX_BYTES))
    if not str(root.get("DEF version")).startswith("1"):
        raise InputError(f"{path}: is not an IEC 61400-15-1 file with a 'DEF version' of 1")
    summary = root["Turbine Layout Summary"]
    names = list(summary.content or ())
    if not 0 < len(names) <= MAX_TURBINES:
        raise root.error("Turbine Layout Summary", f"must have 1 to {MAX_TURBINES:,} turbines")
    layout = _layout(summary, names)
    diameters = {summary[name].number("Rotor Diameter", 0.1, 1000) for name in names} - {None}
    if len(diameters) > 1:
        raise InputError(f"{path}: has several rotor diameters, and iecwind models one type of turbine in a layout")
    diameter = diameters.pop() if diameters else None
    heights = [summary[name].number("Hub Height", 0.1, 1000) for name in names]
    hub_heights = None if None in heights else np.array(heights)
    positions = [_position(root, name) for name in names]
    return Conditions(layout, _with_speed_ups(positions), diameter, hub_heights)


def _layout(summary: Fields, names: list[str]) -> Layout:
    east = np.array([summary[name].need("Easting or Longitude", -1e8, 1e8) for name in names])
    north = np.array([summary[name].need("Northing or Latitude", -1e8, 1e8) for name in names])
    # The form has the same keys for metres and degrees, and its own example labels degrees as UTM.
    # So the values decide: no farm in metres fits within 3 m.
    could_be_degrees = np.abs(east).max() <= 360 and np.abs(north).max() <= 90
    if could_be_degrees and max(np.ptp(east), np.ptp(north)) < 3:
        return geographic_layout(names, north, east)
    return Layout(tuple(names), east, north)


def _with_speed_ups(positions: list[Position]) -> list[Position]:
    """The positions with their speed-ups, if all of them have a climate."""
    rows = []
    for position in positions:
        if not position.climate:
            return positions
        shares = position.climate.direction_shares
        rows.append(position.climate.moment(1) / np.where(shares > 0, shares, 1))
    mean_speeds = np.array(rows)
    farm_mean = np.maximum(mean_speeds.mean(axis=0), 1e-9)
    all_have_wind = (mean_speeds > 0).all(axis=0)
    speed_ups = np.where(all_have_wind, mean_speeds / farm_mean, 1.0).clip(0.3, 3).round(9)
    return [replace(position, speed_up=row) for position, row in zip(positions, speed_ups, strict=True)]


def _position(root: Fields, name: str) -> Position:
    meta = root["Meta Data"]
    summary = root["Turbine Layout Summary"][name]
    sectors = int(meta.need("Number of wind direction sectors", 1, 360))
    bin_width = float(meta.need("Wind speed bin width", 0.1, 5))

    def directional(section: str, key: str, summary_key: str, limit: float) -> Array | None:
        """A value for each degree. A sector without one takes that of all directions, or else the summary's."""
        fields = root[section][name]
        fallback = fields.number(f"{section} all directions", -limit, limit)
        if fallback is None:
            fallback = summary.number(summary_key, -limit, limit)
        values = fields.array(key, -limit, limit, sectors)
        if values is None:
            values = np.full(1, np.nan)
        if fallback is not None:
            values = np.where(np.isnan(values), fallback, values)
        return None if np.isnan(values).any() else by_degree(values)

    extreme_sigma = _extreme_sigma(root, name, bin_width)
    return Position(
        climate=_climate(root, name, sectors, bin_width),
        ambient=_ambient(root, name, sectors, bin_width),
        inflow=directional("Inflow Angle", "Directional Inflow angle", "Inflow Angle", 89),
        steepest_inflow=root["Inflow Angle"][name].number("Inflow angle max", -89, 89) or 0.0,
        shear=directional("Shear", "Directional shear", "Annual Mean Wind Shear", 1.5),
        cct=root["CcT"][name].number("CcT", 0.5, 2) or summary.number("CCT", 0.5, 2) or 1.0,
        v50=summary.number("V50", 1, 150),
        air_density=summary.number("Air Density", 0.5, 1.6),
        extreme_sigma=extreme_sigma,
    )


def _extreme_sigma(root: Fields, name: str, bin_width: float) -> tuple[Array, Array] | None:
    """The speeds that have an extreme TI, and the σ at each."""
    percent = root["Extreme Ambient TI"][name].array("Extreme ambient TI", 0, 1e5, None)
    if percent is None:
        return None
    speeds: Array = bin_width * np.arange(len(percent), dtype=float)
    known = speeds * percent > 0
    if not known.any():
        return None
    return speeds[known], speeds[known] * percent[known] / 100


def _climate(root: Fields, name: str, sectors: int, bin_width: float) -> Climate | None:
    """From the table of frequencies if there is one, or else from the Weibull distributions."""
    frequencies = root["WS frequency"][name]
    weibull = root["WS Weibull"][name]
    percent = frequencies.array("WS frequency", 0, 100, sectors, None)
    if percent is not None:
        total = np.nansum(percent)
        if not 97 < total < 103:
            raise frequencies.error("WS frequency", f"adds up to {total:g}, not to 100 %")
        edges = np.maximum(bin_width * (np.arange(percent.shape[1] + 1) - 0.5), 0)
        return Climate.counted(edges, np.nan_to_num(percent))
    if weibull.get("WS Weibull frequency") is None:
        return None
    frequency = weibull.need("WS Weibull frequency", 0, 100, sectors)
    if not 97 < frequency.sum() < 103:
        raise weibull.error("WS Weibull frequency", f"adds up to {frequency.sum():g}, not to 100 %")
    scale = weibull.need("WS Weibull scale parameter", 0.5, 40, sectors)
    shape = weibull.need("WS Weibull shape parameter", 0.5, 10, sectors)
    return Climate(frequency / frequency.sum(), scale, shape)


def _ambient(root: Fields, name: str, sectors: int, bin_width: float) -> Ambient | None:
    means = root["Ambient Mean TI"][name]
    spreads = root["SD TI"][name]
    mean = means.array("Ambient mean TI all directions", 0, 1e5, None)
    if mean is None:
        return None
    if np.nanmax(mean) < 1:
        raise means.error("Ambient mean TI all directions", "must be in percent")
    std = spreads.need("SD TI all directions", 0, 1e5, len(mean))
    speeds = bin_width * np.arange(len(mean), dtype=float)
    has_spread = bool(std.any())
    overall = _solid_cells(speeds, mean[None], std[None], has_spread)
    sector_mean = means.array("Ambient mean TI", 0, 1e5, sectors, len(mean))
    sector_std = spreads.array("SD TI", 0, 1e5, sectors, len(mean))
    cells = None
    if sector_mean is not None and sector_std is not None:
        cells = _solid_cells(speeds, sector_mean, sector_std, has_spread)
    return None if overall.empty else Ambient.from_cells(overall, cells, sectors)


def _solid_cells(speeds: Array, mean: Array, std: Array, has_spread: bool) -> pd.DataFrame:
    """The σ of the cells that have enough records, from tables of TI in percent, [sector, speed].

    The form has no counts. An empty cell is known by its mean of 0. A cell of one record is known by its standard
    deviation of 0, unless the file has no standard deviations at all.
    """
    has_records = mean * speeds > 0
    usable_spread = std > 0 if has_spread else std == 0
    sector, column = np.nonzero(has_records & usable_spread)
    return pd.DataFrame(
        {
            "sector": sector,
            "wind_speed": speeds[column],
            "sigma_mean": mean[sector, column] * speeds[column] / 100,
            "sigma_std": std[sector, column] * speeds[column] / 100,
        }
    )
