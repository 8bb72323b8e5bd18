"""Whether a box holds the turbine and lasts the run."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from iecwind.core.box import flow_axes
from iecwind.core.types import Array
from iecwind.simulation.openfast.deck.box_files import WindBox
from iecwind.simulation.openfast.deck.context import Deck
from iecwind.simulation.openfast.deck.report import NotJudged, Remark, Result
from iecwind.simulation.openfast.deck.rotor import Rotor

# InflowWind takes a point that is this share of a spacing outside the grid.
_EDGE = 1e-3
# The room beside the rotor that bending needs, and that a floater has been seen to need, as shares of the radius.
_BENDING, _DRIFT = 0.05, 0.25
# A hub that is this share of a spacing from a node loses about as much of σv and σw.
_OFF_NODE = 0.05


def judge_fit(deck: Deck, box: WindBox) -> Iterator[Result]:
    """The rules that need only the box's grid."""
    yield from _placement(deck, box)
    yield from _output_points(deck, box)
    tips = np.empty((0, 3))
    if deck.rotor:
        tips = _in_box(box, deck.rotor.tips())
        yield from _width(deck, box, deck.rotor, tips)
        yield from _height(deck, box, deck.rotor, tips)
        yield from _tower(deck, box, deck.rotor)
        yield from _hub_node(deck, box, deck.rotor)
    yield from _length(deck, box, tips)


def _in_box(box: WindBox, points: Array) -> Array:
    """InflowWind turns the box about the point above the origin at its reference height."""
    direction, upflow = box.turning
    pivot = np.array([0.0, 0.0, box.grid.hub_height])
    return np.asarray((points - pivot) @ flow_axes(upflow.value, -direction.value) + pivot)


def _half_width(box: WindBox) -> float:
    return (box.grid.ny - 1) * box.grid.dy / 2


def _top(box: WindBox) -> float:
    return box.grid.bottom + (box.grid.nz - 1) * box.grid.dz


def _span(box: WindBox) -> str:
    return f"a grid from {round(box.grid.bottom, 2):g} to {round(_top(box), 2):g} m up"


def _lacks_wind(box: WindBox, points: Array) -> NDArray[np.bool_]:
    """Which points are below a grid that has nothing beneath it. At the ground and below, the wind is just 0."""
    has_nothing_below = not box.fades and not box.grid.tower_points
    below = (points[:, 2] > 0) & (points[:, 2] < box.grid.bottom - _EDGE * box.grid.dz)
    return np.asarray(below & has_nothing_below)


def _placement(deck: Deck, box: WindBox) -> Iterator[Remark]:
    grid = box.grid
    place = deck.place(box.path, box.keys[1])
    if grid.bottom < -_EDGE * grid.dz:
        yield place.remark(
            "note",
            "underground_grid",
            found=_span(box),
            expected="a grid above the ground",
            remedy="InflowWind has no wind below the ground, so those rows are wasted. Use a lower grid.",
        )
    if abs((grid.bottom + _top(box)) / 2 - grid.hub_height) > _OFF_NODE * grid.dz:
        yield place.remark(
            "note",
            "off_centre_grid",
            found=_span(box),
            expected=f"a grid centred on its hub height, {grid.hub_height:g} m",
            remedy="TurbSim centres a grid only if GridWidth is at least GridHeight.",
        )


def _output_points(deck: Deck, box: WindBox) -> Iterator[Remark]:
    grid = box.grid
    points = np.array(deck.inflow.points()).reshape(-1, 3)
    moved = _in_box(box, points)
    beside = np.abs(moved[:, 1]) > _half_width(box) + _EDGE * grid.dy
    beside &= (moved[:, 2] >= grid.bottom) | (not grid.tower_points)
    above = moved[:, 2] > _top(box) + _EDGE * grid.dz
    outside = (beside | above | _lacks_wind(box, moved)) & (moved[:, 2] > 0)
    for index in np.flatnonzero(outside)[:1]:
        yield deck.inflow_key("WindVyiList" if beside[index] else "WindVziList").remark(
            "note",
            "output_point",
            found="an output point at ({:g}, {:g}, {:g}) m".format(*points[index]),
            expected=f"a point in the box: {_span(box)} and {2 * _half_width(box):g} m wide",
            remedy="OpenFAST runs on, but that point's channels hold no wind. Move it, for instance to the hub.",
        )


