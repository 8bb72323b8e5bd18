"""The files that ServoDyn's built-in user routines open by fixed names, which no input states."""

from collections.abc import Mapping
from pathlib import Path

from iecwind.formats.openfast_input import Value, normal_key
from iecwind.simulation.openfast.model import MAIN, Model

_USER_ROUTINE = 3
# The keys that switch on the routine that reads each file.
ROUTINE_FILES = {"pitch.ipt": ("pcmode",), "spd_trq.dat": ("vscontrl", "genmodel")}


def routine_inputs(model: Model, values: Mapping[str, Value]) -> list[Path]:
    """Those that a case needs, given its ``values`` for ServoDyn.

    OpenFAST looks beside ServoDyn's file, and its early releases beside the .fst. A case has both in one folder.
    """
    servo = model.files.get("ServoDyn")
    if servo is None:
        return []
    stated = {normal_key(key): str(value) for key, value in values.items()}
    found = []
    for name, keys in ROUTINE_FILES.items():
        modes = [stated.get(key) or servo.text(key) for key in keys if key in servo]
        if str(_USER_ROUTINE) in modes:
            places = (servo.path.with_name(name), model.files[MAIN].path.with_name(name))
            found += [path for path in places if path.is_file()][:1]
    return found
