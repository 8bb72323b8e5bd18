"""A user's keys that name files: where those files are, and the model that they make."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from iecwind.core.errors import InputError, shown
from iecwind.formats.openfast_input import Value, normal_key, path_from
from iecwind.formats.openfast_links import files_named
from iecwind.simulation.openfast.model import MAIN, MODULES, Model, read_model

Table = Mapping[str, Mapping[str, Value]]


def with_reachable_files(model: Model, table: Table, case_folder: Path) -> dict[str, dict[str, Value]]:
    """A name that leads nowhere from a case's folder is read as in the model's own file, and spelt for the case."""
    result = {module: dict(values) for module, values in table.items()}
    for module, values in result.items():
        for key, value in values.items():
            if module not in model.files or not isinstance(value, str):
                continue
            beside_model = _target(model.files[module].path.parent, value)
            is_reachable = files_named(_target(case_folder, value), normal_key(key))
            if not is_reachable and files_named(beside_model, normal_key(key)):
                values[key] = path_from(case_folder, beside_model)
    return result


def replaced_modules(tables: Sequence[Table], case_folder: Path) -> dict[str, Path]:
    """The modules for which keys such as ``EDFile`` name another input, and that input."""
    modules = {(link.parent, normal_key(link.key)): name for name, link in MODULES.items() if name != "InflowWind"}
    replaced = {}
    for table in tables:
        for parent, values in table.items():
            for key, value in values.items():
                module = modules.get((parent, normal_key(key)))
                if module is None:
                    continue
                replaced[module] = _target(case_folder, str(value))
                if not files_named(replaced[module], ""):
                    raise InputError(f"{parent}.{key} in keys is {shown(value)}; no such file is beside the model's")
    return replaced


def with_modules(model: Model, replaced: Mapping[str, Path]) -> Model:
    """The model with other inputs for some modules."""
    return read_model(model.files[MAIN].path, replaced) if replaced else model


def _target(folder: Path, name: str) -> Path:
    # A case's folder is not there yet, so ".." cannot be left to the system.
    return Path(os.path.normpath(folder.resolve() / name.replace("\\", "/")))
