"""Whether the wind in a box is the one that the deck, and the TurbSim input beside the box, mean."""

import math
from collections.abc import Iterator
from dataclasses import replace

from iecwind.files.text import parse_number
from iecwind.formats.turbsim_foreign import INTENSITY, PROFILE
from iecwind.formats.turbsim_input import Lines, by_label, read_lines
from iecwind.simulation.openfast.deck import flow
from iecwind.simulation.openfast.deck.box_files import WindBox
from iecwind.simulation.openfast.deck.context import Deck
from iecwind.simulation.openfast.deck.flow import Angle
from iecwind.simulation.openfast.deck.report import NotJudged, Remark, Result
from iecwind.simulation.openfast.deck.rotor import Rotor
from iecwind.turbulence.order import OLDER, BoxOrder, why_stale
from iecwind.turbulence.set_audit import NOTABLE, hub_sigma

_EXPONENT_TOLERANCE = 0.02
# The σ of a shorter output says little, so that of the whole box is taken, s.
_SHORTEST_WINDOW = 300.0


def judge_wind(deck: Deck, box: WindBox) -> Iterator[Result]:
    """The rules that need more than the box's grid."""
    order = box.order
    if order:
        stale = _stale(deck, box, order)
        if stale:
            yield stale
        if stale and stale.effect != "note":
            order = None
    elif not box.fades:
        yield NotJudged(f"the box's TI and whether it is stale, since no {box.path.stem}.inp beside it asks for it.")
    lines = by_label(read_lines(order.input_file)) if order and order.is_for_turbsim else Lines({})
    if order and order.is_for_turbsim:
        yield from _shear(deck, box, order, lines)
    if order:
        yield from _intensity(deck, box, order)
    if deck.rotor:
        yield from _hub_height(deck, box, deck.rotor, order, lines)

    inside = Angle(deck.place(box.path, "HFlowAng"), box.direction)
    if abs(box.direction) > flow.ANGLE_TOLERANCE:
        yield inside.place.remark(
            "note",
            "skewed_box",
            found=f"a mean wind {-box.direction:.3g} degrees towards Y, in a box that still moves along X",
            expected="0",
            remedy=f"Make the box with HFlowAng 0, and turn it with PropagationDir {box.direction:.3g}.",
        )
    direction, upflow = box.turning
    yield from flow.judge_angles(
        deck, [direction, inside], [upflow, Angle(deck.place(box.path, "VFlowAng"), box.upflow)]
    )


def _stale(deck: Deck, box: WindBox, order: BoxOrder) -> Remark | None:
    if box.path == order.input_file:
        return None
    reason = why_stale(order) if box.bts or not order.is_for_turbsim else _why_bladed_is_stale(box, order)
    if reason is None:
        return None
    # Copying files changes their dates, so age alone proves nothing.
    is_older = reason == OLDER
    return deck.place(box.path, "date" if is_older else "header").remark(
        "note" if is_older else "wrong",
        "older_box" if is_older else "stale_box",
        found=reason,
        expected=f"the box of {order.input_file.name}",
        remedy=f"A change to the input does nothing until the box is made again, with {order.makers}.",
    )


def _why_bladed_is_stale(box: WindBox, order: BoxOrder) -> str | None:
    for name in ("ny", "nz", "dy", "dz", "hub_height") if order.grid else ():
        found = getattr(box.grid, name)
        ordered = getattr(order.grid, name)
        if not math.isclose(found, ordered, rel_tol=1e-3):
            return f"its {name} is {found:g}, and its input's {ordered:g}"
    return OLDER if box.path.stat().st_mtime < order.input_file.stat().st_mtime else None


