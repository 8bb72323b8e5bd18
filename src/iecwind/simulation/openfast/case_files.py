"""The .fst of a case, with copies of the module files in which something changes."""

from collections.abc import Mapping
from pathlib import Path

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.formats.openfast_input import InputFile, Value, path_from
from iecwind.simulation.openfast.keys import Changes
from iecwind.simulation.openfast.model import CONTROLLER, MAIN, MODULES, Model, module_name

RUNS = "runs"

Keys = Mapping[str, Mapping[str, Value]]


class CaseWriter:
    """Writes the cases of one set. All their folders are equally deep, so one moved copy of a file serves all."""

    def __init__(self, model: Model, folder: Path) -> None:
        self._model = model
        self._folder = folder
        self._any_case = folder / RUNS / "case"
        self._moved: dict[str, InputFile] = {}
        # Older controllers look for their tables in the folder of the run. ROSCO got Echo after it stopped doing so.
        controller = model.files.get(CONTROLLER)
        self._copies_controller = bool(controller and "Echo" not in controller and any(controller.references()))

    def controller_keys(self, library: Path | None) -> Keys:
        """What makes the model call another controller library, if one is given."""
        if library is None:
            return {}
        if not self._model.uses_dll:
            raise InputError("controller is given, but the model's ServoDyn calls no Bladed-style controller")
        if not library.is_file():
            raise InputError(f"{library}: no such file")
        return {"ServoDyn": {"DLL_FileName": self._path_to(library)}}

    def check(self, keys: Keys) -> None:
        """Refuse a key that the model lacks, also where no chosen case would use it."""
        for module, values in keys.items():
            name = module_name(module)
            if name != "InflowWind":
                self._source(name)
                self._model.files[name].changed(values)

    def files(self, case: Case, changes: Changes, keys: list[Keys], inflow: bytes) -> dict[str, bytes]:
        """Names in the set, and their bytes. The user's ``keys`` win over ``changes``."""
        changes[MAIN]["InflowFile"] = f"../../{case.inflow_file}"
        for table in keys:
            for module, values in table.items():
                changes[module_name(module)] |= values
        files = {}
        # A file's copy changes a line in the file that names it, so those that are named come first.
        for module, link in reversed(MODULES.items()):
            if not changes.get(module) and not (module == CONTROLLER and self._copies_controller):
                continue
            if module == "InflowWind":
                source = InputFile.parse(self._folder / str(case.inflow_file), inflow).moved(self._any_case)
            else:
                source = self._source(module)
            suffix = source.path.suffix if source.path.suffix.isascii() else ""
            files[f"{RUNS}/{case.id}/{module}{suffix}"] = source.changed(changes[module])
            changes[link.parent][link.key] = module + suffix
        files[fst_name(case)] = self._source(MAIN).changed(changes[MAIN])
        return files

    def _path_to(self, target: Path) -> str:
        """How a case's files name ``target``: by a relative path if it moves with the set and the model."""
        real = target.parent.resolve() / target.name
        if real.is_relative_to(self._common_folder()):
            return path_from(self._any_case, target)
        return real.as_posix()

    def _common_folder(self) -> Path:
        """The innermost folder that holds both the model and the set; the model's, if they are on two drives."""
        home = self._model.files[MAIN].path.resolve().parent
        for folder in (home, *home.parents):
            if self._folder.resolve().is_relative_to(folder):
                return folder
        return home

    def _source(self, module: str) -> InputFile:
        if module not in self._model.files:
            raise InputError(f"keys are given for {module}, which the model does not use")
        if module not in self._moved:
            self._moved[module] = self._model.files[module].moved(self._any_case)
        return self._moved[module]


def fst_name(case: Case) -> str:
    """Where a case's .fst is in its set."""
    return f"{RUNS}/{case.id}/{case.id}.fst"
