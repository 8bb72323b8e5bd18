"""Any InflowWind input, followed line by line as InflowWind itself reads it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from iecwind.core.errors import InputError, require_range, shown
from iecwind.files.text import parse_number, read_bytes
from iecwind.formats.openfast_input import MAX_BYTES, InputFile
from iecwind.formats.openfast_links import resolved

# The lines in order; "-" is a title or a heading. OpenFAST 3.5 added the two parts in braces.
_LAYOUT = """- - - Echo WindType PropagationDir VFlowAng {cubic} NWindVel WindVxiList WindVyiList WindVziList
- HWindSpeed RefHt PLExp - FileName_Uni RefHt_Uni RefLength - FileName_BTS - FileNameRoot TowerFile
- FileName_u FileName_v FileName_w nx ny nz dx dy dz RefHt_HAWC - ScaleMethod SFx SFy SFz SigmaFx SigmaFy SigmaFz
- URef WindProfile PLExp_HAWC Z0 XOffset {lidar} - SumPrint"""
_LIDAR = """- SensorType NumPulseGate PulseSpacing NumBeam FocalDistanceX FocalDistanceY FocalDistanceZ
RotorApexOffsetPos URefLid MeasurementInterval LidRadialVel ConsiderHubMotion"""
_FLAGS = re.compile("Echo|VelInterpCubic|TowerFile|LidRadialVel|SumPrint")
_WHOLE_NUMBERS = re.compile("WindType|NWindVel|n[xyz]|ScaleMethod|WindProfile|SensorType|NumPulseGate|NumBeam")
# InflowWind reads the numbers of a list and does not look at its key.
_LISTS = re.compile("WindV.iList|FocalDistance.|RotorApexOffsetPos")
_WORD = re.compile(r""""[^"]*"|'[^']*'|[^\s,;"']+""", re.ASCII)
_LARGEST = 1e9


@dataclass(frozen=True)
class Misfit:
    """The first line that InflowWind cannot read, and what it looks for there."""

    key: str
    found: str
    expected: str


@dataclass(frozen=True)
class InflowInput:
    """``values`` are by key in lower case: those read by position, and after a ``misfit`` those that have a label."""

    labelled: InputFile
    values: dict[str, str]
    misfit: Misfit | None

    @property
    def path(self) -> Path:
        """Where the file is."""
        return self.labelled.path

    def __contains__(self, key: str) -> bool:
        return key.lower() in self.values

    def text(self, key: str) -> str:
        """A key's value, without quotes."""
        if key not in self:
            raise InputError(f"{self.path.name} has no key {key}")
        return self.values[key.lower()]

    def number(self, key: str) -> float:
        """A key's value, which must be one number."""
        value = parse_number(self.text(key), f"{self.path.name}: {key}")
        require_range(f"{self.path.name}: {key}", value, -_LARGEST, _LARGEST)
        return value

    def optional(self, key: str) -> float:
        """The number of a key that may be absent or "default", and is then 0."""
        return self.number(key) if key in self and self.text(key).lower() != "default" else 0.0

    def file(self, key: str, ending: str = "") -> Path:
        """The file that a key names."""
        return resolved(self.path.parent, self.text(key) + ending)

    def points(self) -> list[tuple[float, float, float]]:
        """The points whose wind is written to the output."""
        count = int(self.optional("NWindVel"))
        lists = [self.values.get(f"windv{axis}ilist", "").replace(",", " ").split()[:count] for axis in "xyz"]
        x, y, z = ([parse_number(word, f"{self.path.name}: a point") for word in words] for words in lists)
        return list(zip(x, y, z, strict=False))


def read_inflow(path: Path, lidar: bool | None) -> InflowInput:
    """``lidar`` says whether the layout must be that of OpenFAST 3.5 and later; with None it may be either."""
    data = read_bytes(path, MAX_BYTES)
    labelled = InputFile.parse(path, data)
    if lidar is None:
        lidar = "VelInterpCubic" in labelled or "SensorType" in labelled
    keys = _LAYOUT.format(cubic="VelInterpCubic" * lidar, lidar=_LIDAR * lidar).split()
    by_position, misfit = _follow(keys, content_lines(data))
    return InflowInput(labelled, {key: labelled.text(key) for key in labelled.places} | by_position, misfit)


def content_lines(data: bytes) -> Iterator[tuple[int, str]]:
    """Each line with its number, as OpenFAST's library passes it on: without remarks, and only if anything is left."""
    for number, line in enumerate(data.splitlines(), start=1):
        content = re.split(b"[!#%]", line, maxsplit=1)[0].strip(b" \t")
        if content:
            yield number, content.decode("latin-1")


def fortran_numbers(line: str, count: int) -> list[float]:
    """Up to ``count`` numbers from the start of a line, until something else comes. ``3*0`` stands for three zeros."""
    numbers: list[float] = []
    for word in re.split(r"[ \t]*,[ \t]*|[ \t]+", line, maxsplit=count)[:count]:
        repeats, star, text = word.rpartition("*")
        try:
            numbers += [parse_number(text, "")] * (min(int(repeats), count) if star else 1)
        except ValueError:
            break
    return numbers[:count]


def _follow(keys: list[str], lines: Iterator[tuple[int, str]]) -> tuple[dict[str, str], Misfit | None]:
    values: dict[str, str] = {}
    for key in keys:
        number, line = next(lines, (0, ""))
        if key == "-":
            continue
        if not line:
            return values, Misfit(key, "the end of the file", f"a line with {key}")
        is_list = _LISTS.fullmatch(key)
        value, expected = _list(key, line, values) if is_list else _single(key, line)
        if value is None:
            return values, Misfit(key, f"line {number} is {shown(' '.join(line.split()))}", expected)
        values[key.lower()] = value
    return values, None


def _list(key: str, line: str, values: dict[str, str]) -> tuple[str | None, str]:
    count = 3
    if key.startswith("WindV"):
        count = min(max(int(values["nwindvel"]), 0), 9)
    elif key.startswith("Focal"):
        count = min(max(int(values["numbeam"]), 1), 1000)
    numbers = fortran_numbers(line, count) if count else []
    return " ".join(map(str, numbers)) if len(numbers) == count else None, f"a list of {count} for {key}"


def _single(key: str, line: str) -> tuple[str | None, str]:
    """The value, or None; and what the line must hold. The key may come before its value or after it."""
    first, second, *_ = [*(word.strip("\"'") for word in _WORD.findall(line)), "", ""]
    if key.lower() not in (first.lower(), second.lower()):
        return None, f"one value and the key {key}"
    value = second if first.lower() == key.lower() else first
    if _FLAGS.fullmatch(key):
        return value if re.match(r"(?i)\.?[tf]", value) else None, "True or False"
    if _WHOLE_NUMBERS.fullmatch(key):
        return value if re.fullmatch(r"[-+]?[0-9]{1,9}", value) else None, "a whole number, with no point"
    has_default = key in ("VFlowAng", "XOffset") and value.lower() == "default"
    if key.startswith("FileName") or has_default or fortran_numbers(value, 1):
        return value, ""
    return None, "a number"
