"""What the lines above any table state: units, a height, the instrument and the clock."""

import re
from collections.abc import Sequence
from dataclasses import replace

from iecwind.files.table import Table, words
from iecwind.files.units import FOOT, other_speed_units
from iecwind.measurements.columns import Column
from iecwind.measurements.reading.column_names import bare_height, stated_height
from iecwind.measurements.reading.guesses import REMOTE
from iecwind.measurements.reading.units import METRES_A_SECOND, kind_of, stated_unit

_ABOUT_SPEED = r"unit|einheit|speed|wind|anemometer|velocit|calm|values|data"
_IMPERIAL = r"units?\W+(english|imperial|us)\b|\b(english|imperial) units"
_HEIGHT = (
    r"(?:(?:anemometer|sensor|measur\w+|instrument|wind(?: speed)?)[ _-]?(?:height|level)|messh[öo]e?he"
    r"|(?:^|[,;\t#] *)height(?: above ground| agl)?)"
    r"\W*?(?:[(\[](?P<before>m|ft)[)\]])?[\s:=,;\"]*(?:is |of )?(?P<number>\d+(?:\.\d+)?)[ ,;\t]?(?P<after>m|ft|feet)?"
)
_WIND_AT = (
    r"\b(?:winds?|speeds?|rose|distribution|climate) at (?P<number>\d+(?:\.\d+)?) ?(?P<after>m|ft|feet)\b"
    r"(?! ?(?:/|and|a\.?m?\.?s\.?l|above (?:mean )?sea|elevation|altitude|,? ?\d))"
)
_HEIGHTS_IN_FEET = r"\bheights?(?: units?| are| is)?(?: given)?\W+(?:in )?(?:feet|ft)\b"
# A height beyond this is taken for the altitude of the station, which some headers call its height.
_HIGHEST_SENSOR = 250
_ZONE = r"time[ _]?(?:zone|sync|offset)|utc[ _]offset|offset from utc|zeitzone"
# The usual meanings of names of zones. CST, IST and BST have several, and are not read.
_ZONE_NAMES = {
    "pst": -8,
    "pdt": -7,
    "mst": -7,
    "mdt": -6,
    "est": -5,
    "edt": -4,
    "cet": 1,
    "mez": 1,
    "cest": 2,
    "mesz": 2,
}
_OFFSET = r"(?P<sign>[-+]?) ?(?P<hours>\d{1,2})(?::?(?P<minutes>[034][05])|[.,](?P<decimals>\d{1,2}))?(?![\d/])"


def with_header_facts(columns: list[Column], table: Table) -> list[Column]:
    """The columns, with what the header states and their names do not."""
    lines = [line.lower() for line in table.preamble]
    columns = [_described(column, table.preamble) for column in columns]
    columns = _with_units(columns, lines)
    columns = _with_later_units(columns, table.notes)
    columns = _with_feet(columns, lines)
    columns = _with_height(columns, lines)
    return _with_instrument(columns, lines)


def _described(column: Column, lines: Sequence[str]) -> Column:
    """A line that starts with a column's name may give its unit and its height."""
    if not column.is_mean or len(column.name) < 2:
        return column
    for line in lines:
        start, name, description = line.partition(column.name)
        if not name or start.strip(' #!"\t') or re.match(r"\w", description):
            continue
        unit = stated_unit(kind_of(column.role), description.strip(' ,;\t"'))
        if unit and not column.unit:
            column = replace(column, unit=unit).noting(f"{unit} by the header")
        height = stated_height(description)
        if height and column.height is None:
            column = replace(column, height=height).noting("its height by the header")
    return column


def _with_units(columns: list[Column], lines: list[str]) -> list[Column]:
    stated = {"speed": _speed_units(lines), "temperature": _temperature_units(lines)}
    is_imperial = any(re.search(_IMPERIAL, line) for line in lines)
    result = []
    for column in columns:
        kind = kind_of(column.role)
        if column.is_mean and kind in stated and not column.unit:
            units = stated[kind]
            if len(units) == 1:
                column = replace(column, unit=units[0]).noting(f"{units[0]} by the header")
            elif units:
                column = replace(column, doubt=f"the header names both {units[0]} and {units[1]}")
            elif is_imperial:
                column = replace(column, doubt="the header says that units are English, but not which")
        result.append(column)
    return result


def _with_later_units(columns: list[Column], notes: Sequence[str]) -> list[Column]:
    """A note among the rows or under them may not hold for them all, so its unit is a question."""
    units = [unit for unit in _speed_units([note.lower() for note in notes]) if unit != "m/s"]
    result = []
    for column in columns:
        if units and column.role == "speed" and not column.unit:
            column = replace(column, doubt=f"a note after the header names {units[0]}")
        result.append(column)
    return result


