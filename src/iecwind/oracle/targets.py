"""What HAWC2 and Bladed must both be told of a case: its wind's numbers, and what their user has to set."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from . import standard
from .audit_times import has_timed_event
from .codes import CodeError, is_series, read_code
from .manifest import Case, Manifest
from .report import Log, show
from .standard import Condition
from .text import is_close, is_number, to_number

# Words that the instruction for each state and event must have.
_STATE_WORDS = {"parked": "idle", "locked": "lock the rotor"}
_EVENT_WORDS = {
    "grid_loss": "lose the grid",
    "low_voltage": "dip the voltage",
    "pitch_runaway": "run away",
    "pitch_stuck": "stick",
    "yaw_fault": "drive the nacelle",
    "start_up": "start the turbine",
    "normal_stop": "normal stop",
    "emergency_stop": "emergency stop",
}
_STANDSTILL_WORDS = {"pitch_stuck": "hold blade 1", "grid_loss": "from yawing", "yaw_fault": "from yawing"}


@dataclass(frozen=True)
class Amplitudes:
    """The size of a transient, with its sign: Vg or the coherent gust, θ, and the S of an EWS."""

    speed: float = 0.0
    turn: float = 0.0
    shear: float = 0.0


def amplitudes(condition: Condition) -> Amplitudes:
    turbine, speed, sigma = condition.turbine, condition.hub_speed, condition.sigma
    match condition.model:
        case "EOG":
            return Amplitudes(speed=standard.eog_gust(turbine, speed, sigma, condition.recurrence))
        case "EDC":
            return Amplitudes(turn=condition.sign * standard.edc_angle(turbine, speed, sigma, condition.recurrence))
        case "ECD":
            return Amplitudes(speed=standard.COHERENT_GUST, turn=condition.sign * standard.ecd_angle(speed))
        case "ECG":
            return Amplitudes(speed=standard.COHERENT_GUST)
        case "EWS":
            return Amplitudes(shear=condition.sign * standard.ews_amplitude(turbine, sigma))
    return Amplitudes()


def run_cases(manifest: Manifest) -> Iterator[tuple[Case, Condition | None]]:
    """The cases that are run, each with its condition, or None for a series. A bad code is reported with its wind."""
    for case in manifest.cases:
        if case.get("left_out") is not None:
            continue
        try:
            yield case, read_code(case.code, manifest.order) if manifest.order and not is_series(case.code) else None
        except CodeError:
            continue


def number_of(case: Case, key: str) -> float:
    """A value that another part of the audit has held against the inputs."""
    return to_number(case.get(key)) or 0.0


def intensity_of(case: Case, condition: Condition) -> float:
    return number_of(case, "sigma") / condition.hub_speed if condition.turbulent else 0.0


def needs_setting(case: Case) -> bool:
    return case.get("state") != "operating" or case.get("event") != "none" or case.get("azimuth") is not None


def audit_common(log: Log, manifest: Manifest) -> None:
    """These solvers turn the wind and not the nacelle, read none of OpenFAST's files, and leave events to the user."""
    if not is_number(manifest.direction, 0.0):
        log.add(manifest.path.name, "direction", f"0 for {manifest.target}", show(manifest.direction))
    if manifest.basics.english:
        log.add(manifest.path.name, "units", f"si for {manifest.target}", "english")
    for case in manifest.cases:
        for key in ("inflow_file", "fst_file"):
            if case.get(key) is not None:
                case.differs(log, key, None)
    for case, _ in run_cases(manifest):
        if to_number(case.get("yaw")) is None:
            case.differs(log, "yaw", "a number")
        _audit_instruction(log, case)


def _audit_instruction(log: Log, case: Case) -> None:
    text = case.get("to_set")
    if not (needs_setting(case) and isinstance(text, str)):
        if needs_setting(case) or text is not None:
            case.differs(log, "to_set", "what the user must set" if needs_setting(case) else None)
        return
    state, event = str(case.get("state")), str(case.get("event"))
    wanted = [_STATE_WORDS.get(state, "")]
    if event != "none":
        wanted.append(_EVENT_WORDS.get(event, "") if state == "operating" else _STANDSTILL_WORDS.get(event, event))
    for words in wanted:
        if words not in text:
            case.differs(log, "to_set", f'the words "{words}"')
    for key, pattern, applies in (
        ("event_time", r"(?:at|from) (\S+) s\b", has_timed_event(case)),
        ("azimuth", r"azimuth of (\S+) degrees", case.get("azimuth") is not None),
    ):
        stated = re.search(pattern, text)
        if applies and not (stated and is_close(stated[1], number_of(case, key))):
            case.differs(log, "to_set", f"the {key}, {show(case.get(key))}")
