"""What a user should know of how the events of a set were set up."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from iecwind.core.case import Case
from iecwind.formats.openfast_input import normal_key
from iecwind.simulation.events import FEATHER, Scenario
from iecwind.simulation.openfast.abilities import event_length, pitch_range, pitch_rate, start_up_stages
from iecwind.simulation.openfast.model import CONTROLLER, Model

# The pitch drives of large turbines reach about 10 degrees/s.
FASTEST_LIKELY_PITCH = 15.0
# A blade that is slower than this moves by a few degrees in a run, degrees/s.
_CREEPING = 0.01
# Models switch a timer off with a time such as 9999.9 s.
_NEVER = 9000.0
_TIMERS = {
    "ServoDyn": ("TimGenOf", "TPitManS1", "TPitManS2", "TPitManS3", "THSSBrDp", "TYawManS"),
    CONTROLLER: ("SU_StartTime", "SD_Time"),
}


class PlannedRun(NamedTuple):
    """A case, what happens in it, and the model with the user's keys for it."""

    case: Case
    scenario: Scenario
    model: Model


def event_notices(runs: Sequence[PlannedRun]) -> list[str]:
    """Notices of pitch rates and angles that were assumed, and of runs that end before their event is complete."""
    timed = [run for run in runs if run.case.event_time is not None]
    notices = [
        *_pitch_rates(timed),
        *_runaways(timed),
        *_undone_faults(runs),
        *_fixed_timers(timed),
        *_late_timers(timed),
        *_short_start_ups(timed),
        *_short_stops(timed),
    ]
    return list(dict.fromkeys(notices))


def fixed_pitch_notices(runs: Sequence[PlannedRun]) -> list[str]:
    """Notices of what moves the blades of a turbine that is taken to have a fixed pitch."""
    notices = []
    for _, scenario, model in runs:
        if model.has(CONTROLLER, "PC_ControlMode") and not model.has_pitch_control_off:
            notices.append(
                "fixed_pitch is set, but ROSCO's pitch control is on and will move the blades. "
                "Switch it off with ServoDyn.PCMode = 0 in keys."
            )
        own = model.files["ElastoDyn"].number("BlPitch(1)")
        pitch = scenario.start.pitch if scenario.start else None
        if pitch is not None and abs(pitch - own) > 0.01 and "blpitch1" not in model.stated_keys("ElastoDyn"):
            notices.append(
                f"The blades are fixed at {own:g} degrees, but the operating table has another pitch, which the "
                f"operating cases get. Write {own:g} in its pitch column."
            )
    return list(dict.fromkeys(notices))


def _pitch_rates(runs: Sequence[PlannedRun]) -> Iterator[str]:
    for run in runs:
        if not run.scenario.pitch_move or "pitmanrat1" in run.model.stated_keys("ServoDyn"):
            continue
        rate = pitch_rate(run.model)
        if rate is None:
            yield "Faults and emergency stops pitch at the model's own PitManRat: check that it is the fastest rate."
        elif rate > FASTEST_LIKELY_PITCH:
            yield (
                f"Faults and emergency stops pitch at ROSCO's PC_MaxRat, {rate:.4g} degrees/s, which few pitch drives "
                "reach. Set the true rate in keys, as DISCON.PC_MaxRat in rad/s."
            )


def _runaways(runs: Sequence[PlannedRun]) -> Iterator[str]:
    for run in runs:
        move = run.scenario.first_blade_move
        if move is None or "blpitchf1" in run.model.stated_keys("ServoDyn"):
            continue
        _, lowest = pitch_range(run.model)
        if move.angle < lowest:
            yield (
                f"DLC {run.case.dlc}: up to rated wind the blades are at their lowest pitch, {lowest:g} degrees, so "
                f'the runaway is taken to {move.angle:g}. Set your end stop as ServoDyn."BlPitchF(1)" in its keys.'
            )


def _undone_faults(runs: Sequence[PlannedRun]) -> Iterator[str]:
    """Keys that are meant for the stops of a whole set also reach the blade that should fail."""
    for case, scenario, model in runs:
        move = scenario.first_blade_move
        if move is None:
            continue
        key, limit = ("PitManRat(1)", _CREEPING) if move.stuck else ("BlPitchF(1)", FEATHER / 2)
        value = model.optional("ServoDyn", key) or 0.0
        if normal_key(key) in model.stated_keys("ServoDyn") and abs(value) > limit:
            yield (
                f"DLC {case.dlc}: keys set {key} to {value:g}, so blade 1 feathers and its {case.event} DOES NOT "
                "HAPPEN. Move that key to the overrides of the DLCs that need it."
            )


def _fixed_timers(runs: Sequence[PlannedRun]) -> Iterator[str]:
    """A time in the user's keys counts from 0, so it does not move with a sweep of the event."""
    first_times: dict[tuple[str | None, str], float | None] = {}
    for case, _, model in runs:
        if first_times.setdefault((case.dlc, case.code), case.event_time) == case.event_time:
            continue
        stated = [key for module, keys in _TIMERS.items() for key in keys if key.lower() in model.stated_keys(module)]
        if stated:
            yield (
                f"DLC {case.dlc} sweeps the time of its event, but keys hold {', '.join(stated)} at one time in all "
                "its cases. State event_delay in its override to keep your own sequence whole."
            )


def _late_timers(runs: Sequence[PlannedRun]) -> Iterator[str]:
    """A lean run ends by the case's own event, and knows nothing of the user's sequence."""
    late: dict[tuple[str | None, str, float], float] = {}
    for case, _, model in runs:
        for module, keys in _TIMERS.items():
            for key in keys:
                time = model.optional(module, key) if key.lower() in model.stated_keys(module) else None
                if time is not None and case.run_time <= time < _NEVER:
                    late.setdefault((case.dlc, key, time), case.run_time)
    for (dlc, key, time), run_time in late.items():
        yield (
            f"DLC {dlc}: keys set {key} to {time:g} s, but a run ends at {run_time:g} s, so that never happens in it. "
            "Set a longer duration in an override."
        )


def _short_start_ups(runs: Sequence[PlannedRun]) -> Iterator[str]:
    start_ups = [run for run in runs if run.scenario.start_up is not None]
    short = [run for run in start_ups if _time_left(run) < start_up_stages(run.model)]
    if short:
        shortest = min(short, key=_time_left)
        yield (
            f"ROSCO's start-up takes {start_up_stages(shortest.model):g} s or more, and {len(short)} of the "
            f"{len(start_ups)} runs with one end as little as {_time_left(shortest):g} s into it ({_dlcs(short)}). "
            "Shorten its SU_ stages, or set duration in an override."
        )


def _short_stops(runs: Sequence[PlannedRun]) -> Iterator[str]:
    stops = [run for run in runs if run.scenario.pitch_move or run.scenario.normal_stop is not None]
    short = [run for run in stops if _time_left(run) < _length(run)]
    if short:
        worst = max(short, key=lambda run: _length(run) - _time_left(run))
        yield (
            f"The model takes up to {_length(worst):.0f} s to stop, and a run ends {_time_left(worst):g} s into it "
            f"({_dlcs(short)}). Set a longer duration in an override."
        )


def _length(run: PlannedRun) -> float:
    return event_length(run.model, run.case.event) or 0.0


def _time_left(run: PlannedRun) -> float:
    return run.case.run_time - (run.case.event_time or 0.0)


def _dlcs(runs: Iterable[PlannedRun]) -> str:
    return "DLC " + ", ".join(dict.fromkeys(str(run.case.dlc) for run in runs))
