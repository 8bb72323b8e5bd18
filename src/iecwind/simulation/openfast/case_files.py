"""The .fst of a case, with copies of the module files in which something changes."""

import os
import re
from collections.abc import Mapping
from pathlib import Path

from iecwind.core.case import Case
from iecwind.core.errors import InputError
from iecwind.formats.openfast_input import InputFile, Value, is_out_list, normal_key, path_from, put, wanted_channels
from iecwind.formats.openfast_links import Reference, files_named
from iecwind.simulation.openfast import originals
from iecwind.simulation.openfast.copies import Copies
from iecwind.simulation.openfast.keys import Changes
from iecwind.simulation.openfast.model import CONTROLLER, MAIN, MODULES, Model, module_name
from iecwind.simulation.openfast.names import STRICTEST, name_rule
from iecwind.simulation.openfast.originals import EVERY_CASE, EVERY_FST, RUNS
from iecwind.simulation.openfast.routines import routine_inputs
from iecwind.simulation.openfast.value_types import require_types

Keys = Mapping[str, Mapping[str, Value]]

_MOORDYN = 3


class CaseWriter:
    """Writes the cases of one set. All their folders are equally deep, so one moved copy of a file serves all."""

    def __init__(self, model: Model, folder: Path, copies: Copies | None = None) -> None:
        self._model = model
        self._folder = folder
        self._any_case = folder / EVERY_CASE
        self._home = model.files[MAIN].path.parent
        self._copies = copies or Copies(folder, self._home)
        self._is_usual_model = copies is None
        self._references: dict[str, list[Reference]] = {}
        self._moved: dict[tuple[str, frozenset[str]], InputFile] = {}
        self._readable: dict[tuple[str, str, str], str] = {}
        self._listing = (0, b"")
        self._always_copied = {module for module in model.files if self._looks_in_run_folder(module)}

    def for_model(self, model: Model) -> "CaseWriter":
        """The writer for cases of the same set in which some modules have another input."""
        return CaseWriter(model, self._folder, self._copies)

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
        """Refuse a key that the model lacks or a value of the wrong type, also where no chosen case would use it."""
        for module, values in keys.items():
            name = module_name(module)
            if name != "InflowWind":
                file = self._original(name)
                require_types(name, file, values)
                file.changed(values)

    def files(
        self, case: Case, changes: Changes, keys: list[Keys], inflow: bytes, *, watch: bool = False
    ) -> dict[str, bytes]:
        """Names in the set, and their bytes. The user's ``keys`` win over ``changes``; output channels add up.

        The copies that cases share are among them, as far as they are known by this case. With ``watch``, the
        set also records the originals of the .fst and of the case's module files.
        """
        changes[MAIN]["InflowFile"] = f"../../{case.inflow_file}"
        for table in keys:
            for module, values in table.items():
                self._merge(module_name(module), values, changes)
        files = {}
        # A file's copy changes a line in the file that names it, so those that are named come first.
        for module, link in reversed(MODULES.items()):
            if not changes.get(module) and module not in self._always_copied:
                continue
            if module == "InflowWind":
                source = InputFile.parse(self._folder / str(case.inflow_file), inflow).moved(self._any_case)
                require_types(module, source, changes[module])
            else:
                source = self._source(module, changes[module])
            suffix = source.path.suffix
            if not (suffix.isascii() and STRICTEST.allows(suffix)):
                suffix = ""
            files[f"{RUNS}/{case.id}/{module}{suffix}"] = source.changed(changes[module])
            put(changes[link.parent], link.key, module + suffix)
            if watch and module != "InflowWind":
                folder = EVERY_CASE if self._is_usual_model else f"{RUNS}/{case.id}"
                self._copies.watch(self._original(module).path, f"{folder}/{module}{suffix}")
        if watch:
            self._copies.watch(self._original(MAIN).path, EVERY_FST)
        files[fst_name(case)] = self._source(MAIN, changes[MAIN]).changed(changes[MAIN])
        for source_file in routine_inputs(self._model, changes.get("ServoDyn", {})):
            self._copies.beside_cases(source_file, source_file.name)
        return files | self._copied_files(case)

    def notices(self) -> list[str]:
        """What the user must know of the cases that were written."""
        if not self._copies.files:
            return []
        return [
            f"OpenFAST could not reach {len(self._copies.files)} of the model's files from the folder of a case, so "
            f"the set has copies; {originals.NAME} lists them. After a change to one of the originals, run gen again."
        ]

    def _merge(self, module: str, values: Mapping[str, Value], changes: Changes) -> None:
        merged = changes[module]
        for key, value in values.items():
            if is_out_list(key):
                merged["OutList"] = [*wanted_channels(merged.get("OutList", [])), *wanted_channels(value)]
            elif isinstance(value, str):
                put(merged, key, self._readable_value(module, normal_key(key), value))
            else:
                put(merged, key, value)

    def _readable_value(self, module: str, key: str, value: str) -> str:
        """A user's text as it is, unless it names a file in a way that the module cannot read."""
        if (module, key, value) not in self._readable:
            spelling = value
            target = Path(os.path.normpath(self._any_case.resolve() / value))
            is_cut_off = not name_rule(module, key, self._model.openfast).allows(value.replace("\\", "/"))
            if is_cut_off and files_named(target, key):
                spelling = self._name_of(module, key, target)
            self._readable[module, key, value] = spelling
        return self._readable[module, key, value]

    def _copied_files(self, case: Case) -> dict[str, bytes]:
        known = self._copies.originals
        if not known:
            return {}
        if self._listing[0] != len(known):
            self._listing = (len(known), originals.format_originals(known))
        files = {name.replace(EVERY_CASE, f"{RUNS}/{case.id}"): data for name, data in self._copies.files.items()}
        return files | {originals.NAME: self._listing[1]}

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

    def _original(self, module: str) -> InputFile:
        if module not in self._model.files:
            raise InputError(f"keys are given for {module}, which the model does not use")
        return self._model.files[module]

    def _relative_names(self, module: str) -> list[Reference]:
        if module not in self._references:
            file = self._original(module)
            found = file.references()
            if module in ("Mooring", CONTROLLER):
                # The user runs the model in the folder of its .fst, so such names start there.
                from_run = [name for name in file.references(self._home) if self._starts_at_run(module, name)]
                found = [name for name in found if not self._starts_at_run(module, name)] + from_run
            self._references[module] = [reference for reference in found if not reference.is_absolute]
        return self._references[module]

    def _starts_at_run(self, module: str, reference: Reference) -> bool:
        """MoorDyn opens the curves of its line types, and ROSCO another controller, from the folder of the run."""
        if module == CONTROLLER:
            calls_another = self._model.has(module, "Ext_Mode") and self._model.files[module].text("Ext_Mode") != "0"
            return calls_another and reference.key.startswith("dll_")
        return self._is_moordyn(module) and reference.is_in_table

    def _looks_in_run_folder(self, module: str) -> bool:
        if module not in ("Mooring", CONTROLLER):
            return False
        # Older controllers look for their tables in the folder of the run. ROSCO got Echo after it stopped doing so.
        if module == CONTROLLER and not self._model.has(module, "Echo"):
            return bool(self._original(module).references())
        return any(self._starts_at_run(module, reference) for reference in self._relative_names(module))

    def _is_moordyn(self, module: str) -> bool:
        return module == "Mooring" and self._model.files[MAIN].number("CompMooring") == _MOORDYN

    def _source(self, module: str, values: Mapping[str, Value]) -> InputFile:
        """The module's file for the folder of a case. What only the lines of ``values`` name is not copied."""
        references = self._relative_names(module)
        replaced = frozenset({reference.key for reference in references} & set(map(normal_key, values)))
        if (module, replaced) not in self._moved:
            names = {reference: self._moved_name(module, reference, replaced) for reference in references}
            self._moved[module, replaced] = self._original(module).renamed(names, self._any_case)
        return self._moved[module, replaced]

    def _moved_name(self, module: str, reference: Reference, replaced: frozenset[str]) -> str:
        if reference.key in replaced:
            # The name goes, but its length decides how the new value is padded.
            return re.sub(r'["\x00-\x1f]', "_", path_from(self._any_case, reference.target))
        return self._name_of(module, reference.key, reference.target)

    def _name_of(self, module: str, key: str, target: Path) -> str:
        """A name that the module can read, of ``target`` or else of a copy."""
        if self._is_moordyn(module):
            # MoorDyn keeps 40 bytes of a name, and ends some names at a slash.
            return self._copies.beside_cases(target, self._copies.short_name(module, target)).name
        direct = path_from(self._any_case, target)
        if name_rule(module, key, self._model.openfast).allows(direct):
            return direct
        return path_from(self._any_case, self._copies.shared(target, key))


def fst_name(case: Case) -> str:
    """Where a case's .fst is in its set."""
    return f"{RUNS}/{case.id}/{case.id}.fst"
