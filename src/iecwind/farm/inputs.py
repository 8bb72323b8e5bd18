"""A farm from the user's files and values."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from iecwind.climate.ambient_files import NO_SPREAD, stated_ambient
from iecwind.climate.distribution import Climate
from iecwind.climate.position import Position
from iecwind.climate.position_files import read_position
from iecwind.core.errors import InputError, require_range, shown
from iecwind.core.types import Array
from iecwind.farm.curve_files import read_curves
from iecwind.farm.curves import Curves
from iecwind.farm.exchange_reader import Conditions, read_conditions
from iecwind.farm.flow import with_flow
from iecwind.farm.model import Farm
from iecwind.farm.options import FarmOptions
from iecwind.farm.park import wake_decay_of
from iecwind.farm.shutdown import read_rules
from iecwind.terrain.layout import Layout, read_layout

_CUT_IN = 3.0
_CUT_OUT = 25.0
_RANGES = {"cct": (1, 2), "v50": (5, 150), "shear": (-1, 1), "slope": (-45, 45), "air_density": (0.5, 1.6)}


def read_farm(options: FarmOptions) -> tuple[Farm, list[str]]:
    """The farm, and notices. An option wins over the same value in a file."""
    if bool(options.layout) == bool(options.conditions):
        raise InputError("give --layout, or an IEC 61400-15-1 file with --conditions")
    stated = _stated(options)
    conditions = read_conditions(Path(options.conditions)) if options.conditions else None
    layout = conditions.layout if conditions else read_layout(Path(options.layout or ""))
    curves = read_curves(Path(options.curves)) if options.curves else None
    diameter, hub_heights, notices = _rotor(options, conditions, curves, layout)
    notices += _check_spacing(layout, diameter)

    if conditions:
        if options.climate or options.flow:
            raise InputError("--conditions has each turbine's own wind, so it does not go with --climate or --flow")
        positions = conditions.positions
        reference = None
    else:
        positions, reference = _positions_from_climate(options, layout, diameter, float(hub_heights[0]))
        notices += reference.notices if reference else ["Without --climate, all directions count alike."]
    positions, ambient_notices = _with_ambient(positions, options)
    notices += ambient_notices
    positions = _with_stated(positions, stated)
    if any(position.ambient and not position.ambient.std.any() for position in positions):
        notices.append(NO_SPREAD)

    densities = [position.air_density for position in positions if position.air_density]
    if options.curves and densities:
        curves = read_curves(Path(options.curves), round(float(np.mean(densities)), 6))
    cut_in, rated, cut_out = _speeds(options, curves)
    if not curves:
        notices.append(f"Without --curves there is no energy, and Ct is 7/V from {cut_in:g} to {cut_out:g} m/s.")
    farm = Farm(
        layout=layout,
        positions=positions,
        reference=reference,
        diameter=diameter,
        hub_heights=hub_heights,
        cut_in=cut_in,
        rated=rated,
        cut_out=cut_out,
        curves=curves,
        rules=read_rules(Path(options.shutdown), layout) if options.shutdown else None,
        wake_decay=wake_decay_of(options.wake_decay, _typical_ti(positions)),
        mirror=not options.no_mirror,
    )
    return farm, notices


def _stated(options: FarmOptions) -> dict[str, Any]:
    """The fields of a position that the options set."""
    stated: dict[str, Any] = {}
    for key, (low, high) in _RANGES.items():
        value = getattr(options, key)
        if value is None:
            continue
        require_range(key, value, low, high)
        if key == "slope":
            stated["inflow"] = np.full(360, value)
        elif key == "shear":
            stated["shear"] = np.full(360, value)
        else:
            stated[key] = value
    return stated


def _with_stated(positions: list[Position], stated: dict[str, Any]) -> list[Position]:
    """Turbines that share a position still share one afterwards, so that later work on it is done once."""
    changed = {position: replace(position, **stated) for position in dict.fromkeys(positions)}
    return [changed[position] for position in positions]


def _positions_from_climate(
    options: FarmOptions, layout: Layout, diameter: float, hub_height: float
) -> tuple[list[Position], Climate | None]:
    """Each turbine's position, and the climate from which they all follow."""
    mast = replace(options.mast, hub_height=hub_height, diameter=diameter, shear=options.shear)
    with_ti = options.ti is None and not options.ti_table
    common = read_position(Path(options.climate), mast, with_ti=with_ti) if options.climate else Position()
    positions = [common] * len(layout.names)
    if options.flow:
        positions = with_flow(Path(options.flow), layout, positions)
    return positions, common.climate


