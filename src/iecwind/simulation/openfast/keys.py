"""The values of OpenFAST's and ROSCO's keys that make a model act out a case."""

from collections import defaultdict
from collections.abc import Mapping

from iecwind.core.case import Case
from iecwind.formats.openfast_input import Value
from iecwind.simulation.events import NotPossibleError, PitchMove, Scenario, YawMove
from iecwind.simulation.openfast.abilities import pitch_rate
from iecwind.simulation.openfast.model import CONTROLLER, MAIN, Model

# Values by module and key.
Changes = defaultdict[str, dict[str, Value]]

# ServoDyn refuses a rate of 0, and in single precision one under 0.00035 degrees/s. This is 0.24 degrees in 600 s.
_FROZEN = 0.0004
# The values of HSSBrMode in which THSSBrDp applies the brake.
_TIMED_BRAKES = (1, 3)
_COMPRESSED_BINARY = 2
# AeroDyn's keys changed in OpenFAST 4.0.
_NO_INDUCTION = {"Wake_Mod": 0, "WakeMod": 0}
_STEADY_AEROFOILS = {"UA_Mod": 0, "AFAeroMod": 1}


def case_changes(model: Model, case: Case, scenario: Scenario) -> Changes:
    """Every value that a case sets. Raises NotPossibleError if the model cannot act out the scenario."""
    if scenario.voltage_dip is not None:
        raise NotPossibleError("ServoDyn has no model of a voltage dip")
    if case.is_operating and case.has_event and "ServoDyn" not in model.files:
        raise NotPossibleError("the model has no ServoDyn")
    changes: Changes = defaultdict(dict)
    changes[MAIN] = _main_file(model, case)
    changes["ElastoDyn"] = _structure(model, case, scenario)
    changes["AeroDyn"] = _aerodynamics(model, case)
    if "ServoDyn" in model.files:
        changes["ServoDyn"] = _control(model, case, scenario) | _neutral_pitch(model, changes["ElastoDyn"])
    if scenario.start_up is not None:
        changes[CONTROLLER] |= _start_up(model, scenario.start_up)
    if scenario.normal_stop is not None:
        changes[CONTROLLER] |= _normal_stop(model, scenario.normal_stop)
    return changes


def lean_keys(model: Model) -> Changes:
    """What makes a run write one binary output, and no echo, summary or debug file."""
    wanted: list[tuple[str, str, Value]] = [
        (MAIN, "OutFileFmt", _COMPRESSED_BINARY),
        (MAIN, "Echo", False),
        (MAIN, "SumPrint", False),
        ("ElastoDyn", "SumPrint", False),
        (CONTROLLER, "LoggingLevel", 0),
    ]
    changes: Changes = defaultdict(dict)
    for module, key, value in wanted:
        if model.has(module, key):
            changes[module][key] = value
    return changes


def _main_file(model: Model, case: Case) -> dict[str, Value]:
    values: dict[str, Value] = {"TMax": case.run_time, "CompInflow": 1}
    if model.has(MAIN, "Linearize"):
        values["Linearize"] = False
    if model.files[MAIN].number("TStart") > case.analysis_start:
        values["TStart"] = case.analysis_start
    return values


def _structure(model: Model, case: Case, scenario: Scenario) -> dict[str, Value]:
    values: dict[str, Value] = {"NacYaw": case.nac_yaw}
    if scenario.start:
        values["RotSpeed"] = scenario.start.speed
    if scenario.start and scenario.start.pitch is not None:
        for blade in model.blades:
            values[f"BlPitch({blade})"] = scenario.start.pitch
    if scenario.first_blade_start is not None:
        values["BlPitch(1)"] = scenario.first_blade_start
    if case.azimuth is not None:
        values["Azimuth"] = case.azimuth
    if not case.is_operating:
        values["GenDOF"] = case.state == "parked"
    return values


