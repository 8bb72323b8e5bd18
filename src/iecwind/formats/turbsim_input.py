"""TurbSim's input file for its IEC models, which is written and read by position."""

import hashlib
import os
import re
from collections.abc import Mapping
from dataclasses import astuple, dataclass
from pathlib import Path

from iecwind.core.errors import InputError, shown
from iecwind.files.templates import render
from iecwind.files.text import MEGABYTE, parse_number, plain, read_text
from iecwind.formats.openfast_version import since

MAX_BYTES = 1 * MEGABYTE

# The lines in order; "-" is a heading or a blank line. Before OpenFAST 3.2 the second group differs.
_TOP = "- - - Echo RandSeed1 RandSeed2 WrBHHTP WrFHHTP WrADHH WrADFF WrBLFF WrADTWR"
_NEWER, _OLDER = "WrHAWCFF WrFMTFF WrACT", "WrFMTFF WrACT Clockwise"
_REST = """ScaleIEC - - NumGrid_Z NumGrid_Y TimeStep AnalysisTime UsableTime HubHt GridHeight GridWidth VFlowAng
HFlowAng - - TurbModel UserFile IECstandard IECturbc IEC_WindType ETMc WindProfileType ProfileFile RefHt URef ZJetMax
PLExp Z0 - - Latitude RICH_NO UStar ZI PC_UW PC_UV PC_VW - - SCMod1 SCMod2 SCMod3 InCDec1 InCDec2 InCDec3 CohExp"""
_KEYS = {key.lower(): key for key in f"{_TOP} {_NEWER} {_OLDER} {_REST}".split() if key != "-"}
# The flags that ask for more than the .bts, each with the endings of the files that TurbSim then always writes.
OTHER_OUTPUTS = {
    "Echo": (".ech",),
    "WrBHHTP": (".bin",),
    "WrFHHTP": (".dat",),
    "WrADHH": (".hh",),
    "WrBLFF": (".wnd",),
    "WrHAWCFF": (".hawc", "-u.bin", "-v.bin", "-w.bin"),
    "WrFMTFF": (".u", ".v", ".w"),
    "WrACT": (),
}
IEC_MODELS = "IECKAI|IECVKM"
PROFILES = "DEFAULT|PL|LOG|IEC"
USUAL_COHERENCE = {
    "SCMod1": "IEC",
    "SCMod2": "NONE",
    "SCMod3": "NONE",
    "InCDec1": "",
    "InCDec2": "",
    "InCDec3": "",
}


@dataclass(frozen=True, kw_only=True)
class TurbSimInput:
    """What a TurbSim input says of a box, in SI and degrees. ``None`` is TurbSim's default.

    ``turbulence`` is a TI in percent or a category's letter. ``usable_time`` is None for a periodic box.
    """

    seed: int
    second_seed: int | None = None
    ny: int
    nz: int
    width: float
    height: float
    hub_height: float
    dt: float
    length: float
    usable_time: float | None = None
    tower: bool = True
    scale_iec: int = 0
    spectrum: str = "IECKAI"
    standard: str = "1-ED3"
    turbulence: float | str
    wind_type: str = "NTM"
    etm_c: float | None = None
    profile: str = "PL"
    reference_height: float
    reference_speed: float | None
    shear: float | None = None
    roughness: float | None = None
    upflow: float = 0.0
    skew: float = 0.0

    @property
    def mark(self) -> str:
        """A text for the description of its box. It changes with any value of the input, and with no comment.

        Users' boxes hold it, so the fields keep their order.
        """
        values = [float(value) if isinstance(value, int) else value for value in astuple(self)]
        return "input " + hashlib.sha256(repr(values).encode()).hexdigest()[:24]


def format_turbsim(values: TurbSimInput, title: str, openfast: str) -> str:
    """The input for the TurbSim of one OpenFAST release, which reads it by position."""
    return render("turbsim.inp", title=title, openfast=openfast, newer=since(openfast, "3.2"), **vars(values))


@dataclass(frozen=True)
class Lines:
    """Each key's line number and value, without quotes."""

    entries: dict[str, tuple[int, str]]

    def text(self, key: str) -> str:
        """The value in upper case."""
        return self.entries[key][1].upper()

    def with_values(self, values: Mapping[str, str]) -> "Lines":
        """The same lines with some values changed or added."""
        return Lines(self.entries | {key: (0, value) for key, value in values.items()})

    def refuse(self, key: str, reason: str) -> InputError:
        """The error for a value, with its line."""
        return InputError(f"line {self.entries[key][0]}: {key} is {shown(self.text(key))}; {reason}")

    def number(self, key: str, low: float, high: float) -> float:
        """A number in a range."""
        value = parse_number(self.text(key), f"line {self.entries[key][0]}: {key}")
        if not low <= value <= high:
            raise self.refuse(key, f"it must be from {low:.10g} to {high:.10g}")
        return value

    def optional(self, key: str, low: float, high: float) -> float | None:
        """A number in a range, or None for TurbSim's default."""
        return None if self.text(key) == "DEFAULT" else self.number(key, low, high)

    def whole(self, key: str, low: int, high: int) -> int:
        """A whole number in a range."""
        value = self.number(key, low, high)
        if not value.is_integer():
            raise self.refuse(key, "it must be a whole number")
        return int(value)

    def flag(self, key: str) -> bool:
        """A Fortran logical."""
        word = self.text(key).strip(".")
        if word not in ("T", "TRUE", "F", "FALSE"):
            raise self.refuse(key, "it must be True or False")
        return word.startswith("T")

    def choice(self, key: str, pattern: str, implemented: str) -> str:
        """A word that matches ``pattern``."""
        if not re.fullmatch(pattern, self.text(key)):
            raise self.refuse(key, f"iecwind implements {implemented} only")
        return self.text(key)


