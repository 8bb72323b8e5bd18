"""A user's OpenFAST model, as read from its own files. They are never written to."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from iecwind.core.errors import InputError, require_choice
from iecwind.files.text import parse_number
from iecwind.formats.openfast_input import InputFile, Value, is_out_list, normal_key, put

MAIN = "OpenFAST"
CONTROLLER = "DISCON"


class Link(NamedTuple):
    """The file that names a module's input, the key under which it does, and the switch that turns the module on."""

    parent: str
    key: str
    switch: str | None


MODULES = {
    "ElastoDyn": Link(MAIN, "EDFile", "CompElast"),
    "InflowWind": Link(MAIN, "InflowFile", None),
    "AeroDyn": Link(MAIN, "AeroFile", "CompAero"),
    "ServoDyn": Link(MAIN, "ServoFile", "CompServo"),
    "SeaState": Link(MAIN, "SeaStFile", "CompSeaSt"),
    "HydroDyn": Link(MAIN, "HydroFile", "CompHydro"),
    "SubDyn": Link(MAIN, "SubFile", "CompSub"),
    "Mooring": Link(MAIN, "MooringFile", "CompMooring"),
    CONTROLLER: Link("ServoDyn", "DLL_InFile", None),
}
_BLADED_DLL = 5


@dataclass(frozen=True)
class Model:
    """The input files of the modules that are switched on, by module. The wind is not among them.

    ``stated`` has the values that the user's keys have put into them, by module.
    """

    files: dict[str, InputFile]
    openfast: str | None
    stated: dict[str, dict[str, Value]] = field(default_factory=dict)

    @property
    def blades(self) -> range:
        """The blades' numbers."""
        return range(1, int(self.files["ElastoDyn"].number("NumBl")) + 1)

    @property
    def uses_dll(self) -> bool:
        """Whether ServoDyn calls a Bladed-style controller."""
        return _uses_dll(self.files.get("ServoDyn"))

    @property
    def has_pitch_control_off(self) -> bool:
        """Whether ServoDyn, or ROSCO behind it, leaves the blades where they are."""
        return 0 in (self.optional("ServoDyn", "PCMode"), self.optional(CONTROLLER, "PC_ControlMode"))

    @property
    def is_moored(self) -> bool:
        """Whether the turbine floats."""
        return "Mooring" in self.files

    @property
    def is_at_sea(self) -> bool:
        """Whether the turbine floats or stands in water."""
        return any(module in self.files for module in ("SeaState", "HydroDyn", "Mooring"))

    def dimensions(self) -> dict[str, float]:
        """Hub height as ElastoDyn works it out, twice the tip radius, and the overhang, in m."""
        number = self.files["ElastoDyn"].number
        shaft_height = number("TowerHt") + number("Twr2Shft")
        hub = shaft_height + number("OverHang") * math.sin(math.radians(number("ShftTilt")))
        return {"hub_height": round(hub, 3), "diameter": 2 * number("TipRad"), "overhang": abs(number("OverHang"))}

    def has(self, module: str, key: str) -> bool:
        """Whether the module is on and its file has the key."""
        return module in self.files and key in self.files[module]

    def optional(self, module: str, key: str) -> float | None:
        """A key's number; None if the model lacks the key or has something else there, such as "default"."""
        try:
            return self.files[module].number(key) if self.has(module, key) else None
        except InputError:
            return None

    def numbers(self, module: str, key: str) -> list[float]:
        """The entries of an array; none if the model lacks the key."""
        if not self.has(module, key):
            return []
        file = self.files[module]
        return [parse_number(word, f"{file.path}: {key}") for word in file.text(key).replace(",", " ").split()]

    def changed(self, tables: Sequence[Mapping[str, Mapping[str, Value]]]) -> "Model":
        """The model with the user's values, by module and key. A later table wins."""
        stated: dict[str, dict[str, Value]] = {}
        for table in tables:
            for module, values in table.items():
                for key, value in values.items():
                    put(stated.setdefault(module, {}), key, value)
        files = dict(self.files)
        for module, values in stated.items():
            present = {key: value for key, value in values.items() if self.has(module, key) and not is_out_list(key)}
            if present:
                files[module] = InputFile.parse(files[module].path, files[module].changed(present))
        return Model(files, self.openfast, stated)

    def stated_keys(self, module: str) -> set[str]:
        """The module's keys that the user has set, in lower case and without brackets."""
        return set(map(normal_key, self.stated.get(module, {})))


def module_name(text: str) -> str:
    """The module's name as it is spelt here."""
    names = {name.lower(): name for name in (MAIN, *MODULES)} | {"fst": MAIN, "rosco": CONTROLLER}
    name = names.get(text.lower(), text)
    require_choice("module", name, (MAIN, *MODULES))
    return name


def read_model(path: Path, replaced: Mapping[str, Path] | None = None) -> Model:
    """The model of a .fst of OpenFAST 3.0 to 5.0. ``replaced`` gives some modules another input."""
    replaced = replaced or {}
    main = InputFile.read(path)
    _require_wind_turbine(main)
    files = {MAIN: main}
    for module, link in MODULES.items():
        if link.switch and link.switch in main and main.number(link.switch):
            files[module] = InputFile.read(replaced.get(module) or main.file(link.key))
    if _uses_dll(files.get("ServoDyn")):
        controller_input = replaced.get(CONTROLLER) or files["ServoDyn"].file("DLL_InFile")
        if controller_input.is_file():
            files[CONTROLLER] = InputFile.read(controller_input)
    if files["ElastoDyn"].number("NumBl") not in (1, 2, 3):
        raise InputError(f"{files['ElastoDyn'].path}: NumBl must be 1, 2 or 3")
    return Model(files, _release(main))


def _require_wind_turbine(main: InputFile) -> None:
    path = main.path
    if not all(key in main for key in ("TMax", "CompElast", "EDFile", "InflowFile")):
        raise InputError(f"{path}: is not an OpenFAST .fst file: it lacks TMax, CompElast, EDFile or InflowFile")
    if main.number("CompElast") not in (1, 2):
        raise InputError(f"{path}: CompElast is {main.text('CompElast')}; iecwind needs ElastoDyn, 1 or 2")
    several_rotors = "NRotors" in main and main.number("NRotors") != 1
    # MHK is a number in some releases and a logical in others.
    under_water = "MHK" in main and not main.text("MHK").upper().lstrip(".").startswith(("0", "F"))
    if under_water:
        raise InputError(f"{path}: MHK is on, so this is a tidal or river turbine; iecwind sets up wind turbines")
    if several_rotors:
        raise InputError(f"{path}: iecwind sets up wind turbines with one rotor")
    if "CompAero" in main and not main.number("CompAero"):
        raise InputError(f"{path}: CompAero is 0, so the wind would put no load on the turbine")


def _uses_dll(servo: InputFile | None) -> bool:
    return servo is not None and any(servo.number(key) == _BLADED_DLL for key in ("PCMode", "VSContrl"))


def _release(main: InputFile) -> str | None:
    """A release that has this model's InflowWind layout, as far as the keys show it."""
    if "NRotors" in main:
        return "5.0"
    if "CompSeaSt" in main:
        return "4.0"
    inflow_file = main.file("InflowFile")
    if inflow_file.is_file() and "VelInterpCubic" in InputFile.read(inflow_file):
        return "3.5"
    if "MHK" not in main:
        return "3.0"
    return "3.4" if inflow_file.is_file() else None