def _aerodynamics(model: Model, case: Case) -> dict[str, Value]:
    wanted: Mapping[str, Value] = {}
    if not case.is_operating:
        # Neither model holds for a rotor at rest.
        wanted = _NO_INDUCTION | _STEADY_AEROFOILS
    elif case.model == "ECD":
        # At the large yaw error that it ends with, the unsteady aerofoil model gives spikes of load.
        wanted = _STEADY_AEROFOILS
    return {key: value for key, value in wanted.items() if model.has("AeroDyn", key)}


def _control(model: Model, case: Case, scenario: Scenario) -> dict[str, Value]:
    values: dict[str, Value] = {"YawNeut": case.yaw_neut}
    # Yaw control is switched off, because it would remove the yaw error that was asked for.
    if case.yaw or not case.is_operating:
        values["YCMode"] = 0
    if scenario.generator_off is not None:
        # TimGenOf does nothing unless GenTiStp is true.
        values |= {"GenTiStp": True, "TimGenOf": round(scenario.generator_off, 9)}
    if scenario.brake is not None:
        values |= _brake(model, scenario.brake)
        values.setdefault("GenTiStp", False)
    if scenario.pitch_move:
        for blade in model.blades:
            values |= _pitch_move(model, blade, scenario.pitch_move)
    if scenario.first_blade_move:
        values |= _pitch_move(model, 1, scenario.first_blade_move)
    if scenario.yaw_move:
        values |= _yaw_move(model, scenario.yaw_move)
    return values


def _neutral_pitch(model: Model, structure: Mapping[str, Value]) -> dict[str, Value]:
    """While pitch control is off, OpenFAST 5.0 commands PitNeut, so that must be the pitch that the run starts with."""
    is_off_at_first = model.optional("ServoDyn", "PCMode") == 0 or (model.optional("ServoDyn", "TPCOn") or 0) > 0
    if not is_off_at_first or not model.has("ServoDyn", "PitNeut(1)"):
        return {}
    values: dict[str, Value] = {}
    for blade in model.blades:
        key = f"BlPitch({blade})"
        if f"blpitch{blade}" in model.stated_keys("ElastoDyn"):
            values[f"PitNeut({blade})"] = model.files["ElastoDyn"].number(key)
        elif key in structure:
            values[f"PitNeut({blade})"] = structure[key]
    return values


def _brake(model: Model, time: float) -> dict[str, Value]:
    if model.optional("ServoDyn", "HSSBrMode") not in _TIMED_BRAKES:
        raise NotPossibleError("a fixed-pitch turbine stops by its brake, and the model has none with HSSBrMode 1 or 3")
    return {"THSSBrDp": round(time, 9)}


def _pitch_move(model: Model, blade: int, move: PitchMove) -> dict[str, Value]:
    values: dict[str, Value] = {f"TPitManS({blade})": round(move.time, 9), f"BlPitchF({blade})": move.angle}
    rate = _FROZEN if move.stuck else pitch_rate(model)
    if rate:
        values[f"PitManRat({blade})"] = rate
    return values


def _yaw_move(model: Model, move: YawMove) -> dict[str, Value]:
    if not model.files["ElastoDyn"].flag("YawDOF"):
        raise NotPossibleError("the nacelle cannot move, since YawDOF is off")
    return {"TYawManS": move.time, "NacYawF": move.angle}


def _start_up(model: Model, time: float) -> dict[str, Value]:
    if not model.has(CONTROLLER, "SU_StartTime"):
        raise NotPossibleError("a start-up needs ROSCO 2.10 or newer as the controller")
    return {"SU_Mode": 1, "SU_StartTime": time}


def _normal_stop(model: Model, time: float) -> dict[str, Value]:
    if not model.has(CONTROLLER, "SD_EnableTime"):
        raise NotPossibleError("a normal stop needs ROSCO 2.10 or newer as the controller")
    values: dict[str, Value] = {"SD_Mode": 1, "SD_EnableTime": 1, "SD_Time": time}
    if model.files[CONTROLLER].number("SD_TimeActivate") > time:
        values["SD_TimeActivate"] = time
    return values