def read_turbsim(path: str | os.PathLike[str]) -> TurbSimInput:
    """The values of a TurbSim input. A model that iecwind does not implement is refused by name."""
    lines = read_lines(Path(path))
    try:
        return values_of(by_position(lines))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def read_lines(path: Path) -> list[str]:
    """The lines of an input."""
    return plain(read_text(path, MAX_BYTES)).split("\n")


def by_label(lines: list[str]) -> Lines:
    """The values that have a known label, wherever they stand. That serves for the layouts of every TurbSim."""
    entries: dict[str, tuple[int, str]] = {}
    for number, line in enumerate(lines[:100], start=1):
        value, label = _value_and_label(line)
        if value and label in _KEYS:
            entries.setdefault(_KEYS[label], (number, value))
    return Lines(entries)


def by_position(lines: list[str]) -> Lines:
    """The values as TurbSim 2 reads them."""
    pairs = [_value_and_label(line) for line in lines[:100]]
    labels = [label for _, label in pairs]
    if "randseed1" in labels[:4] and "echo" not in labels[:4]:
        raise InputError("is an input of TurbSim 1.5 or older: it has no Echo line")
    # Labels are optional, and without any the flag of Echo must tell.
    has_echo_flag = len(pairs) > 3 and pairs[3][0].strip(".")[:1].upper() in "TF"
    if not has_echo_flag and not any(label in _KEYS for label in labels):
        raise InputError("is not a TurbSim input")
    older = "clockwise" in labels or "wrfmtff" in labels[12:13]
    entries = {}
    for index, key in enumerate(f"{_TOP} {_OLDER if older else _NEWER} {_REST}".split()):
        if key == "-":
            continue
        if not any(line.strip() for line in lines[index:]):
            raise InputError(f"ends before line {index + 1}, which should hold {key}")
        value, label = pairs[index]
        if not value or (label in _KEYS and label != key.lower()):
            raise InputError(
                f"line {index + 1} should hold {key}, but is {shown(lines[index].strip())}; "
                "TurbSim reads by position, so no line may be added or removed"
            )
        entries[key] = (index + 1, value)
    return Lines(entries)


def _value_and_label(line: str) -> tuple[str, str]:
    match = re.match(r"""\s*("[^"]*"|'[^']*'|(?:[^\s,]|,(?=\d))+)[\s,]*(\w*)""", line)
    return (match[1].strip("\"'").strip(), match[2].lower()) if match else ("", "")


def require_box_alone(lines: Lines) -> None:
    """Refuse an input that asks for any other output than the .bts."""
    for key in OTHER_OUTPUTS:
        if key in lines.entries and lines.flag(key):
            raise lines.refuse(key, "iecwind writes the .bts box alone, so set it to False")
    if not lines.flag("WrADFF"):
        raise lines.refuse("WrADFF", "iecwind writes the .bts box alone, so set it to True")


def values_of(lines: Lines) -> TurbSimInput:
    """What decides the box. Which files are written does not."""
    spectrum = lines.choice("TurbModel", IEC_MODELS, "IECKAI and IECVKM")
    for key, usual in USUAL_COHERENCE.items():
        lines.choice(key, f"DEFAULT|{usual}", 'the standard\'s coherence, "default",')
    wind_type = lines.choice(
        "IEC_WindType", "[123]?NTM|[123](ETM|EWM1|EWM50)", "NTM, xETM, xEWM1 and xEWM50 (x = 1, 2, 3)"
    )
    profile = lines.choice("WindProfileType", PROFILES, "PL, LOG and IEC")
    named_generator = lines.text("RandSeed2") in ("RANLUX", "RNSNLW")
    largest = 2**31
    return TurbSimInput(
        seed=lines.whole("RandSeed1", -largest, largest - 1),
        second_seed=None if named_generator else lines.whole("RandSeed2", -largest, largest - 1),
        ny=lines.whole("NumGrid_Y", 2, largest),
        nz=lines.whole("NumGrid_Z", 2, largest),
        width=lines.number("GridWidth", 0.01, 1e5),
        height=lines.number("GridHeight", 0.01, 1e5),
        hub_height=lines.number("HubHt", 0.01, 1e4),
        dt=lines.number("TimeStep", 1e-5, 1e3),
        length=lines.number("AnalysisTime", 1e-3, 1e9),
        usable_time=None if lines.text("UsableTime") == "ALL" else lines.number("UsableTime", 1e-3, 1e9),
        tower=lines.flag("WrADTWR"),
        scale_iec=lines.whole("ScaleIEC", 0, 2),
        spectrum=spectrum,
        standard=lines.choice("IECstandard", "[123]|1-ED[23]", "1, 2, 3, 1-ED2 and 1-ED3"),
        turbulence=_turbulence(lines),
        wind_type="NTM" if wind_type.endswith("NTM") else wind_type,
        etm_c=lines.optional("ETMc", 0.01, 100) if wind_type.endswith("ETM") else None,
        profile="PL" if profile == "DEFAULT" else profile,
        reference_height=lines.number("RefHt", 0.01, 1e4),
        reference_speed=None if "EWM" in wind_type else lines.number("URef", 0.01, 300),
        shear=lines.optional("PLExp", -2, 2),
        roughness=lines.optional("Z0", 1e-7, 10),
        upflow=lines.number("VFlowAng", -45, 45),
        skew=lines.number("HFlowAng", -360, 360),
    )


def _turbulence(lines: Lines) -> float | str:
    if lines.text("IECturbc")[0].isalpha():
        return lines.choice("IECturbc", "[ABC]", "A, B, C and a TI in percent")
    return lines.number("IECturbc", 0.001, 200)
