"""How far and how fast a model pitches, and how long it takes to start and to stop."""

import math

from iecwind.core.case import Event
from iecwind.simulation.events import FEATHER, FINE, REACTION
from iecwind.simulation.openfast.model import CONTROLLER, Model

# ROSCO counts its stages from when the rotor has spun up. This allows for that, s.
SPIN_UP = 60.0
_FAST_STOPS = ("grid_loss", "emergency_stop", "pitch_runaway", "pitch_stuck")
_BY_PITCH = 2


def pitch_rate(model: Model) -> float | None:
    """ROSCO's largest pitch rate in degrees/s. With another controller the model's own PitManRat stays."""
    if not model.has(CONTROLLER, "PC_MaxRat"):
        return None
    return round(math.degrees(model.files[CONTROLLER].number("PC_MaxRat")), 3)


def pitch_range(model: Model) -> tuple[float, float]:
    """The pitch below rated wind, and the lowest that the blades can reach, in degrees. Only ROSCO tells them."""
    fine, lowest = (model.optional(CONTROLLER, key) for key in ("PC_FinePit", "PC_MinPit"))
    lowest = FINE if lowest is None else round(math.degrees(lowest), 3)
    fine = lowest if fine is None else round(math.degrees(fine), 3)
    return max(fine, lowest), lowest


def event_length(model: Model, event: Event) -> float | None:
    """The time from the event until the start-up is complete or the blades are feathered, s; None if unknown."""
    if event == "start_up":
        stages = start_up_stages(model)
        return stages + SPIN_UP if stages else None
    if event == "normal_stop":
        return _normal_stop(model)
    return _fast_stop(model) if event in _FAST_STOPS else None


def start_up_stages(model: Model) -> float:
    """The time of ROSCO's free-wheeling and of its load stages, s."""
    keys = ("SU_FW_MinDuration", "SU_LoadRampDuration", "SU_LoadHoldDuration")
    return sum(sum(model.numbers(CONTROLLER, key)) for key in keys)


def _fast_stop(model: Model) -> float | None:
    # The last blade is one that feathers in every kind of stop.
    key = f"PitManRat({model.blades[-1]})"
    rate = model.optional("ServoDyn", key)
    if f"pitmanrat{model.blades[-1]}" not in model.stated_keys("ServoDyn"):
        rate = pitch_rate(model) or rate
    if not rate:
        return None
    fine, _ = pitch_range(model)
    return REACTION + (FEATHER - fine) / abs(rate)


def _normal_stop(model: Model) -> float | None:
    """ROSCO pitches in stages that end at a time or at a pitch, and after the last of them at its largest rate."""
    rates = [math.degrees(rate) for rate in model.numbers(CONTROLLER, "SD_MaxPitchRate")]
    last_rate = pitch_rate(model)
    if not rates or not last_rate:
        return None
    by_pitch = model.optional(CONTROLLER, "SD_Method") == _BY_PITCH
    ends = model.numbers(CONTROLLER, "SD_StagePitch" if by_pitch else "SD_StageTime")
    pitch, _ = pitch_range(model)
    time = 0.0
    for rate, end in zip(rates, ends, strict=False):
        goal = math.degrees(end) if by_pitch else pitch + rate * end
        travel = max(min(goal, FEATHER) - pitch, 0.0)
        if rate > 0:
            time += travel / rate
            pitch += travel
        elif not by_pitch and pitch < FEATHER:
            time += end
    return time + (FEATHER - pitch) / last_rate
