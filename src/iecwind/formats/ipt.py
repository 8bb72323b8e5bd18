"""IECWind's input file (.ipt): NREL's two positional layouts, and the table and keyed ones of pyIECWind."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import TypeVar

from iecwind.core.errors import InputError, shown, unknown
from iecwind.files.text import MEGABYTE, number_text, parse_number, plain, read_text
from iecwind.files.units import UNITS_PER_METRE

MAX_BYTES = 1 * MEGABYTE

_T = TypeVar("_T")
_Line = tuple[int, str]

# pyIECWind's keys, each with the other spellings that it accepts.
_KEYS = {
    "si_unit": ("si_units", "units"),
    "t1": ("transient_start", "transient_start_time"),
    "wtc": ("turbine_class", "wind_turbine_class"),
    "catg": ("category", "turbulence_category"),
    "slope_deg": ("slope", "inflow_angle", "inflow_inclination_deg"),
    "iec_edition": ("edition",),
    "hh": ("hub_height", "hub_height_m_or_ft"),
    "dia": ("diameter", "rotor_diameter"),
    "vin": ("cut_in", "cut_in_speed"),
    "vrated": ("rated_speed",),
    "vout": ("cut_out", "cut_out_speed"),
    "conditions": ("condition",),
}
_KEY_OF = {spelling: key for key, others in _KEYS.items() for spelling in (key, *others)}
_DIMENSIONS = {"hh": "hub_height", "dia": "diameter", "vin": "cut_in", "vrated": "rated", "vout": "cut_out"}
_MEANING = {
    "si_unit": "the SI flag",
    "t1": "the start time",
    "wtc": "the class",
    "catg": "the category",
    "iref": "the class S intensity",
    "vref": "the class S Vref",
    "slope_deg": "the slope",
    "iec_edition": "the standard",
    "hh": "the hub height",
    "dia": "the diameter",
    "vin": "the cut-in speed",
    "vrated": "the rated speed",
    "vout": "the cut-out speed",
    "condition": "the condition",
    "dt": "the time step",
    "sign": "the sign",
}
_UNITS = dict.fromkeys(("TRUE", "T", "SI", "METRIC", "YES", "Y", "1"), "si") | dict.fromkeys(
    ("FALSE", "F", "ENGLISH", "IMPERIAL", "US", "NO", "N", "0"), "english"
)
_CLASSES = {"1": "I", "2": "II", "3": "III", "I": "I", "II": "II", "III": "III"}
_FAMILIES = ("ECD", "EWS", "EOG", "EDC", "NWP", "EWM")
_SWITCHES = {"TRUE": True, "FALSE": False, "NONE": False, "NULL": False}

# The twelve lines of IECWind 4, which follows edition 2 of IEC 61400-1, and the conditions that its first may name.
_VERSION_4 = ("condition", "si_unit", "wtc", "catg", "vrated", "vout", "slope_deg", "t1", "dt", "sign", "hh", "dia")
_VERSION_4_CONDITIONS = ("EOG50", "EOG01", "EDC50", "EDC01", "ECG", "ECD", "EWSV", "EWSH", "EWM50", "EWM01", "ALL")


@dataclass
class _Entries:
    """The text of each value and each code, with its line number."""

    values: dict[str, _Line] = field(default_factory=dict)
    codes: list[_Line] = field(default_factory=list)

    def add(self, spelling: str, number: int, text: str) -> None:
        key = _KEY_OF.get(_normal(spelling))
        if key is None:
            raise InputError(f"line {number}: {unknown('key', spelling.strip(), _KEYS)}")
        if key == "conditions":
            self.add_code(number, text)
        elif key in self.values:
            raise InputError(f"line {number}: {key} was already set on line {self.values[key][0]}")
        else:
            self.values[key] = (number, _unquoted(text))

    def add_code(self, number: int, text: str) -> None:
        """One code, which a switch may precede."""
        words = text.split()
        if words and words[0].upper() in _SWITCHES and not _SWITCHES[words.pop(0).upper()]:
            return
        if words:
            self.codes.append((number, _unquoted(" ".join(words))))

    def get(self, key: str, convert: Callable[[str, str], _T]) -> _T:
        if key not in self.values:
            raise InputError(f"{key} ({_MEANING[key]}) is missing")
        number, text = self.values[key]
        return convert(text, f"line {number}: {_MEANING[key]}")

    def choice(self, key: str, choices: dict[str, _T], accepted: str) -> _T:
        def convert(text: str, what: str) -> _T:
            word = text.upper().strip(".").removesuffix(".0")
            if word not in choices:
                raise InputError(f"{what} is {shown(text)}; it must be {accepted}")
            return choices[word]

        return self.get(key, convert)


def read_ipt(path: Path) -> tuple[dict[str, object], list[_Line]]:
    """The settings of an .ipt in SI, under iecwind's keys, and its codes with their line numbers."""
    lines = list(enumerate(plain(read_text(path, MAX_BYTES)).split("\n"), start=1))
    try:
        if _is_version_4(lines):
            return _version_4(lines)
        entries = _layout(lines)(lines)
        settings = _settings(entries)
        if not entries.codes:
            raise InputError("lists no wind condition")
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return settings, entries.codes


