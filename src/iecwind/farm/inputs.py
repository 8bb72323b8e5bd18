"""A farm from the user's files and values."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from iecwind.climate.ambient_files import NO_SPREAD, stated_ambient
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

_CUT_IN, _CUT_OUT = 3.0, 25.0
_RANGES = {"cct": (1, 2), "v50": (5, 150), "shear": (-1, 1), "slope": (-45, 45), "air_density": (0.5, 1.6)}


def read_farm(options: FarmOptions, notices: list[str]) -> Farm:
    """A value that is stated wins over the same in a file."""
    if bool(options.layout) == bool(options.conditions):
        raise InputError("give --layout, or an IEC 61400-15-1 file with --conditions")
    stated = _stated(options)
    conditions = read_conditions(Path(options.conditions)) if options.conditions else None
    layout = conditions.layout if conditions else read_layout(Path(options.layout or ""))
    curves = read_curves(Path(options.curves)) if options.curves else None
    diameter, heights = _rotor(options, conditions, curves, layout, notices)
    if conditions:
        if options.climate or options.flow:
            raise InputError("--conditions has each turbine's own wind, so it does not go with --climate or --flow")
        positions, reference = conditions.positions, None
    else:
        mast = replace(options.mast, hub_height=float(heights[0]), diameter=diameter, shear=options.shear)
        common = read_position(Path(options.climate), mast) if options.climate else Position()
        positions, reference = [common] * len(layout.names), common.climate
        notices += reference.notices if reference else ["Without --climate, all directions count alike."]
        if options.flow:
            positions = with_flow(Path(options.flow), layout, positions)
    positions = _with_ambient(positions, options, notices)
    changed = {position: replace(position, **stated) for position in dict.fromkeys(positions)}
    positions = [changed[position] for position in positions]
    if any(position.ambient and not position.ambient.std.any() for position in changed.values()):
        notices.append(NO_SPREAD)
    if options.curves and (densities := [p.air_density for p in positions if p.air_density]):
        curves = read_curves(Path(options.curves), round(float(np.mean(densities)), 6))
    return Farm(
        layout=layout,
        positions=positions,
        reference=reference,
        diameter=diameter,
        hub_heights=heights,
        **_speeds(options, curves, notices),
        curves=curves,
        rules=read_rules(Path(options.shutdown), layout) if options.shutdown else None,
        wake_decay=wake_decay_of(options.wake_decay, _typical_ti(positions)),
        mirror=not options.no_mirror,
    )


def _stated(options: FarmOptions) -> dict[str, Any]:
    stated: dict[str, Any] = {}
    for key, (low, high) in _RANGES.items():
        if (value := getattr(options, key)) is not None:
            require_range(key, value, low, high)
            stated["inflow" if key == "slope" else key] = np.full(360, value) if key in ("shear", "slope") else value
    return stated


def _with_ambient(positions: list[Position], options: FarmOptions, notices: list[str]) -> list[Position]:
    """Where a TI table and another file both have a Cct, the higher one holds."""
    ambient, cct = stated_ambient(options.ti, options.ti_std, Path(options.ti_table) if options.ti_table else None)
    if not ambient:
        return positions
    changed = {p: replace(p, ambient=ambient, cct=max(p.cct, cct or 1.0)) for p in dict.fromkeys(positions)}
    if options.cct is None and (highest := max(position.cct for position in changed.values())) > 1:
        notices.append(f"The ambient TI is multiplied by the files' Cct, of up to {highest:g}; --cct sets another.")
    return [changed[position] for position in positions]


def _rotor(
    options: FarmOptions, conditions: Conditions | None, curves: Curves | None, layout: Layout, notices: list[str]
) -> tuple[float, Array]:
    in_files = [source.diameter for source in (conditions, curves) if source and source.diameter]
    diameter = next(iter(in_files), None) if options.diameter is None else options.diameter
    heights = None if conditions is None else conditions.hub_heights
    if heights is not None and options.hub_height is not None and (abs(heights - options.hub_height) > 0.5).any():
        raise InputError(
            f"{options.conditions}: its wind is for hubs at {heights.max():g} m, so leave out --hub-height"
        )
    if options.hub_height is not None or (heights is None and curves and curves.hub_height):
        height = curves.hub_height if curves and options.hub_height is None else options.hub_height
        heights = np.full(len(layout.names), height, dtype=float)
    if diameter is None or heights is None:
        raise InputError(f"give the rotor's {'--diameter' if diameter is None else '--hub-height'}, in m")
    require_range("diameter", diameter, 0.1, 1000, "m")
    require_range("hub_height", heights.min(), diameter / 2, 1000, "m (above the rotor's radius)")
    notices += [f"The diameter is {diameter:g} m, but a file has {d:g} m." for d in in_files if abs(d - diameter) > 0.5]
    if curves:
        curves.require_fit(diameter, options.curves)
    first, second, distance = layout.closest_pair()
    pair = f"{shown(first)} and {shown(second)} are {distance:.4g} m apart"
    if distance < diameter:
        raise InputError(f"{pair}, on the same spot for rotors of {diameter:g} m; positions must be in m")
    if distance < 3 * diameter:
        notices.append(f"{pair}, {distance / diameter:.2f} D. The wake models are not made for less than 3 D.")
    return diameter, heights


def _speeds(options: FarmOptions, curves: Curves | None, notices: list[str]) -> dict[str, Any]:
    if curves and (options.cut_in is not None or options.cut_out is not None):
        raise InputError("--curves gives the cut-in and cut-out speeds; --cut-in and --cut-out are for a study without")
    speeds = {"cut_in": _CUT_IN, "rated": None, "cut_out": _CUT_OUT}
    for key, default in speeds.items():
        speeds[key] = getattr(curves, key, default) if getattr(options, key) is None else getattr(options, key)
    known = [speed for speed in speeds.values() if speed is not None]
    if not (known[0] >= 0 and known[-1] <= 100 and known[0] + 1 <= known[-1] and (np.diff(known) >= 0).all()):
        raise InputError(f"cut-in, rated and cut-out must rise from 0 to 100 m/s; they are {known}")
    if not curves:
        notices.append(f"Without --curves there is no energy, and Ct is 7/V from {known[0]:g} to {known[-1]:g} m/s.")
    return speeds


def _typical_ti(positions: list[Position]) -> float | None:
    """The mean ambient TI at the mean speed."""
    values = []
    for position in dict.fromkeys(positions):
        if position.ambient and position.climate:
            speed = np.array([position.climate.mean])
            values.append(position.climate.direction_shares @ position.ambient.at(position.ambient.mean, speed) / speed)
    return float(np.mean(values)) if values else None
