"""The boxes of WindType 3, 4, 5 and 7, each read into one description."""

import contextlib
from dataclasses import dataclass, replace
from pathlib import Path

from iecwind.core.box import BoxGrid
from iecwind.core.errors import InputError
from iecwind.formats import bladed_header, hawc2_box
from iecwind.formats.bladed_box import SPEED_MATCH, scaling_file
from iecwind.formats.bladed_header import BladedHeader, Placement
from iecwind.formats.bts import BtsFile, open_bts
from iecwind.formats.inflow_boxes import HAWC_FILES, contradictions, hawc_grid
from iecwind.formats.mapped_box import centred_grid
from iecwind.simulation.openfast.deck import flow
from iecwind.simulation.openfast.deck.context import Deck, Place, exists
from iecwind.simulation.openfast.deck.flow import Angle
from iecwind.simulation.openfast.deck.links import Kind, broken_link, missing, unreadable, wrong_kind
from iecwind.simulation.openfast.deck.report import NotJudged, Result, WindRead
from iecwind.turbulence.mean_fit import fit_flow
from iecwind.turbulence.order import BoxOrder, input_of, read_order


@dataclass(frozen=True, kw_only=True)
class WindBox:
    """A box as InflowWind places it.

    ``path`` is the file that decides its size, and ``keys`` are what a user changes for its width, its height and its
    reference height. ``direction`` and ``upflow`` are those of the mean wind inside it, and ``turning`` is by how much
    InflowWind turns the whole box. If it ``fades``, the turbulence falls to nothing between the grid and the ground.
    """

    path: Path
    keys: tuple[str, str, str] = ("GridWidth", "GridHeight", "HubHt")
    grid: BoxGrid
    exponent: float | None
    direction: float = 0.0
    upflow: float = 0.0
    turning: tuple[Angle, Angle]
    fades: bool = False
    order: BoxOrder | None = None
    bts: BtsFile | None = None


Opened = tuple[WindBox | None, list[Result]]


def open_turbsim(deck: Deck) -> Opened:
    """WindType 3. A box that is not made yet is judged by its input."""
    path = deck.inflow.file("FileName_BTS")
    order = _order_beside(path, ".bts")
    if order and not exists(path):
        return _planned(deck, order), _not_made(deck, order)
    broken = broken_link(deck, "FileName_BTS", path, Kind.BTS)
    if broken:
        return None, [broken]
    try:
        file = open_bts(path)
    except InputError as error:
        return None, [unreadable(deck.inflow_key("FileName_BTS"), path, error)]
    direction, upflow, exponent = _mean_flow(file)
    # A part of a period has a profile that owes too much to chance.
    if not file.grid.periodic:
        exponent = None
    box = WindBox(
        path=path, grid=file.grid, exponent=exponent, direction=direction, upflow=upflow,
        turning=flow.own_angles(deck), order=order, bts=file,
    )  # fmt: skip
    return box, [WindRead(1)]


def _order_beside(path: Path, ending: str) -> BoxOrder | None:
    """The order or the TurbSim input of the same name, if it asks for such a file."""
    if path.suffix != ending:
        return None
    with contextlib.suppress(InputError, OSError):
        input_file = input_of(path)
        order = read_order(input_file) if input_file else None
        if order and ending in order.endings:
            return order
    return None


def _planned(deck: Deck, order: BoxOrder) -> WindBox | None:
    if order.spec is None or order.grid is None or order.is_foreign:
        return None
    spec = order.spec
    return WindBox(
        path=order.input_file, grid=order.grid, exponent=spec.shear, direction=-spec.skew, upflow=spec.upflow,
        turning=flow.own_angles(deck), order=order,
    )  # fmt: skip


def _not_made(deck: Deck, order: BoxOrder) -> list[Result]:
    remedy = f"Make it from {order.input_file.name}, with {order.makers}."
    absent = missing(deck.inflow_key("FileName_BTS"), order.box_file, deck.inflow.path.parent, remedy)
    if deck.case and deck.case.wind_file == order.box_file.name:
        remedy = "iecwind run makes the box when it is needed. Before you start OpenFAST by hand, run iecwind turb."
        absent = replace(absent, effect="note", rule="box_not_made", remedy=remedy)
    if order.is_foreign:
        return [absent, NotJudged(f"the box that {order.input_file.name} orders: {order.refusal}.")]
    return [absent]


