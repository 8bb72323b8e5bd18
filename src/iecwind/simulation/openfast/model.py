"""A user's OpenFAST model, as read from its own files. They are never written to."""

import math
from dataclasses import dataclass
from pathlib import Path

from iecwind.core.errors import InputError, require_choice
from iecwind.formats.openfast_input import InputFile

MAIN = "OpenFAST"
CONTROLLER = "DISCON"
# The file that names each module's input, under which key, and the switch that turns the module on.
MODULES = {
    "ElastoDyn": (MAIN, "EDFile", "CompElast"),
    "InflowWind": (MAIN, "InflowFile", None),
    "AeroDyn": (MAIN, "AeroFile", "CompAero"),
    "ServoDyn": (MAIN, "ServoFile", "CompServo"),
    "SeaState": (MAIN, "SeaStFile", "CompSeaSt"),
    "HydroDyn": (MAIN, "HydroFile", "CompHydro"),
    "SubDyn": (MAIN, "SubFile", "CompSub"),
    "Mooring": (MAIN, "MooringFile", "CompMooring"),
    CONTROLLER: ("ServoDyn", "DLL_InFile", None),
}
_BLADED_DLL = 5


@dataclass(frozen=True)
class Model:
    """The input files of the modules that are switched on, by module. The wind is not among them."""

    files: dict[str, InputFile]
    openfast: str | None

    @property
    def blades(self) -> range:
        """The blades' numbers."""
        return range(1, int(self.files["ElastoDyn"].number("NumBl")) + 1)

    @property
    def uses_dll(self) -> bool:
        """Whether ServoDyn calls a Bladed-style controller."""
        return _uses_dll(self.files.get("ServoDyn"))

    def dimensions(self) -> dict[str, float]:
        """Hub height as ElastoDyn works it out, twice the tip radius, and the overhang, in m."""
        number = self.files["ElastoDyn"].number
        hub = number("TowerHt") + number("Twr2Shft") + number("OverHang") * math.sin(math.radians(number("ShftTilt")))
        return {"hub_height": round(hub, 3), "diameter": 2 * number("TipRad"), "overhang": abs(number("OverHang"))}

    def has(self, module: str, key: str) -> bool:
        """Whether the module is on and its file has the key."""
        return module in self.files and key in self.files[module]


def module_name(text: str) -> str:
    """The module's name as it is spelt here."""
    names = {name.lower(): name for name in (MAIN, *MODULES)} | {"fst": MAIN, "rosco": CONTROLLER}
    name = names.get(text.lower(), text)
    require_choice("module", name, (MAIN, *MODULES))
    return name


def read_model(path: Path) -> Model:
    """The model of a .fst of OpenFAST 3.0 to 5.0."""
    main = InputFile.read(path)
    if not all(key in main for key in ("TMax", "CompElast", "EDFile", "InflowFile")):
        raise InputError(f"{path}: is not an OpenFAST .fst file: it lacks TMax, CompElast, EDFile or InflowFile")
    if main.number("CompElast") not in (1, 2):
        raise InputError(f"{path}: CompElast is {main.text('CompElast')}; iecwind needs ElastoDyn, 1 or 2")
    if ("NRotors" in main and main.number("NRotors") != 1) or (
        "MHK" in main and main.text("MHK").upper().lstrip(".")[:1] not in ("0", "F")
    ):
        raise InputError(f"{path}: iecwind sets up wind turbines with one rotor")
    if "CompAero" in main and not main.number("CompAero"):
        raise InputError(f"{path}: CompAero is 0, so the wind would put no load on the turbine")
    files = {MAIN: main}
    for module, (_, key, switch) in MODULES.items():
        if switch and switch in main and main.number(switch):
            files[module] = InputFile.read(main.file(key))
    if _uses_dll(servo := files.get("ServoDyn")) and servo and servo.file("DLL_InFile").is_file():
        files[CONTROLLER] = InputFile.read(servo.file("DLL_InFile"))
    if files["ElastoDyn"].number("NumBl") not in (1, 2, 3):
        raise InputError(f"{files['ElastoDyn'].path}: NumBl must be 1, 2 or 3")
    return Model(files, _release(main))


def _uses_dll(servo: InputFile | None) -> bool:
    return servo is not None and any(servo.number(key) == _BLADED_DLL for key in ("PCMode", "VSContrl"))


def _release(main: InputFile) -> str | None:
    """A release that has this model's InflowWind layout, as far as the keys show it."""
    if "NRotors" in main or "CompSeaSt" in main:
        return "5.0" if "NRotors" in main else "4.0"
    if main.file("InflowFile").is_file():
        lidar = "VelInterpCubic" in InputFile.read(main.file("InflowFile"))
        return "3.5" if lidar else "3.4" if "MHK" in main else "3.0"
    return None if "MHK" in main else "3.0"