def _with_feet(columns: list[Column], lines: list[str]) -> list[Column]:
    """If the header says that heights are in feet, so are the bare numbers in the names."""
    if not any(re.search(_HEIGHTS_IN_FEET, line) for line in lines):
        return columns
    result = []
    for column in columns:
        if column.height and column.height == bare_height(column.name):
            column = replace(column, height=round(column.height * FOOT, 3)).noting("feet by the header")
        result.append(column)
    return result


def _speed_units(lines: list[str]) -> list[str]:
    units = []
    for line in lines:
        if not re.search(_ABOUT_SPEED, line):
            continue
        # KT and KN may as well be a place or a serial number.
        units += other_speed_units(re.sub(r"(?<!unit )(?<!units )(?<!in )\bk[tn]\b", "", words(line)))
        if re.search(METRES_A_SECOND, re.sub(r"\bms\b", "", line)):
            units.append("m/s")
    return list(dict.fromkeys(units))


def _temperature_units(lines: list[str]) -> list[str]:
    text = "\n".join(line for line in lines if re.search("temp|unit", line))
    spellings = {"F": r"fahrenheit|(°|deg\w* ?)f\b", "C": r"cel[cs]ius|(°|deg\w* ?)c\b"}
    return [unit for unit, pattern in spellings.items() if re.search(pattern, text)]


def _with_height(columns: list[Column], lines: list[str]) -> list[Column]:
    """A header's one height is that of the one anemometer, and of a vane beside it."""
    speeds = [column for column in columns if column.role == "speed"]
    if len(speeds) != 1 or speeds[0].height is not None:
        return columns
    height = one_height(lines, may_be_feet=speeds[0].unit in ("mph", "ft/s"))
    if height is None:
        return columns
    result = []
    for column in columns:
        if column.role in ("speed", "direction") and column.height is None:
            column = replace(column, height=height).noting("its height by the header")
        result.append(column)
    return result


def one_height(lines: Sequence[str], *, may_be_feet: bool) -> float | None:
    """The height of the wind in m, if the lines state exactly one. If it ``may_be_feet``, it needs a unit."""
    for pattern in (_HEIGHT, _WIND_AT):
        matches = [match.groupdict() for line in lines for match in re.finditer(pattern, line.lower())]
        if matches:
            break
    if len(matches) != 1:
        return None
    unit = matches[0].get("before") or matches[0]["after"]
    if unit is None and may_be_feet:
        return None
    height = round(float(matches[0]["number"]) * (FOOT if unit in ("ft", "feet") else 1), 3)
    return height if 0 < height <= _HIGHEST_SENSOR else None


def _with_instrument(columns: list[Column], lines: list[str]) -> list[Column]:
    """A header that speaks of a lidar or sodar makes the wind's columns remote, unless the names tell them apart."""
    if any(column.remote for column in columns) or not re.search(REMOTE, " ".join(lines)):
        return columns
    result = []
    for column in columns:
        if column.role in ("speed", "direction") and not re.search("(?i)mast|cup|anem|vane", column.name):
            column = replace(column, remote=True).noting("a lidar or sodar by the header")
        result.append(column)
    return result


def utc_offset(time_label: str, lines: Sequence[str]) -> float | None:
    """The hours by which the stamps are ahead of UTC, from the name of their column or else from the header."""
    label = re.search(r"(?<![a-z])(?:utc|gmt)(?![a-z])(.*)", time_label.lower())
    if label:
        return offset_hours(label[1]) or 0.0
    for line in lines:
        statement = re.search(rf"(?:{_ZONE})(?: ?\(\w+\))?[\s:=,;\"(]*(utc|gmt)?(.*)", line.lower())
        statement = statement or re.search(r"(?:time|stamp|date)[^,;]* in (utc|gmt)(.*)", line.lower())
        if statement:
            hours = offset_hours(statement[2])
            if hours is None and not statement[1]:
                return _ZONE_NAMES.get(statement[2].strip(' ,;\t")'))
            return hours or 0.0
    return None


def offset_hours(text: str) -> float | None:
    """The hours in a text that starts with ``-03:00``, ``+1,0`` or ``5``."""
    match = re.match(_OFFSET, text.strip())
    if not match:
        return None
    hours = float(f"{match['hours']}.{match['decimals'] or 0}") + int(match["minutes"] or 0) / 60
    if hours > 14 or hours * 4 % 1:
        return None
    return -hours if match["sign"] == "-" else hours


def setting_number(text: str) -> float | None:
    """A setting that is just a number of 0 or more, with either decimal mark."""
    return float(text.replace(",", ".")) if re.fullmatch(r"\d+([.,]\d+)?", text) else None


def stamps_at_end(time_label: str, lines: Sequence[str]) -> bool:
    """Whether the file says that a stamp is the end of its record."""
    if re.search(r"\bend(ing)?\b", words(time_label)):
        return True
    return any(re.search(r"(?i)stamps?\b[^,;]* end of", line) for line in lines)
