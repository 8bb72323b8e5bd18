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
    """The turbines of a file, each with its own wind. Its masts are passed over."""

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
    if not 0 < len(names := list(summary.content or ())) <= MAX_TURBINES:
        raise root.error("Turbine Layout Summary", f"must have 1 to {MAX_TURBINES:,} turbines")
    east, north = (
        np.array([summary[name].need(key, -1e8, 1e8) for name in names])
        for key in ("Easting or Longitude", "Northing or Latitude")
    )
    # The form has one pair of keys for both, and its own example calls degrees UTM. No two turbines are 3 m apart.
    degrees = np.abs(east).max() <= 360 and np.abs(north).max() <= 90 and max(np.ptp(east), np.ptp(north)) < 3
    layout = geographic_layout(names, north, east) if degrees else Layout(tuple(names), east, north)
    if len(diameters := {summary[name].number("Rotor Diameter", 0.1, 1000) for name in names} - {None}) > 1:
        raise InputError(f"{path}: has several rotor diameters, and iecwind models one type of turbine in a layout")
    heights = [summary[name].number("Hub Height", 0.1, 1000) for name in names]
    positions = [_position(root, name) for name in names]
    if len(climates := [p.climate for p in positions if p.climate]) == len(positions):
        means = np.array([c.moment(1) / np.where(c.direction_shares > 0, c.direction_shares, 1) for c in climates])
        ratios = np.where((means > 0).all(axis=0), means / np.maximum(means.mean(axis=0), 1e-9), 1.0).clip(0.3, 3)
        positions = [replace(position, speed_up=row.round(9)) for position, row in zip(positions, ratios, strict=True)]
    return Conditions(layout, positions, next(iter(diameters), None), None if None in heights else np.array(heights))


def _position(root: Fields, name: str) -> Position:
    meta, summary = root["Meta Data"], root["Turbine Layout Summary"][name]
    sectors = int(meta.need("Number of wind direction sectors", 1, 360))
    width = float(meta.need("Wind speed bin width", 0.1, 5))

    def directional(section: str, key: str, overall: str, limit: float) -> Array | None:
        own = root[section][name]
        fallback = own.number(f"{section} all directions", -limit, limit)
        fallback = summary.number(overall, -limit, limit) if fallback is None else fallback
        values = own.array(key, -limit, limit, sectors)
        values = np.full(1, np.nan) if values is None else values
        values = np.where(np.isnan(values), np.nan if fallback is None else fallback, values)
        return None if np.isnan(values).any() else by_degree(values)

    extreme = None
    if (percent := root["Extreme Ambient TI"][name].array("Extreme ambient TI", 0, 1e5, None)) is not None:
        speeds: Array = width * np.arange(len(percent), dtype=float)
        extreme = (speeds[known], (speeds * percent)[known] / 100) if (known := speeds * percent > 0).any() else None
    return Position(
        climate=_climate(root, name, sectors, width),
        ambient=_ambient(root, name, sectors, width),
        inflow=directional("Inflow Angle", "Directional Inflow angle", "Inflow Angle", 89),
        steepest_inflow=root["Inflow Angle"][name].number("Inflow angle max", -89, 89) or 0.0,
        shear=directional("Shear", "Directional shear", "Annual Mean Wind Shear", 1.5),
        cct=root["CcT"][name].number("CcT", 0.5, 2) or summary.number("CCT", 0.5, 2) or 1.0,
        v50=summary.number("V50", 1, 150),
        air_density=summary.number("Air Density", 0.5, 1.6),
        extreme_sigma=extreme,
    )


def _climate(root: Fields, name: str, sectors: int, width: float) -> Climate | None:
    frequencies, weibull = root["WS frequency"][name], root["WS Weibull"][name]
    if (percent := frequencies.array("WS frequency", 0, 100, sectors, None)) is not None:
        if not 97 < (total := np.nansum(percent)) < 103:
            raise frequencies.error("WS frequency", f"adds up to {total:g}, not to 100 %")
        return Climate.counted(np.maximum(width * (np.arange(percent.shape[1] + 1) - 0.5), 0), np.nan_to_num(percent))
    if weibull.get("WS Weibull frequency") is None:
        return None
    frequency = weibull.need("WS Weibull frequency", 0, 100, sectors)
    if not 97 < frequency.sum() < 103:
        raise weibull.error("WS Weibull frequency", f"adds up to {frequency.sum():g}, not to 100 %")
    scale = weibull.need("WS Weibull scale parameter", 0.5, 40, sectors)
    return Climate(frequency / frequency.sum(), scale, weibull.need("WS Weibull shape parameter", 0.5, 10, sectors))


def _ambient(root: Fields, name: str, sectors: int, width: float) -> Ambient | None:
    means, spreads = root["Ambient Mean TI"][name], root["SD TI"][name]
    if (mean := means.array("Ambient mean TI all directions", 0, 1e5, None)) is None:
        return None
    if np.nanmax(mean) < 1:
        raise means.error("Ambient mean TI all directions", "must be in percent")
    std = spreads.need("SD TI all directions", 0, 1e5, len(mean))
    speeds = width * np.arange(len(mean))

    def solid(mean: Array, std: Array, has_spread: bool) -> pd.DataFrame:
        """The form has no counts. An empty bin has a mean of 0, and a bin of one record has no spread."""
        sector, place = np.nonzero((mean * speeds > 0) & ((std > 0) if has_spread else (std == 0)))
        sigmas = {"sigma_mean": mean[sector, place], "sigma_std": std[sector, place]}
        sigmas = {key: percent * speeds[place] / 100 for key, percent in sigmas.items()}
        return pd.DataFrame({"sector": sector, "wind_speed": speeds[place], **sigmas})

    overall = solid(mean[None], std[None], std.any().item())
    sector_mean = means.array("Ambient mean TI", 0, 1e5, sectors, len(mean))
    sector_std = spreads.array("SD TI", 0, 1e5, sectors, len(mean))
    cells = None if sector_mean is None or sector_std is None else solid(sector_mean, sector_std, std.any().item())
    return None if overall.empty else Ambient.from_cells(overall, cells, sectors)
