"""What the turbine does in a case, whichever program simulates it. Times are in s and angles in degrees."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from iecwind.core.case import Case

FEATHER = 90.0
FINE = 0.0
# The protection system acts this long after a fault.
REACTION = 0.2
YAW_RUNAWAY = 20.0
# Below rated wind, a blade with less room than the first of these runs away by the second, past its stated limit.
_LEAST_ROOM = 1.0
RUNAWAY_PAST_FINE = 5.0


class NotPossibleError(Exception):
    """The model cannot be given this event. The case is then left out, never run without it."""


class RotorState(NamedTuple):
    """The rotor's speed in rpm, and the pitch of its blades; None for the pitch that the model has."""

    speed: float
    pitch: float | None


class PitchSystem(NamedTuple):
    """Blades that are not ``fixed`` stay at ``fine`` up to the rated wind speed, and can go down to ``lowest``."""

    fixed: bool
    fine: float
    lowest: float
    rated_speed: float

    def runaway_angle(self, wind_speed: float) -> float:
        """Where a blade goes that runs away towards a higher load."""
        has_room = wind_speed > self.rated_speed or self.fine - self.lowest >= _LEAST_ROOM
        return self.lowest if has_room else self.fine - RUNAWAY_PAST_FINE


@dataclass(frozen=True)
class PitchMove:
    """From ``time`` on a blade leaves the controller and moves to ``angle``. A ``stuck`` one stays where it is."""

    time: float
    angle: float
    stuck: bool = False


@dataclass(frozen=True)
class YawMove:
    """From ``time`` on the nacelle is driven to ``angle``."""

    time: float
    angle: float


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """How a run starts, and what then happens. None leaves that part to the model.

    A fault of one blade is that of the first: ``first_blade_start`` and ``first_blade_move`` replace what holds
    for all blades. With a ``brake`` and no ``generator_off``, the generator drops out when its power is gone.
    """

    start: RotorState | None = None
    first_blade_start: float | None = None
    pitch_move: PitchMove | None = None
    first_blade_move: PitchMove | None = None
    yaw_move: YawMove | None = None
    generator_off: float | None = None
    brake: float | None = None
    voltage_dip: float | None = None
    start_up: float | None = None
    normal_stop: float | None = None


_AT_REST = RotorState(0.0, FEATHER)
_NO_PITCH_FAULT = "a fixed-pitch turbine has no pitch fault"


def scenario_of(case: Case, operating_point: RotorState | None, pitch: PitchSystem) -> Scenario:
    """The case's state and event. An operating turbine starts at ``operating_point``, if that is known."""
    if not case.is_operating:
        return _standing(case, pitch)
    if case.event_time is None:
        return Scenario(start=operating_point)
    if pitch.fixed and case.event not in ("yaw_fault", "low_voltage"):
        scenario = _fixed_pitch_event(case, case.event_time)
    elif case.event == "pitch_runaway":
        scenario = _pitch_runaway(case, case.event_time, pitch.runaway_angle(case.wind_speed))
    else:
        scenario = _EVENTS[case.event](case, case.event_time)
    return replace(scenario, start=scenario.start or operating_point)


def _standing(case: Case, pitch: PitchSystem) -> Scenario:
    """Feathered, with the generator off. A yaw fault is the case's yaw error, and a lost grid changes nothing."""
    if case.event not in ("none", "grid_loss", "yaw_fault", "pitch_stuck"):
        raise NotPossibleError(f"a parked turbine has no {case.event}")
    if pitch.fixed and case.event == "pitch_stuck":
        raise NotPossibleError(_NO_PITCH_FAULT)
    if pitch.fixed:
        return Scenario(start=RotorState(0.0, None), generator_off=0.0)
    scenario = Scenario(start=_AT_REST, pitch_move=PitchMove(0.0, FEATHER), generator_off=0.0)
    if case.event == "pitch_stuck":
        return replace(scenario, first_blade_start=FINE, first_blade_move=PitchMove(0.0, FINE))
    return scenario


def _fixed_pitch_event(case: Case, time: float) -> Scenario:
    """The brake does what feathering would."""
    match case.event:
        case "grid_loss":
            return Scenario(generator_off=time, brake=time + REACTION)
        case "emergency_stop":
            return Scenario(generator_off=time, brake=time)
        case "normal_stop":
            return Scenario(brake=time)
        case "start_up":
            raise NotPossibleError("a fixed-pitch turbine starts by releasing its brake, which ServoDyn cannot do")
    raise NotPossibleError(_NO_PITCH_FAULT)


def _grid_loss(case: Case, time: float) -> Scenario:
    return Scenario(generator_off=time, pitch_move=PitchMove(time + REACTION, FEATHER))


def _emergency_stop(case: Case, time: float) -> Scenario:
    return Scenario(generator_off=time, pitch_move=PitchMove(time, FEATHER))


def _pitch_runaway(case: Case, time: float, angle: float) -> Scenario:
    stop = _emergency_stop(case, time + REACTION)
    return replace(stop, first_blade_move=PitchMove(time, angle))


def _pitch_stuck(case: Case, time: float) -> Scenario:
    stop = _emergency_stop(case, time + REACTION)
    return replace(stop, first_blade_move=PitchMove(time, FEATHER, stuck=True))


def _yaw_fault(case: Case, time: float) -> Scenario:
    angle = case.nac_yaw + math.copysign(YAW_RUNAWAY, case.yaw)
    return Scenario(yaw_move=YawMove(time, angle))


def _low_voltage(case: Case, time: float) -> Scenario:
    return Scenario(voltage_dip=time)


def _start_up(case: Case, time: float) -> Scenario:
    return Scenario(start=_AT_REST, start_up=time)


def _normal_stop(case: Case, time: float) -> Scenario:
    return Scenario(normal_stop=time)


_EVENTS: dict[str, Callable[[Case, float], Scenario]] = {
    "grid_loss": _grid_loss,
    "emergency_stop": _emergency_stop,
    "pitch_stuck": _pitch_stuck,
    "yaw_fault": _yaw_fault,
    "low_voltage": _low_voltage,
    "start_up": _start_up,
    "normal_stop": _normal_stop,
}