def _width(deck: Deck, box: WindBox, rotor: Rotor, tips: Array) -> Iterator[Remark]:
    place = deck.place(box.path, box.keys[0])
    reach = float(np.abs(tips[:, 1]).max())
    room = _half_width(box) - reach
    floats = deck.model.is_moored
    wanted = (_DRIFT if floats else _BENDING) * rotor.radius
    width = f"a box {2 * _half_width(box):.5g} m wide"
    remedy = f"Use a box at least {math.ceil(2 * (reach + wanted))} m wide."
    if room < -_EDGE * box.grid.dy:
        swayed = f", with the platform's first sway of {rotor.offset[1]:g} m" if rotor.offset[1] else ""
        expected = f"more than {2 * reach:.1f} m, to hold the blade tips{swayed}"
        yield place.remark("stops", "box_too_narrow", found=width, expected=expected, remedy=remedy)
    elif room < wanted:
        yield place.remark(
            "note",
            "floater_drift" if floats else "little_room",
            found=f"{width}, which leaves {max(room, 0):.1f} m beside the rotor",
            expected=f"about {wanted:.0f} m, for {'the drift of a floater' if floats else 'bending and yawing'}",
            remedy=f"OpenFAST stops when a blade leaves the box. {remedy}",
        )


def _height(deck: Deck, box: WindBox, rotor: Rotor, tips: Array) -> Iterator[Remark]:
    grid = box.grid
    place = deck.place(box.path, box.keys[1])
    lowest = float(tips[:, 2].min())
    highest = float(tips[:, 2].max())
    expected = f"a grid that holds the blade tips, from {lowest:.1f} to {highest:.1f} m"
    remedy = f"Use a taller box, centred on the hub at {rotor.hub_height:g} m."
    if highest > _top(box) + _EDGE * grid.dz or _lacks_wind(box, tips).any():
        yield place.remark("stops", "box_too_low", found=_span(box), expected=expected, remedy=remedy)
    elif lowest < grid.bottom - _EDGE * grid.dz:
        instead = "turbulence that fades towards the ground" if box.fades else "the wind of the tower points"
        found = f"{_span(box)}; below it the blades get {instead}"
        yield place.remark("wrong", "rotor_below_grid", found=found, expected=expected, remedy=remedy)


def _tower(deck: Deck, box: WindBox, rotor: Rotor) -> Iterator[Result]:
    grid = box.grid
    if box.fades or grid.tower_points:
        return
    if rotor.tower_nodes is None:
        yield NotJudged(
            "whether the tower needs wind below the grid, since the deck has no table of AeroDyn 15 for it."
        )
        return
    nodes = _in_box(box, rotor.tower())
    heights = nodes[_lacks_wind(box, nodes), 2]
    if not len(heights):
        return
    remedy = "Make the box with WrADTWR True" + (", and set TowerFile to True." if box.path.suffix == ".wnd" else ".")
    if grid.bottom < grid.dz + 1e-3:
        remedy += f" It also needs more rows: TurbSim drops the points unless a spacing, {grid.dz:.3g} m, fits below."
    yield deck.place(box.path, "WrADTWR").remark(
        "stops",
        "tower_below_grid",
        found=f"{_span(box)}, with no tower points",
        expected=f"wind down to AeroDyn's tower node at {heights.min():.4g} m",
        remedy=remedy,
    )


def _hub_node(deck: Deck, box: WindBox, rotor: Rotor) -> Iterator[Remark]:
    grid = box.grid
    rows = (rotor.hub_height - grid.bottom) / grid.dz
    up = abs(rows - round(rows))
    across = 0.0 if grid.ny % 2 else 0.5
    if max(up, across) > _OFF_NODE and 0 <= rows <= grid.nz - 1:
        yield deck.place(box.path, "ny, nz" if box.fades else "NumGrid_Y, NumGrid_Z").remark(
            "note",
            "no_hub_node",
            found=f"{grid.ny} x {grid.nz} points, the nearest {math.hypot(up * grid.dz, across * grid.dy):.3g} m off",
            expected="a point on the hub",
            remedy="Interpolation lowers the TI that OpenFAST reports at the hub. Use odd counts, centred on the hub.",
        )


def _length(deck: Deck, box: WindBox, tips: Array) -> Iterator[Remark]:
    grid = box.grid
    place = deck.place(deck.main.path, "TMax")
    length = grid.steps * grid.dt
    if grid.periodic:
        if deck.end - deck.output_start > length + grid.dt:
            yield place.remark(
                "note",
                "box_repeats",
                found=f"{deck.end - deck.output_start:g} s of output, in a wind that repeats every {length:.5g} s",
                expected=f"at most {length:.5g} s",
                remedy="The repeats add no new gusts. Use a longer box, or several seeds.",
                time=round(deck.output_start + length, 2),
            )
        return
    # Such a box starts with half of its width already past the tower, and the most upwind point runs out first.
    shift = (_half_width(box) - float(tips[:, 0].min(initial=0.0))) / grid.hub_speed
    usable = max(length - shift, 0.0)
    if deck.end > usable:
        yield place.remark(
            "stops",
            "box_runs_out",
            found=f"{deck.end:g} s",
            expected=f"at most {usable:.1f} s: {box.path.name} holds {length:.1f} s and is shifted by {shift:.1f} s",
            remedy=f'Make the box periodic with UsableTime "ALL", or at least {math.ceil(deck.end + shift)} s long.',
            time=round(usable, 2),
        )