def _shear(deck: Deck, box: WindBox, order: BoxOrder, lines: Lines) -> Iterator[Remark]:
    spec = order.spec
    if spec is None or PROFILE in order.unknown or spec.profile != "power":
        return
    place = deck.place(order.input_file, "PLExp")
    stated = lines.text("PLExp").lower() if "PLExp" in lines.entries else ""
    remedy = f"Write {spec.shear:g} for PLExp"
    if box.exponent is not None and abs(box.exponent - spec.shear) > _EXPONENT_TOLERANCE:
        yield place.remark(
            "wrong",
            "box_exponent",
            found=f"{stated}, but the box has an exponent of {round(box.exponent, 2) + 0.0:g}",
            expected=f"{spec.shear:g}",
            remedy=f"{remedy}, and make the box again.",
        )
    elif stated == "default":
        yield place.remark(
            "note",
            "default_exponent",
            found="default",
            expected=f"{spec.shear:g}, as a number",
            remedy=f"{remedy}. The default depends on the model and on TurbSim's version; for EWM it once was 0.",
        )


def _intensity(deck: Deck, box: WindBox, order: BoxOrder) -> Iterator[Result]:
    spec = order.spec
    grid = box.grid
    if box.path == order.input_file:
        return
    if spec is None or INTENSITY in order.unknown:
        yield NotJudged(f"the box's TI. {order.input_file.name}: {order.refusal}.")
        return
    if spec.is_constrained:
        yield NotJudged("the box's TI, since a gust or a measured wind was put in after its scaling.")
        return
    if box.bts is None:
        yield NotJudged("the box's TI, which is measured only in a .bts.")
        return
    length = grid.steps * grid.dt
    start = deck.output_start + (0.0 if grid.periodic else float(grid.y[-1]) / grid.hub_speed)
    duration = deck.end - deck.output_start
    is_part = _SHORTEST_WINDOW <= duration <= length - (0.0 if grid.periodic else start) and abs(start) < 1e9
    sigma = hub_sigma(box.bts, spec, start, duration) if is_part else hub_sigma(box.bts, spec, 0.0, length)
    error = sigma / spec.sigma - 1
    if abs(error) > NOTABLE:
        key, value = ("ScaleIEC", "1") if order.is_for_turbsim else ("scaling", '"hub"')
        yield deck.place(order.input_file, key).remark(
            "note",
            "turbulence_intensity",
            found=f"a TI of {100 * sigma / spec.hub_speed:.2f} % at the hub over "
            f"{'the output' if is_part else 'the box'}: {100 * abs(error):.0f} % {'low' if error < 0 else 'high'}",
            expected=f"{100 * spec.sigma / spec.hub_speed:.2f} %",
            remedy=f"{key} {value} meets the target over a whole periodic box, so make that as long as the output.",
        )


def _hub_height(deck: Deck, box: WindBox, rotor: Rotor, order: BoxOrder | None, lines: Lines) -> Iterator[Result]:
    height = box.grid.hub_height
    exponent = box.exponent
    if exponent is None and order and order.spec and PROFILE not in order.unknown:
        exponent = order.spec.shear
    if exponent is None:
        if abs(flow.height_error(rotor.hub_height, height, 0.2)) > flow.SPEED_TOLERANCE:
            yield NotJudged(
                f"the speed at the hub. The box is made for {height:g} m and the hub is at {rotor.hub_height:g} m, "
                "but no exponent is known."
            )
        return
    error = flow.height_error(rotor.hub_height, height, exponent)
    for remark in flow.reference_height(deck.place(box.path, box.keys[2]), height, rotor, error):
        if _speed_is_for_hub(rotor, order, lines):
            found = f"{height:g} m. RefHt keeps the hub's speed, but σ and the coherence are those of {height:g} m"
            yield replace(remark, effect="note", rule="raised_hub", found=found)
        elif box.fades:
            yield remark
        else:
            yield replace(remark, remedy=f"Make the box again with HubHt and RefHt {rotor.hub_height:g}.")


def _speed_is_for_hub(rotor: Rotor, order: BoxOrder | None, lines: Lines) -> bool:
    if order is None or order.is_foreign or "RefHt" not in lines.entries:
        return False
    return math.isclose(parse_number(lines.text("RefHt"), "RefHt"), rotor.hub_height, rel_tol=0.01)