def _is_version_4(lines: list[_Line]) -> bool:
    """It has no title: a condition comes first, then the units by name, a class and a category."""
    words = [_first_word(text).upper() for _, text in islice(_content(lines), 4)]
    if len(words) < 4:
        return False
    # A later layout with its titles commented out may open with SI and a number too, but no category follows these.
    is_named = words[0] in _VERSION_4_CONDITIONS or words[1] in ("SI", "ENGLISH")
    return is_named and _is_number(words[2]) and len(words[3]) == 1 and words[3].isalpha()


def _version_4(lines: list[_Line]) -> tuple[dict[str, object], list[_Line]]:
    """Free text may follow the twelve lines. They state no cut-in speed."""
    words = [(number, _first_word(text)) for number, text in _content(lines)]
    if len(words) < len(_VERSION_4):
        raise InputError(f"is an input of IECWind 4 that ends before {_MEANING[_VERSION_4[len(words)]]}")
    entries = _Entries(dict(zip(_VERSION_4, words, strict=False)))
    units = entries.choice("si_unit", {"SI": "si", "ENGLISH": "english"}, "SI or ENGLISH")
    speed_class = entries.choice("wtc", _CLASSES | {"4": "IV"}, "1, 2, 3 or 4")
    settings: dict[str, object] = {
        "edition": "2",
        "units": units,
        "class": speed_class + entries.choice("catg", {"A": "A", "B": "B"}, "A or B"),
        "slope": entries.get("slope_deg", parse_number),
        "start": entries.get("t1", parse_number),
        "dt": entries.get("dt", parse_number),
    }
    for key in ("hh", "dia"):
        settings[_DIMENSIONS[key]] = entries.get(key, parse_number) / UNITS_PER_METRE[units]
    # A speed of 0 or less asks for no wind at that speed.
    speeds = {}
    for key, place in (("vrated", "R"), ("vout", "O")):
        speed = entries.get(key, parse_number)
        if speed > 0:
            speeds[place] = speed
            settings[_DIMENSIONS[key]] = speed / UNITS_PER_METRE[units]
    number = entries.values["condition"][0]
    return settings, [(number, code) for code in _version_4_codes(entries, speeds)]


def _version_4_codes(entries: _Entries, speeds: dict[str, float]) -> list[str]:
    """``speeds`` has R for rated and O for cut-out, in the file's units."""
    name = entries.choice(
        "condition", {name: name for name in _VERSION_4_CONDITIONS}, f"one of {', '.join(_VERSION_4_CONDITIONS)}"
    )
    place = f"line {entries.values['condition'][0]}"
    if name == "ALL" or name.startswith("EWM"):
        raise InputError(
            f"{place}: {name} of IECWind 4 is not read, because its extreme winds have a sign whose meaning is not "
            "known. Name another condition there; --case EWM50,EWM01 or --dlc then gives other winds for this turbine"
        )
    signs = "+"
    if name[:3] in ("EDC", "ECD") or name == "EWSH":
        signs = entries.choice("sign", {"+": "+", "-": "-", "BOTH": "+-"}, "+, - or BOTH")
    if name in ("ECG", "ECD"):
        speeds = {letter: speed for letter, speed in speeds.items() if letter == "R"}
    if not speeds:
        raise InputError(f"{place}: {name} gives no wind, because no speed at which it applies is above 0")
    if name.startswith("EWS"):
        return [f"{name}{sign}{_with_point(speed)}" for speed in speeds.values() for sign in signs]
    model = name[:3]
    years = f"_{int(name[3:])}Y" if name[3:] else ""
    signed = [model + sign for sign in signs] if model in ("EDC", "ECD") else [model]
    return [f"{start}{letter}{years}" for letter in speeds for start in signed]


