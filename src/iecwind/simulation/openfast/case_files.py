"""The .fst of a case, with copies of the module files in which something changes."""

from collections.abc import Mapping
from pathlib import Path

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.formats.openfast_input import InputFile, Value, path_from
from iecwind.simulation.events import Changes
from iecwind.simulation.openfast.model import CONTROLLER, MAIN, MODULES, Model, module_name

RUNS = "runs"

Keys = Mapping[str, Mapping[str, Value]]


class CaseWriter:
    """Writes the cases of one set. All their folders are equally deep, so one moved copy of a file serves all."""

    def __init__(self, model: Model, folder: Path) -> None:
        self._model, self._folder = model, folder
        self._any_case = folder / RUNS / "case"
        self._moved: dict[str, InputFile] = {}
        # Older controllers look for their tables in the folder of the run. ROSCO got Echo after it stopped doing so.
        controller = model.files.get(CONTROLLER)
        self._copies_controller = bool(controller and "Echo" not in controller and any(controller.references()))

    def path_to(self, target: Path) -> str:
        """How a case's files name ``target``: by a relative path if it moves with the set and the model."""
        home, real = self._model.files[MAIN].path.resolve().parent, target.parent.resolve() / target.name
        common = next(
            (folder for folder in (home, *home.parents) if self._folder.resolve().is_relative_to(folder)), home
        )
        return path_from(self._any_case, target) if real.is_relative_to(common) else real.as_posix()

    def files(self, case: Case, changes: Changes, keys: list[Keys], inflow: bytes) -> dict[str, bytes]:
        """Names in the set and their bytes, the .fst last. The user's ``keys`` win over ``changes``."""
        changes[MAIN]["InflowFile"] = f"../../{case.inflow_file}"
        for table in keys:
            for module, values in table.items():
                changes[module_name(module)] |= values
        files = {}
        # A file's copy changes a line in the file that names it, so those that are named come first.
        for module, (parent, key, _) in reversed(MODULES.items()):
            if not changes.get(module) and not (module == CONTROLLER and self._copies_controller):
                continue
            if module == "InflowWind":
                source = InputFile.parse(self._folder / str(case.inflow_file), inflow).moved(self._any_case)
            else:
                source = self._source(module)
            name = f"{module}{source.path.suffix if source.path.suffix.isascii() else ''}"
            files[f"{RUNS}/{case.id}/{name}"] = source.changed(changes[module])
            changes[parent][key] = name
        files[f"{RUNS}/{case.id}/{case.id}.fst"] = self._source(MAIN).changed(changes[MAIN])
        return files

    def check(self, keys: Keys) -> None:
        """Refuse a key that the model lacks, also where no chosen case would use it."""
        for module, values in keys.items():
            if (name := module_name(module)) != "InflowWind":
                self._source(name)
                self._model.files[name].changed(values)

    def _source(self, module: str) -> InputFile:
        if module not in self._model.files:
            raise InputError(f"keys are given for {module}, which the model does not use")
        if module not in self._moved:
            self._moved[module] = self._model.files[module].moved(self._any_case)
        return self._moved[module]
