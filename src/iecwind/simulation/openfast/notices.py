"""Settings of a model that would quietly change what its cases mean."""

from collections.abc import Iterator, Sequence

from iecwind.core.case import Case
from iecwind.files.text import parse_number
from iecwind.simulation.events import pitch_rate
from iecwind.simulation.openfast.case_files import Keys
from iecwind.simulation.openfast.model import CONTROLLER, MAIN, Model

COARSEST_OUTPUT = 0.1


def model_notices(model: Model, cases: Sequence[Case], keys: Keys, has_operating_table: bool) -> Iterator[str]:
    """What the user should look at before running ``cases``. A value that is set in ``keys`` was looked at."""
    if not has_operating_table and any(case.state == "operating" for case in cases):
        yield "Every run starts at the model's own rotor speed and pitch; --operating-table sets them by wind speed."
    if pitch_rate(model) is None and any(case.event_time is not None for case in cases):
        yield "Faults and emergency stops pitch at the model's own PitManRat: check that it is the fastest rate."
    stated = {key.lower() for values in keys.values() for key in values}
    step = _number(model, MAIN, "DT_Out")
    if step and step > COARSEST_OUTPUT and "dt_out" not in stated:
        yield f"The model writes its output every {step:g} s (DT_Out), which misses peaks and load cycles."
    longest = max((case.run_time for case in cases), default=0)
    if timed := [key for key, time in _own_events(model) if time < longest and key.lower() not in stated]:
        yield f"The model has events of its own, which will happen in EVERY case: {', '.join(timed)}."
    room = min(
        (c.run_time - c.event_time for c in cases if c.event == "start_up" and c.event_time is not None),
        default=None,
    )
    if room is not None and room < (needed := _start_up_time(model)):
        yield (
            f"ROSCO's start-up takes {needed:g} s or more, and some runs end {room:g} s into it. "
            "Shorten its SU_ stages, or set duration and event_delay in an override."
        )


def _number(model: Model, module: str, key: str) -> float | None:
    if not model.has(module, key) or model.files[module].text(key).lower() == "default":
        return None
    return model.files[module].number(key)


def _own_events(model: Model) -> Iterator[tuple[str, float]]:
    """The key and the time of each event that is switched on."""
    servo = {"TYawManS": True, **{f"TPitManS({blade})": True for blade in model.blades}}
    servo["TimGenOf"] = model.has("ServoDyn", "GenTiStp") and model.files["ServoDyn"].flag("GenTiStp")
    servo["THSSBrDp"] = bool(_number(model, "ServoDyn", "HSSBrMode"))
    controller = {
        "SU_StartTime": bool(_number(model, CONTROLLER, "SU_Mode")),
        "SD_Time": bool(_number(model, CONTROLLER, "SD_Mode") and _number(model, CONTROLLER, "SD_EnableTime")),
    }
    for module, switches in (("ServoDyn", servo), (CONTROLLER, controller)):
        for key, on in switches.items():
            if on and (time := _number(model, module, key)) is not None:
                yield key, time


def _start_up_time(model: Model) -> float:
    """The free-wheeling and the load stages."""
    file, keys = model.files[CONTROLLER], ("SU_FW_MinDuration", "SU_LoadRampDuration", "SU_LoadHoldDuration")
    words = [(key, word) for key in keys if key in file for word in file.text(key).replace(",", " ").split()]
    return sum(parse_number(word, f"{file.path}: {key}") for key, word in words)