def _with_point(speed: float) -> str:
    text = number_text(speed)
    return text if "." in text else f"{text}.0"


def _layout(lines: list[_Line]) -> Callable[[list[_Line]], _Entries]:
    """Tell the layouts apart by where known keys stand. A title or a remark may hold a few by chance."""
    content = [text for _, text in _content(lines)]
    if not content:
        raise InputError("is empty")
    keyed = sum(_normal(re.split("[=:]", text)[0]) in _KEY_OF for text in content if re.search("[=:]", text))
    table = sum(bool(row and _normal(row[1]) in _KEY_OF) for row in map(_table_row, content))
    # A positional file whose remarks happen to be keys still has its codes alone on their lines.
    bare_codes = any(re.fullmatch(r"(?i)(ECD|EWS|EOG|EDC|NWP|EWM)[^\s\[]+", text) for text in content)
    if keyed >= 3:
        return _keyed
    return _table if 2 * table > min(len(content), len(_KEYS)) and not bare_codes else _positional


def _positional(lines: list[_Line]) -> _Entries:
    """Values by line. The three section lines and the two titles may hold any text."""
    words = [(number, _first_word(text)) for number, text in lines]
    first = next((i for i in (2, *range(len(words) - 1)) if _opens_values(words[i : i + 2])), 2)
    # Between the category and the turbine's section NREL's layout has two numbers; the class S fork has four.
    fork = all(_is_number(word) for _, word in words[first + 7 : first + 9])
    site = ["wtc", "catg", *(["iref", "vref"] if fork else []), "slope_deg", "iec_edition"]
    order = ["si_unit", "t1", None, *site, None, *_DIMENSIONS, None]
    entries = _Entries()
    for index, key in enumerate(order, start=first):
        if key and not any(word for _, word in words[index:]):
            raise InputError(f"ends before line {index + 1}, which should hold {_MEANING[key]}")
        if key:
            entries.values[key] = words[index]
    heading = first + len(order) - 1
    if heading < len(words) and re.match(r"(?i)(ECD|EWS|EOG|EDC|NWP|EWM)[-+\dIORVH]", words[heading][1]):
        raise InputError(f"line {heading + 1}: a comment line must stand before the first condition")
    for number, text in _content(lines[heading + 1 :]):
        # Free text may follow a code, but a detached number or a second code would be lost with it.
        code, *rest = text.split()
        lost = rest and re.fullmatch(r"(?i)[-+]?[\d.]+|(ECD|EWS|EOG|EDC|NWP|EWM)[-+\dIORVH]\S*", rest[0])
        entries.codes.append((number, text if lost else code))
    return entries


def _opens_values(pair: list[_Line]) -> bool:
    return len(pair) == 2 and pair[0][1].upper().strip(".") in _UNITS and _is_number(pair[1][1])


def _is_number(word: str) -> bool:
    return bool(re.fullmatch(r"[-+]?[.,]?\d[\d.,]*([eEdD][-+]?\d+)?", word))


def _table(lines: list[_Line]) -> _Entries:
    """``value key - comment`` rows, and ``FAMILY True [options]`` rows."""
    entries = _Entries()
    for number, text in _content(lines):
        if text.split()[0].upper() in _FAMILIES:
            entries.codes += [(number, code) for code in _family_codes(number, text)]
        elif row := _table_row(text):
            entries.add(row[1], number, row[0])
        else:
            raise InputError(f"line {number}: expected 'value key - comment', found {shown(text)}")
    return entries


