"""The values that put a model into a case's state and make its event happen."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping

from iecwind.core.case import Case
from iecwind.formats.openfast_input import Value
from iecwind.simulation.openfast.model import CONTROLLER, MAIN, Model

Changes = defaultdict[str, dict[str, Value]]

FEATHER = 90.0
FINE = 0.0
# The protection system acts this long after a fault, s.
REACTION = 0.2
YAW_RUNAWAY = 20.0
# ServoDyn has no rate of 0; at this one a blade moves 0.001 degrees in 1,000 s.
_FROZEN = 1e-6
# AeroDyn's keys changed in OpenFAST 4.0.
_NO_INDUCTION = {"Wake_Mod": 0, "WakeMod": 0}
_STEADY_AEROFOILS = {"UA_Mod": 0, "AFAeroMod": 1}


class NotPossibleError(Exception):
    """The model cannot be given this event. The case is then left out, never run without it."""


def case_changes(model: Model, case: Case, operating_point: tuple[float, float] | None) -> Changes:
    """Values by module and key. ``operating_point`` is the starting rotor speed in rpm and pitch in degrees."""
    changes: Changes = defaultdict(dict)
    changes[MAIN] |= {"TMax": case.run_time, "CompInflow": 1}
    if model.has(MAIN, "Linearize"):
        changes[MAIN]["Linearize"] = False
    if model.files[MAIN].number("TStart") > case.analysis_start:
        changes[MAIN]["TStart"] = case.analysis_start
    changes["ElastoDyn"]["NacYaw"] = case.nac_yaw
    if "ServoDyn" in model.files:
        changes["ServoDyn"]["YawNeut"] = case.yaw_neut
        # A yaw controller would take the ordered error away.
        if case.yaw or case.state != "operating":
            changes["ServoDyn"]["YCMode"] = 0
    if case.state != "operating":
        _stand_still(model, case, changes)
        return changes
    if case.model == "ECD":
        # At the large yaw error that it ends with, the unsteady aerofoil model gives spikes of load.
        _set_aerodynamics(model, changes, _STEADY_AEROFOILS)
    if operating_point:
        _start_at(model, changes, *operating_point)
    if case.event != "none":
        if case.event not in _EVENTS:
            raise NotPossibleError("ServoDyn has no model of a voltage dip")
        if "ServoDyn" not in model.files:
            raise NotPossibleError("the model has no ServoDyn")
        _EVENTS[case.event](model, changes, case.event_time or 0.0)
    if case.event == "yaw_fault":
        changes["ServoDyn"]["NacYawF"] = case.nac_yaw + math.copysign(YAW_RUNAWAY, case.yaw)
    return changes


def pitch_rate(model: Model) -> float | None:
    """ROSCO's largest pitch rate in degrees/s. With another controller the model's own PitManRat stays."""
    return (
        round(math.degrees(model.files[CONTROLLER].number("PC_MaxRat")), 3)
        if model.has(CONTROLLER, "PC_MaxRat")
        else None
    )


def _start_at(model: Model, changes: Changes, rotor_speed: float, pitch: float) -> None:
    changes["ElastoDyn"] |= {"RotSpeed": rotor_speed, **{f"BlPitch({blade})": pitch for blade in model.blades}}


def _pitch(model: Model, changes: Changes, time: float, angle: float, blades: range | None = None) -> None:
    for blade in model.blades if blades is None else blades:
        changes["ServoDyn"] |= {f"TPitManS({blade})": round(time, 9), f"BlPitchF({blade})": angle}
        if rate := pitch_rate(model):
            changes["ServoDyn"][f"PitManRat({blade})"] = rate


def _generator_off(changes: Changes, time: float) -> None:
    # TimGenOf does nothing unless GenTiStp is true.
    changes["ServoDyn"] |= {"GenTiStp": True, "TimGenOf": round(time, 9)}


def _stand_still(model: Model, case: Case, changes: Changes) -> None:
    """Feathered, with the generator off. A yaw fault is the case's yaw error, and a lost grid changes nothing."""
    if case.event not in ("none", "grid_loss", "yaw_fault", "pitch_stuck"):
        raise NotPossibleError(f"a parked turbine has no {case.event}")
    _start_at(model, changes, 0.0, FEATHER)
    changes["ElastoDyn"]["GenDOF"] = case.state == "parked"
    if "ServoDyn" in model.files:
        _pitch(model, changes, 0.0, FEATHER)
        _generator_off(changes, 0.0)
    if case.event == "pitch_stuck":
        changes["ElastoDyn"]["BlPitch(1)"] = FINE
        if "ServoDyn" in model.files:
            changes["ServoDyn"]["BlPitchF(1)"] = FINE
    # Neither model holds for a rotor at rest.
    _set_aerodynamics(model, changes, _NO_INDUCTION | _STEADY_AEROFOILS)


def _set_aerodynamics(model: Model, changes: Changes, values: Mapping[str, Value]) -> None:
    changes["AeroDyn"] |= {key: value for key, value in values.items() if model.has("AeroDyn", key)}


def _grid_loss(model: Model, changes: Changes, time: float) -> None:
    _generator_off(changes, time)
    _pitch(model, changes, time + REACTION, FEATHER)


def _emergency_stop(model: Model, changes: Changes, time: float) -> None:
    _generator_off(changes, time)
    _pitch(model, changes, time, FEATHER)


def _pitch_runaway(model: Model, changes: Changes, time: float) -> None:
    _emergency_stop(model, changes, time + REACTION)
    _pitch(model, changes, time, FINE, range(1, 2))


def _pitch_stuck(model: Model, changes: Changes, time: float) -> None:
    _emergency_stop(model, changes, time + REACTION)
    _pitch(model, changes, time, FEATHER, range(1, 2))
    changes["ServoDyn"]["PitManRat(1)"] = _FROZEN


def _yaw_fault(model: Model, changes: Changes, time: float) -> None:
    if not model.files["ElastoDyn"].flag("YawDOF"):
        raise NotPossibleError("the nacelle cannot move, since YawDOF is off")
    changes["ServoDyn"]["TYawManS"] = time


def _start_up(model: Model, changes: Changes, time: float) -> None:
    if not model.has(CONTROLLER, "SU_StartTime"):
        raise NotPossibleError("a start-up needs ROSCO 2.10 or newer as the controller")
    _start_at(model, changes, 0.0, FEATHER)
    changes[CONTROLLER] |= {"SU_Mode": 1, "SU_StartTime": time}


def _normal_stop(model: Model, changes: Changes, time: float) -> None:
    if not model.has(CONTROLLER, "SD_EnableTime"):
        raise NotPossibleError("a normal stop needs ROSCO 2.10 or newer as the controller")
    changes[CONTROLLER] |= {"SD_Mode": 1, "SD_EnableTime": 1, "SD_Time": time}
    if model.files[CONTROLLER].number("SD_TimeActivate") > time:
        changes[CONTROLLER]["SD_TimeActivate"] = time


_EVENTS: dict[str, Callable[[Model, Changes, float], None]] = {
    "grid_loss": _grid_loss,
    "emergency_stop": _emergency_stop,
    "pitch_runaway": _pitch_runaway,
    "pitch_stuck": _pitch_stuck,
    "yaw_fault": _yaw_fault,
    "start_up": _start_up,
    "normal_stop": _normal_stop,
}
