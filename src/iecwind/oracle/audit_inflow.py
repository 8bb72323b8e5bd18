"""Audit of the InflowWind input that goes with a wind file or a box."""

import os
from pathlib import Path

from .inflow import InflowInput
from .order import Basics
from .report import Log, show
from .text import is_number, to_number
from .velocity import Frame

UNIFORM = 2
FULL_FIELD = 3
_FIRST_WITH_CUBIC = (3, 5)


def audit_inflow(
    log: Log,
    name: str,
    inflow: InflowInput,
    wind_path: Path,
    basics: Basics,
    direction: float | None = None,
    openfast: tuple[int, int] | None = None,
) -> Frame | None:
    """Check the keys and return the frame they state, if they state one.

    With no `direction` any PropagationDir passes; with no `openfast` version, either layout.
    """
    values = inflow.values
    if basics.english:
        log.add(name, "units", "no InflowWind input, as InflowWind reads SI only", "one for a file in ft/s")
    if direction is None:
        direction = stated_direction(log, name, inflow)
    frame = {"RefHt_Uni": basics.hub_height, "RefLength": basics.diameter}
    _audit_file(log, name, inflow, "FileName_Uni", wind_path)
    _audit_numbers(log, name, inflow, {"WindType": UNIFORM, "PropagationDir": direction, **frame})
    _audit_interpolation(log, name, values.get("VelInterpCubic"), openfast)

    height, length, angle = (to_number(values.get(key)) for key in ("RefHt_Uni", "RefLength", "VFlowAng"))
    return None if height is None or length is None or angle is None else Frame(height, length, angle)


def audit_box_inflow(
    log: Log, name: str, inflow: InflowInput, box: Path, direction: float, openfast: tuple[int, int] | None
) -> None:
    """Check the input for a box, which need not have been made yet."""
    _audit_file(log, name, inflow, "FileName_BTS", box)
    _audit_numbers(log, name, inflow, {"WindType": FULL_FIELD, "PropagationDir": direction})
    _audit_interpolation(log, name, inflow.values.get("VelInterpCubic"), openfast)


def _audit_file(log: Log, name: str, inflow: InflowInput, key: str, wanted: Path) -> None:
    if not inflow.complete:
        log.add(name, "file", "a closing END line", "none: the file is cut off")
    if not _same_file(inflow.named(key), wanted):
        log.add(name, key, wanted.name, show(inflow.values.get(key)))


def _audit_numbers(log: Log, name: str, inflow: InflowInput, numbers: dict[str, float]) -> None:
    # The slope is in the wind itself, so InflowWind must not add it again.
    for key, expected in {**numbers, "VFlowAng": 0.0}.items():
        if not is_number(inflow.values.get(key), expected):
            log.add(name, key, show(expected), show(inflow.values.get(key)))


def _same_file(named: Path | None, wanted: Path) -> bool:
    try:
        return named is not None and (
            named == wanted or os.path.realpath(named) == os.path.realpath(wanted) or named.samefile(wanted)
        )
    except (OSError, ValueError):
        return False


def stated_direction(log: Log, name: str, inflow: InflowInput) -> float:
    direction = to_number(inflow.values.get("PropagationDir")) or 0.0
    if direction:
        log.note(f"PropagationDir turns the wind by {show(direction)} degrees; taken as intended", name)
    return direction


def _audit_interpolation(log: Log, name: str, cubic: str | None, openfast: tuple[int, int] | None) -> None:
    if openfast:
        has_key = openfast >= _FIRST_WITH_CUBIC
        if has_key != (cubic is not None):
            expected = "False" if has_key else f"no such line in OpenFAST {openfast[0]}.{openfast[1]}"
            log.add(name, "VelInterpCubic", expected, show(cubic))
            return
    if cubic is not None and cubic.strip(".").lower() not in ("f", "false"):
        log.add(name, "VelInterpCubic", "False", show(cubic))