def _table_row(text: str) -> tuple[str, str] | None:
    words = re.split(r"\s-\s", text, maxsplit=1)[0].split()
    if len(words) > 2 and _KEY_OF.get(words[2].lower()) == "conditions":
        return " ".join(words[:2]), words[2]
    if len(words) < 2:
        return None
    whole = " ".join(words[1:])
    return words[0], whole if _normal(whole) in _KEY_OF else words[1]


def _family_codes(number: int, text: str) -> list[str]:
    row = re.fullmatch(r"(\w+)\s+(\w+)\s*(?:\[([^]]*)\]|([^\s[]*[^\s[-]))?\s*(?:-\s.*|-)?", text)
    if not row or row[2].upper() not in _SWITCHES:
        raise InputError(f"line {number}: expected 'FAMILY True|False|None [options]', found {shown(text)}")
    options = [_unquoted(option) for option in (row[3] or row[4] or "").split(",")]
    wanted = [option for option in options if option.upper() not in ("", "NONE", "NULL")]
    return [row[1] + option for option in wanted] if _SWITCHES[row[2].upper()] else []


def _keyed(lines: list[_Line]) -> _Entries:
    """``key = value`` or ``key: value`` lines, then ``conditions:`` and one code a line."""
    entries = _Entries()
    in_conditions = False
    for number, text in _content(lines):
        pair = re.fullmatch(r"([^=:]+)[=:](.*)", text)
        if pair:
            entries.add(pair[1], number, pair[2])
            in_conditions = _KEY_OF[_normal(pair[1])] == "conditions"
        elif in_conditions:
            entries.add_code(number, text.removeprefix("-"))
        else:
            raise InputError(f"line {number}: expected 'key = value', found {shown(text)}")
    return entries


def _settings(entries: _Entries) -> dict[str, object]:
    units = entries.choice("si_unit", _UNITS, "True (SI) or False (English)")
    settings: dict[str, object] = {"units": units, "start": entries.get("t1", parse_number)}
    categories = {name: name for name in ("A+", "A", "B", "C")}
    if "vref" in entries.values:
        speed_class = entries.choice("wtc", _CLASSES | dict.fromkeys("40S", "S"), "1, 2, 3, or 4 for class S")
        category = entries.choice("catg", categories | {"S": "S"}, "A+, A, B, C or S")
    else:
        needs = " (S needs two more lines after the category: intensity in percent, and Vref)"
        speed_class = entries.choice("wtc", _CLASSES, "1, 2 or 3" + needs)
        category = entries.choice("catg", categories, "A+, A, B or C" + needs)
    settings["class"] = speed_class + category
    if speed_class == "S":
        settings["vref"] = entries.get("vref", parse_number)  # m/s in an English file too, as in the fork
    if category == "S":
        percent = entries.get("iref", parse_number)
        if not 1 <= percent <= 60:
            line = entries.values["iref"][0]
            raise InputError(f"line {line}: {_MEANING['iref']} is {percent:g}; it must be from 1 to 60 percent")
        settings["iref"] = round(percent / 100, 12)
    settings["slope"] = entries.get("slope_deg", parse_number)
    settings["offshore"] = entries.choice(
        "iec_edition", {"1": False, "3": True}, "1 (IEC 61400-1, exponent 0.2) or 3 (IEC 61400-3, 0.14)"
    )
    for key, name in _DIMENSIONS.items():
        settings[name] = entries.get(key, parse_number) / UNITS_PER_METRE[units]
    return settings


def _content(lines: list[_Line]) -> Iterator[_Line]:
    """The lines that hold more than a comment, without their comments."""
    for number, line in lines:
        text = re.split("[!#]", line, maxsplit=1)[0].strip()
        if text:
            yield number, text


def _first_word(text: str) -> str:
    """Fortran's list-directed read also ends a value at a comma, unless that would split ``11,4``."""
    words = text.split()
    return _unquoted(re.split(r"(?<=.)[!#]|,(?!\d)", words[0])[0]) if words else ""


def _normal(key: str) -> str:
    return re.sub(r"[\s-]+", "_", key.strip().lower())


def _unquoted(text: str) -> str:
    return text.strip().strip("\"'")
