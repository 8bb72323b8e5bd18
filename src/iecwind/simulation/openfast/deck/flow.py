"""The rules that hold for every type of wind: its reference height, its direction and its inclination."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from iecwind.simulation.openfast.deck.context import Deck, Place
from iecwind.simulation.openfast.deck.report import Remark, Result
from iecwind.simulation.openfast.deck.rotor import Rotor, is_on

# A share of the hub's speed that is beyond the rounding of heights.
SPEED_TOLERANCE = 0.005
# Degrees. A box's mean angles are this far off 0 by chance.
ANGLE_TOLERANCE = 1.0
# Degrees of yaw error: what a load case usually has, and what no operating rotor has for long.
_USUAL_ERROR, _LARGE_ERROR = 10.0, 30.0


@dataclass(frozen=True)
class Angle:
    """An angle in degrees, and where it is set. A direction is clockwise seen from above, as PropagationDir."""

    place: Place
    value: float

    def __str__(self) -> str:
        return f"{self.value:.3g} degrees by {self.place.key} in {self.place.file}"


def height_error(hub_height: float, reference_height: float, exponent: float) -> float:
    """By what share a power law's speed at the hub differs from the stated one."""
    return float((hub_height / reference_height) ** max(min(exponent, 10), -10) - 1)


def reference_height(place: Place, height: float, rotor: Rotor, error: float) -> Iterator[Remark]:
    """``error`` is the share by which the speed at the hub then differs from the stated one."""
    if abs(error) > SPEED_TOLERANCE:
        yield place.remark(
            "wrong",
            "reference_height",
            found=f"{height:g} m, so the hub's speed is {100 * error:+.1f} % from the stated one",
            expected=f"{rotor.hub_height:g} m, the hub height",
            remedy=f"Set {place.key} to {rotor.hub_height:g}, and state the speed at the hub.",
        )


def not_positive(deck: Deck, *keys: str) -> list[Remark]:
    """A finding for each of the InflowWind input's keys that is not above 0."""
    return [
        deck.inflow_key(key).remark(
            "stops", "value", found=deck.inflow.text(key), expected="a number above 0", remedy=f"Set {key} above 0."
        )
        for key in keys
        if deck.inflow.number(key) <= 0
    ]


def own_angles(deck: Deck) -> tuple[Angle, Angle]:
    """The direction and the upflow by which the InflowWind input turns the whole wind."""
    direction, upflow = (
        Angle(deck.inflow_key(key), deck.inflow.optional(key)) for key in ("PropagationDir", "VFlowAng")
    )
    return direction, upflow


def judge_angles(deck: Deck, directions: list[Angle], upflows: list[Angle], turns: bool = False) -> Iterator[Result]:
    """The angles at the start of the run, from every place that has one. ``turns`` says that the direction changes."""
    directions = [angle for angle in directions if abs(_wrapped(angle.value)) > ANGLE_TOLERANCE]
    upflows = [angle for angle in upflows if abs(angle.value) > ANGLE_TOLERANCE]
    if len(upflows) > 1:
        yield upflows[0].place.remark(
            "wrong",
            "inclination_twice",
            found=f"{' and '.join(map(str, upflows))}: {sum(angle.value for angle in upflows):.3g} degrees in all",
            expected="an inclination in one place",
            remedy=f"Set {upflows[0].place.key} in {upflows[0].place.file} to 0.",
        )
    if len(directions) > 1:
        yield directions[0].place.remark(
            "note",
            "direction_twice",
            found=" and ".join(map(str, directions)),
            expected="a direction in one place",
            remedy="InflowWind adds the two. If that is not meant, set one to 0.",
        )
    if deck.rotor:
        yield from _yaw(deck, deck.rotor, _wrapped(sum(angle.value for angle in directions)))
        yield from _yaw_spring(deck, deck.rotor)
    if turns or directions:
        yield from _outputs(deck, turns)


def _wrapped(angle: float) -> float:
    return (angle + 180) % 360 - 180


def _yaw(deck: Deck, rotor: Rotor, direction: float) -> Iterator[Remark]:
    """The wind's direction is clockwise and the nacelle's anticlockwise, so their sum is the yaw error."""
    place = deck.place(deck.model.files["ElastoDyn"].path, "NacYaw")
    error = abs(_wrapped(direction + rotor.yaw))
    found = f"{rotor.nacelle_yaw:g} degrees in a wind turned by {direction:.4g}: a yaw error of {error:.3g} degrees"
    facing = f"{_wrapped(-direction - rotor.platform_yaw) + 0.0:.4g}"
    # What the error would be if the nacelle turned the same way as the wind.
    meant = abs(_wrapped(direction + rotor.platform_yaw - rotor.nacelle_yaw))
    is_ordered = deck.case is not None and abs(deck.case.nac_yaw - rotor.nacelle_yaw) < 1e-3
    is_mirrored = meant <= ANGLE_TOLERANCE or (meant <= _USUAL_ERROR and error > 2 * _USUAL_ERROR)
    if direction and rotor.nacelle_yaw and is_mirrored and error > 2 * ANGLE_TOLERANCE and not is_ordered:
        yield place.remark(
            "wrong",
            "yaw_sign",
            found=found,
            expected=f"{facing} degrees, to face the wind",
            remedy="PropagationDir is clockwise and NacYaw anticlockwise. Change the sign of NacYaw and of YawNeut.",
        )
    elif rotor.is_feathered and 20 <= round(error, 3) <= 60:
        yield place.remark(
            "note",
            "idling_yaw",
            found=f"{found}, with feathered blades",
            expected="stable blades, which an idling rotor at 20 to 60 degrees often lacks in a storm",
            remedy="Look at the edgewise deflection. If OpenFAST finds the grid too small, a wider box may not help.",
        )
    elif not rotor.is_feathered and round(error, 3) > _LARGE_ERROR and not is_ordered:
        yield place.remark(
            "note",
            "yaw_error",
            found=found,
            expected=f"at most {_LARGE_ERROR:g} degrees of error for an operating rotor",
            remedy=f"To face the wind, set NacYaw and YawNeut to {facing}.",
        )


def _yaw_spring(deck: Deck, rotor: Rotor) -> Iterator[Remark]:
    model = deck.model
    neutral = model.optional("ServoDyn", "YawNeut")
    is_sprung = model.optional("ServoDyn", "YCMode") == 0 and model.optional("ServoDyn", "YawSpr") != 0
    if neutral is None or not is_sprung or not is_on(model.files["ElastoDyn"], "YawDOF"):
        return
    if abs(neutral - rotor.nacelle_yaw) > ANGLE_TOLERANCE:
        yield deck.place(model.files["ServoDyn"].path, "YawNeut").remark(
            "wrong",
            "yaw_neutral",
            found=f"{neutral:g} degrees, to which the yaw spring pulls the nacelle",
            expected=f"{rotor.nacelle_yaw:g} degrees, as NacYaw",
            remedy="Give YawNeut and NacYaw the same value, or switch YawDOF off.",
        )


def _outputs(deck: Deck, turns: bool) -> Iterator[Remark]:
    channels = deck.inflow.labelled.output_channels()
    shows_direction = any(re.fullmatch(r"(?i)[-_m]?Wind(\d|Hub|Disk)(VelY|AngXY)", name) for name in channels)
    if not shows_direction and (turns or channels):
        yield deck.inflow_key("OutList").remark(
            "note",
            "output_components",
            found=", ".join(channels) or "no channel",
            expected="Wind1VelX, Wind1VelY and Wind1VelZ",
            remedy="The wind is turned away from X, so its X component alone looks too low. Add the others.",
        )