def _with_ambient(positions: list[Position], options: FarmOptions) -> tuple[list[Position], list[str]]:
    """The positions with the TI of the options. If a TI table and another file both have a Cct, the higher is used."""
    ti_table = Path(options.ti_table) if options.ti_table else None
    ambient, table_cct = stated_ambient(options.ti, options.ti_std, ti_table)
    if not ambient:
        return positions, []
    changed = {}
    for position in dict.fromkeys(positions):
        changed[position] = replace(position, ambient=ambient, cct=max(position.cct, table_cct or 1.0))
    notices = []
    highest = max(position.cct for position in changed.values())
    if options.cct is None and highest > 1:
        notices.append(f"The ambient TI is multiplied by the files' Cct, of up to {highest:g}; --cct sets another.")
    return [changed[position] for position in positions], notices


def _rotor(
    options: FarmOptions, conditions: Conditions | None, curves: Curves | None, layout: Layout
) -> tuple[float, Array, list[str]]:
    """The diameter, each turbine's hub height, and a notice for each file that has another diameter."""
    file_diameters = [source.diameter for source in (conditions, curves) if source and source.diameter]
    diameter = options.diameter
    if diameter is None and file_diameters:
        diameter = file_diameters[0]
    hub_heights = _hub_heights(options, conditions, curves, len(layout.names))
    if diameter is None:
        raise InputError("give the rotor's --diameter, in m")
    if hub_heights is None:
        raise InputError("give the rotor's --hub-height, in m")
    require_range("diameter", diameter, 0.1, 1000, "m")
    require_range("hub_height", hub_heights.min(), diameter / 2, 1000, "m (above the rotor's radius)")
    if curves:
        curves.require_fit(diameter, options.curves)
    notices = []
    for other in file_diameters:
        if abs(other - diameter) > 0.5:
            notices.append(f"The diameter is {diameter:g} m, but a file has {other:g} m.")
    return diameter, hub_heights, notices


def _hub_heights(
    options: FarmOptions, conditions: Conditions | None, curves: Curves | None, turbine_count: int
) -> Array | None:
    """From the option, or else the file of conditions, or else the curves."""
    in_conditions = conditions.hub_heights if conditions else None
    if options.hub_height is not None:
        if in_conditions is not None and (abs(in_conditions - options.hub_height) > 0.5).any():
            raise InputError(
                f"{options.conditions}: its wind is for hubs at {in_conditions.max():g} m, so leave out --hub-height"
            )
        return np.full(turbine_count, options.hub_height, dtype=float)
    if in_conditions is not None:
        return in_conditions
    if curves and curves.hub_height:
        return np.full(turbine_count, curves.hub_height, dtype=float)
    return None


def _check_spacing(layout: Layout, diameter: float) -> list[str]:
    """Refuse rotors that overlap, and return a notice if two are closer than the wake models allow."""
    first, second, distance = layout.closest_pair()
    pair = f"{shown(first)} and {shown(second)} are {distance:.4g} m apart"
    if distance < diameter:
        raise InputError(f"{pair}, on the same spot for rotors of {diameter:g} m; positions must be in m")
    if distance < 3 * diameter:
        return [f"{pair}, {distance / diameter:.2f} D. The wake models are not made for less than 3 D."]
    return []


def _speeds(options: FarmOptions, curves: Curves | None) -> tuple[float, float | None, float]:
    """The cut-in, rated and cut-out speeds. Without curves, the rated speed is known only if it is stated."""
    rated = options.rated
    if curves:
        if options.cut_in is not None or options.cut_out is not None:
            raise InputError(
                "--curves gives the cut-in and cut-out speeds; --cut-in and --cut-out are for a study without"
            )
        cut_in = curves.cut_in
        cut_out = curves.cut_out
        if rated is None:
            rated = curves.rated
    else:
        cut_in = _CUT_IN if options.cut_in is None else options.cut_in
        cut_out = _CUT_OUT if options.cut_out is None else options.cut_out
    known = [speed for speed in (cut_in, rated, cut_out) if speed is not None]
    in_range = cut_in >= 0 and cut_in + 1 <= cut_out <= 100
    if not (in_range and (np.diff(known) >= 0).all()):
        raise InputError(f"cut-in, rated and cut-out must rise from 0 to 100 m/s; they are {known}")
    return cut_in, rated, cut_out


def _typical_ti(positions: list[Position]) -> float | None:
    """The mean ambient TI at the mean speed."""
    values = []
    for position in dict.fromkeys(positions):
        if position.ambient and position.climate:
            speed = np.array([position.climate.mean])
            sigma = position.climate.direction_shares @ position.ambient.at(position.ambient.mean, speed)
            values.append(sigma / speed)
    return float(np.mean(values)) if values else None
