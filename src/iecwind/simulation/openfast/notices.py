"""Settings of a model that would quietly change what its cases mean."""

from collections.abc import Iterator, Mapping, Sequence

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.formats.openfast_input import InputFile
from iecwind.simulation.openfast.model import CONTROLLER, MAIN, Model

COARSEST_OUTPUT = 0.1

Keys = Mapping[str, Mapping[str, object]]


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
    stated = _stated(keys)
    step = model.optional(MAIN, "DT_Out")
    if step and step > COARSEST_OUTPUT and "dt_out" not in stated:
        yield f"The model writes its output every {step:g} s (DT_Out), which misses peaks and load cycles."
    longest = max((case.run_time for case in cases), default=0)
    timed = [key for key, time in _own_events(model) if time < longest and key.lower() not in stated]
    if timed:
        yield f"The model has events of its own, which will happen in EVERY case: {', '.join(timed)}."
    yield from _waves(model, stated)
    yield from _dropped_inflow(model, stated)
    yield from _doubtful_layout(model)


def _stated(keys: Keys) -> set[str]:
    return {key.lower() for values in keys.values() for key in values}


def _own_events(model: Model) -> Iterator[tuple[str, float]]:
    """The key and the time of each event that is switched on."""
    timers = [("ServoDyn", "TYawManS"), *(("ServoDyn", f"TPitManS({blade})") for blade in model.blades)]
    if model.has("ServoDyn", "GenTiStp") and model.files["ServoDyn"].flag("GenTiStp"):
        timers.append(("ServoDyn", "TimGenOf"))
    if model.optional("ServoDyn", "HSSBrMode"):
        timers.append(("ServoDyn", "THSSBrDp"))
    if model.optional(CONTROLLER, "SU_Mode"):
        timers.append((CONTROLLER, "SU_StartTime"))
    if model.optional(CONTROLLER, "SD_Mode") and model.optional(CONTROLLER, "SD_EnableTime"):
        timers.append((CONTROLLER, "SD_Time"))
    for module, key in timers:
        time = model.optional(module, key)
        if time is not None:
            yield key, time


def _waves(model: Model, stated: set[str]) -> Iterator[str]:
    """The sea is SeaState's since OpenFAST 4.0, and HydroDyn's before."""
    module = "SeaState" if model.has("SeaState", "WaveMod") else "HydroDyn"
    if not model.has(module, "WaveMod") or model.optional(module, "WaveMod") == 0:
        return
    height = model.optional(module, "WaveHs")
    own_height = f" (Hs {height:g} m)" if height and "wavehs" not in stated else ""
    yield (
        f"The model has waves, and iecwind sets no sea state. Unless keys change it, EVERY case has the model's own "
        f"sea{own_height} and the same wave seed, the storms too."
    )


def _dropped_inflow(model: Model, stated: set[str]) -> Iterator[str]:
    """The set's InflowWind inputs replace the model's, which may hold more than a wind."""
    try:
        own = Model({"InflowWind": InputFile.read(model.files[MAIN].file("InflowFile"))}, model.openfast)
    except InputError:
        return
    remedies = {
        "SensorType": "so there is no lidar; its keys can be set in keys, under InflowWind",
        "VFlowAng": "in favour of --slope",
        "PropagationDir": "in favour of --direction",
    }
    for key, remedy in remedies.items():
        value = own.optional("InflowWind", key)
        if value and key.lower() not in stated:
            yield f"The model's InflowWind input has {key} {value:g}, which the cases drop, {remedy}."


def _doubtful_layout(model: Model) -> Iterator[str]:
    if model.has(MAIN, "OutFileFmt") and not model.has(MAIN, "CalcSteady"):
        yield (
            "The model has the layout of FAST 8 or an early OpenFAST, since its .fst lacks CalcSteady. The InflowWind "
            "inputs are written for OpenFAST 3.0 or newer, so no program will run these cases until you update it."
        )
    if model.optional("ServoDyn", "PCMode") == 0:
        neutral = model.optional("ServoDyn", "PitNeut(1)")
        pitch = model.optional("ElastoDyn", "BlPitch(1)")
        if neutral is not None and neutral != pitch:
            yield f"With PCMode 0 OpenFAST holds the blades at PitNeut, {neutral:g} degrees, which is not the BlPitch."
