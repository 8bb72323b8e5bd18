"""What is left to the user of a solver whose turbine iecwind cannot set: its state, its events and its azimuth."""

from collections.abc import Sequence
from dataclasses import replace

from iecwind.core.case import Case
from iecwind.files.text import number_text
from iecwind.loadset.parts import Solver
from iecwind.simulation.events import YAW_RUNAWAY

_STATES = {"parked": "let the rotor idle", "locked": "lock the rotor"}
_STANDING_EVENTS = {
    "pitch_stuck": "hold blade 1 at fine pitch",
    "grid_loss": "keep the nacelle from yawing",
    "yaw_fault": "keep the nacelle from yawing",
}
_TIMED_EVENTS = {
    "grid_loss": "lose the grid at {} s",
    "low_voltage": "dip the voltage at {} s",
    "pitch_runaway": "let blade 1 run away towards fine pitch at {} s",
    "pitch_stuck": "let the pitch of blade 1 stick at {} s, and stop the turbine",
    "yaw_fault": f"drive the nacelle {YAW_RUNAWAY:g} degrees further from the wind from {{}} s",
    "start_up": "begin at rest, and start the turbine at {} s",
    "normal_stop": "begin a normal stop at {} s",
    "emergency_stop": "begin an emergency stop at {} s",
}
_NO_PITCH_FAULT = "a fixed-pitch turbine has no pitch fault"


def handed_over(case: Case, fixed_pitch: bool) -> Case:
    """The case without what belongs to OpenFAST, and with what its user must set."""
    # What follows a note's first sentence is about OpenFAST.
    note = case.note.partition(". ")[0] + "." if case.note else None
    case = replace(case, inflow_file=None, note=note)
    if fixed_pitch and case.event in ("pitch_runaway", "pitch_stuck"):
        return replace(case, left_out=_NO_PITCH_FAULT)
    return replace(case, to_set="; ".join(_steps(case, fixed_pitch)) or None)


def _steps(case: Case, fixed_pitch: bool) -> list[str]:
    steps = []
    if not case.is_operating:
        blades = "" if fixed_pitch else " and the blades feathered"
        steps.append(f"{_STATES[case.state]} with the generator off{blades}")
    if case.event_time is not None:
        steps.append(_TIMED_EVENTS[case.event].format(number_text(case.event_time)))
    elif case.has_event:
        steps.append(_STANDING_EVENTS.get(case.event, f"apply {case.event} throughout"))
    if case.azimuth is not None:
        steps.append(f"begin with blade 1 at an azimuth of {number_text(case.azimuth)} degrees")
    return steps


def handover_notices(cases: Sequence[Case], solver: Solver, place: str) -> list[str]:
    """What no user of the set may miss. ``place`` is a sentence on where the unfinished cases are."""
    notices = [
        f"{solver.title} was NOT run on iecwind's files, so the signs of yaw, direction changes and shears are "
        "unconfirmed. docs/other-solvers.md lists what to try first."
    ]
    unfinished = [case for case in cases if case.to_set]
    if unfinished:
        notices.append(
            f"In {len(unfinished):,} of {len(cases):,} cases ({_dlcs(unfinished)}) YOU must set a fault, a start, a "
            f"stop, a parked rotor or an azimuth; without that they are plain production. {place}"
        )
    left_out = [case for case in cases if case.left_out]
    if left_out:
        notices.append(f"The pitch faults of {_dlcs(left_out)} are left out: {_NO_PITCH_FAULT}.")
    if any(case.yaw for case in cases):
        notices.append("A yaw error turns the wind. Keep the nacelle at 0, and switch off any yaw control.")
    return notices


def _dlcs(cases: Sequence[Case]) -> str:
    names = ", ".join(dict.fromkeys(case.dlc for case in cases if case.dlc))
    groups = [f"DLC {names}"] if names else []
    if any(case.dlc is None for case in cases):
        groups.append("single conditions")
    return " and ".join(groups)
