"""Settings of a model that would quietly change what its cases mean."""

from collections.abc import Iterator, Sequence

from iecwind.core.case import Case
from iecwind.files.text import parse_number
from iecwind.simulation.openfast.case_files import Keys
from iecwind.simulation.openfast.keys import pitch_rate
from iecwind.simulation.openfast.model import CONTROLLER, MAIN, Model

COARSEST_OUTPUT = 0.1


def missing_controller(model: Model, keys: Keys) -> list[str]:
    """A notice if the model's own controller library is not there, and ``keys`` name no other."""
    if not model.uses_dll or "dll_filename" in _stated(keys):
        return []
    library = model.files["ServoDyn"].file("DLL_FileName")
    if library.is_file():
        return []
    return [f"The controller {library} does not exist, so OpenFAST will stop; name it with --controller."]


def model_notices(model: Model, cases: Sequence[Case], keys: Keys, has_operating_table: bool) -> Iterator[str]:
    """What the user should look at before running ``cases``. A value that is set in ``keys`` was looked at."""
    if not has_operating_table and any(case.is_operating for case in cases):
        yield "Every run starts at the model's own rotor speed and pitch; --operating-table sets them by wind speed."
    if pitch_rate(model) is None and any(case.event_time is not None for case in cases):
        yield "Faults and emergency stops pitch at the model's own PitManRat: check that it is the fastest rate."
    stated = _stated(keys)
    step = _number(model, MAIN, "DT_Out")
    if step and step > COARSEST_OUTPUT and "dt_out" not in stated:
        yield f"The model writes its output every {step:g} s (DT_Out), which misses peaks and load cycles."
    longest = max((case.run_time for case in cases), default=0)
    timed = [key for key, time in _own_events(model) if time < longest and key.lower() not in stated]
    if timed:
        yield f"The model has events of its own, which will happen in EVERY case: {', '.join(timed)}."
    yield from _short_start_ups(model, cases)


def _stated(keys: Keys) -> set[str]:
    return {key.lower() for values in keys.values() for key in values}


def _number(model: Model, module: str, key: str) -> float | None:
    if not model.has(module, key) or model.files[module].text(key).lower() == "default":
        return None
    return model.files[module].number(key)


def _own_events(model: Model) -> Iterator[tuple[str, float]]:
    """The key and the time of each event that is switched on."""
    timers = [("ServoDyn", "TYawManS"), *(("ServoDyn", f"TPitManS({blade})") for blade in model.blades)]
    if model.has("ServoDyn", "GenTiStp") and model.files["ServoDyn"].flag("GenTiStp"):
        timers.append(("ServoDyn", "TimGenOf"))
    if _number(model, "ServoDyn", "HSSBrMode"):
        timers.append(("ServoDyn", "THSSBrDp"))
    if _number(model, CONTROLLER, "SU_Mode"):
        timers.append((CONTROLLER, "SU_StartTime"))
    if _number(model, CONTROLLER, "SD_Mode") and _number(model, CONTROLLER, "SD_EnableTime"):
        timers.append((CONTROLLER, "SD_Time"))
    for module, key in timers:
        time = _number(model, module, key)
        if time is not None:
            yield key, time


def _short_start_ups(model: Model, cases: Sequence[Case]) -> Iterator[str]:
    spans = [
        case.run_time - case.event_time for case in cases if case.event == "start_up" and case.event_time is not None
    ]
    if not spans:
        return
    needed = _start_up_time(model)
    if min(spans) < needed:
        yield (
            f"ROSCO's start-up takes {needed:g} s or more, and some runs end {min(spans):g} s into it. "
            "Shorten its SU_ stages, or set duration and event_delay in an override."
        )


def _start_up_time(model: Model) -> float:
    """The free-wheeling and the load stages."""
    file = model.files[CONTROLLER]
    total = 0.0
    for key in ("SU_FW_MinDuration", "SU_LoadRampDuration", "SU_LoadHoldDuration"):
        if key in file:
            words = file.text(key).replace(",", " ").split()
            total += sum(parse_number(word, f"{file.path}: {key}") for word in words)
    return total