def _mean_flow(file: BtsFile) -> tuple[float, float, float | None]:
    """The direction and the upflow of the mean wind, and the exponent of the power law that fits it best."""
    grid = file.grid
    means = (file.stored().mean(axis=0, dtype=float) - file.offsets) / file.slopes
    by_row = means[: grid.ny * grid.nz].reshape(grid.nz, grid.ny, 3).mean(axis=1)
    exponent, upflow, skew = fit_flow(by_row, grid)
    return -skew, upflow, exponent


def open_bladed(deck: Deck) -> Opened:
    """WindType 4: a binary .wnd with TurbSim's .sum, and perhaps a .twr."""
    inflow = deck.inflow
    place = deck.inflow_key("FileNameRoot")
    path, summary, tower = (inflow.file("FileNameRoot", ending) for ending in (".wnd", ".sum", ".twr"))
    named = inflow.file("FileNameRoot")
    if not exists(path) and exists(named):
        remedy = "InflowWind adds .wnd and .sum to FileNameRoot, so leave the ending out."
        return None, [wrong_kind(place, named, Kind.BLADED) or missing(place, path, inflow.path.parent, remedy)]
    broken = broken_link(deck, "FileNameRoot", path, Kind.BLADED)
    if broken:
        return None, [broken]
    if not exists(summary):
        remedy = "Put TurbSim's .sum beside the box. A box that Bladed made has none, and needs WindType 7."
        return None, [missing(place, summary, inflow.path.parent, remedy)]
    reading = path
    try:
        header = bladed_header.read_header(path)
        reading = summary
        placement = bladed_header.read_summary(summary)
    except InputError as error:
        return None, [unreadable(place, reading, error)]

    results: list[Result] = [WindRead(1)]
    if not abs(header.speed - placement.speed) <= SPEED_MATCH:
        results.append(
            deck.place(summary, "UBar").remark(
                "stops",
                "summary_of_another_box",
                found=f"{placement.speed:g} m/s",
                expected=f"{header.speed:.4g} m/s, as in {path.name}",
                remedy="Use the .sum that TurbSim wrote with this box.",
            )
        )
    if placement.lacks_shear:
        results += _shear_left_out(deck, path, placement)
        placement = replace(placement, exponent=0.0, upflow=0.0, direction=0.0)
    has_tower = inflow.text("TowerFile").lstrip(".").upper().startswith("T")
    if has_tower and not exists(tower):
        remedy = "Make the box with WrADTWR True, or set TowerFile to False."
        results.append(missing(deck.inflow_key("TowerFile"), tower, inflow.path.parent, remedy))
    box = WindBox(
        path=path, grid=replace(_grid(header, placement), tower_points=int(has_tower)), exponent=placement.exponent,
        direction=placement.direction, upflow=placement.upflow,
        turning=flow.own_angles(deck), order=_order_beside(path, ".wnd"),
    )  # fmt: skip
    return box, results


def _shear_left_out(deck: Deck, path: Path, placement: Placement) -> list[Result]:
    """The finding for WindType 4 with a box whose shear and flow angles are in its scaling file."""
    if not (placement.exponent or placement.upflow or placement.direction):
        return []
    remark = deck.inflow_key("WindType").remark(
        "wrong",
        "shear_left_out",
        found=f"4, which adds no shear or flow angle, and {path.name} has none in its data",
        expected="7",
        remedy=f"Set WindType 7, and name {scaling_file(path).name} as FileNameRoot.",
    )
    return [remark]


def open_native_bladed(deck: Deck) -> Opened:
    """WindType 7: a scaling file, which names the box and whose angles replace those of the InflowWind input."""
    scaling = deck.inflow.file("FileNameRoot")
    broken = broken_link(deck, "FileNameRoot", scaling, Kind.SCALING)
    if broken:
        return None, [broken]
    try:
        path, placement = bladed_header.read_scaling(scaling)
    except InputError as error:
        return None, [unreadable(deck.inflow_key("FileNameRoot"), scaling, error)]
    place = deck.place(scaling, "WINDF")
    broken = wrong_kind(place, path, Kind.BLADED) if exists(path) else missing(place, path, scaling.parent)
    if broken:
        return None, [broken]
    try:
        header = bladed_header.read_header(path)
    except InputError as error:
        return None, [unreadable(place, path, error)]

    turning = (
        Angle(deck.place(scaling, "WDIR"), placement.direction),
        Angle(deck.place(scaling, "FLINC"), placement.upflow),
    )
    ignored = [
        own.place.remark(
            "wrong",
            "ignored_angle",
            found=f"{own.value:g} degrees, which WindType 7 ignores",
            expected=f"0; the wind has {used}",
            remedy=f"Put the angle into {used.place.key}, in radians, and set {own.place.key} to 0.",
        )
        for own, used in zip(flow.own_angles(deck), turning, strict=True)
        if own.value and abs(own.value - used.value) > flow.ANGLE_TOLERANCE
    ]
    box = WindBox(
        path=scaling, keys=("WINDF", "WINDF", "REFHT"), grid=_grid(header, placement),
        exponent=placement.exponent, turning=turning, fades=True,
    )  # fmt: skip
    return box, [WindRead(1), *ignored]


def open_hawc(deck: Deck) -> Opened:
    """WindType 5. The files have no header, so without a .hawc2 only their sizes can be held against the keys."""
    inflow = deck.inflow
    refused = flow.not_positive(deck, "nx", "ny", "nz", "dx", "dy", "dz", "RefHt_HAWC", "URef")
    if refused:
        return None, [*refused]
    grid = hawc_grid(inflow)
    results = [_hawc_file(deck, deck.inflow_key(key), 4 * grid.steps * grid.points) for key in HAWC_FILES]
    results += _beside_header(deck)
    exponent = {0: 0.0, 2: inflow.number("PLExp_HAWC")}.get(int(inflow.number("WindProfile")))
    box = WindBox(
        path=inflow.path, keys=("dy", "dz", "RefHt_HAWC"), grid=grid,
        exponent=exponent, turning=flow.own_angles(deck), fades=True,
    )  # fmt: skip
    return box, results


def _beside_header(deck: Deck) -> list[Result]:
    """The keys of WindType 5 beside the .hawc2 file of its box, if it has one."""
    inflow = deck.inflow
    place = deck.inflow_key("FileName_u")
    data_file = inflow.file(place.key)
    path = hawc2_box.header_of(data_file) if exists(data_file) else None
    if path is None:
        return [NotJudged("whether dx, dy, dz and the order of nx, ny, nz are those of the files, which lack them.")]
    try:
        header = hawc2_box.read_hawc2_header(path)
    except InputError as error:
        return [NotJudged(f"the keys beside {path.name}, which cannot be read: {error}.")]
    results: list[Result] = [
        deck.inflow_key(key).remark(
            "wrong",
            "box_keys",
            found=inflow.text(key),
            expected=f"{value:g}, as in {path.name}",
            remedy="Use the keys that iecwind convert printed for this box.",
        )
        for key, value in contradictions(inflow, header)
    ]
    if header.order != "inflowwind":
        results.append(
            place.remark(
                "wrong",
                "reversed_box",
                found=f"files in {header.order}'s order, which InflowWind reads with x and y reversed",
                expected="files in InflowWind's order",
                remedy=f"Convert {path.name} to a .bts, or to another .hawc2 with --for-inflowwind.",
            )
        )
    return results


def _hawc_file(deck: Deck, place: Place, needed: int) -> Result:
    path = deck.inflow.file(place.key)
    if not exists(path):
        return missing(place, path, deck.inflow.path.parent)
    size = path.stat().st_size
    if size == needed:
        return WindRead(1)
    # A longer file is read as far as it is needed. That is sound only if it just has more planes.
    plane = needed // int(deck.inflow.number("nx"))
    return place.remark(
        "stops" if size < needed else "wrong" if size % plane else "note",
        "box_size",
        found=f"{path.name} has {size:,} bytes",
        expected=f"{needed:,} bytes, 4 for each of nx x ny x nz points",
        remedy="Set nx, ny and nz to those of the box. With another ny or nz, its points are read in the wrong order.",
    )


def _grid(header: BladedHeader, placement: Placement) -> BoxGrid:
    return centred_grid(
        (header.nx, header.ny, header.nz), (header.dx, header.dy, header.dz), speed=placement.speed,
        centre=placement.centre, hub_height=placement.hub_height, hub_speed=placement.speed,
        periodic=placement.periodic,
    )  # fmt: skip
