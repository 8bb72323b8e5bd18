"""One group of Bladed's results: a header .%NN and its data .$NN."""

import math
import re
from dataclasses import dataclass, field
from itertools import groupby, product
from pathlib import Path

import numpy as np

from iecwind.core.errors import InputError, shown
from iecwind.core.types import Array
from iecwind.files.text import parse_number, plain, read_text
from iecwind.formats import output_parts as parts

_GROUP_KEYS = ("ACCESS", "FORMAT", "NDIMENS", "DIMENS", "GENLAB", "VARIAB", "VARUNIT")
_AXIS_KEYS = ("AXISLAB", "AXIUNIT", "AXIVAL", "AXITICK", "MIN", "STEP")
# With any other value than these, the data would not be plain numbers.
_NEUTRAL = {"HEADREC": 0.0, "VAROFFSET": 0.0, "VARSCALE": 1.0}
_UNUSED_KEYS = ("FILE", "FORM", "RECL", "CONTENT", "CONFIG", "AXIMETH", "NVARS", "ULOADS", "MAXTIME", "MINTIME", "MEAN")
_KEYS = {*_GROUP_KEYS, *_AXIS_KEYS, *_NEUTRAL, *_UNUSED_KEYS}
_FORMATS = {"R*4": "<f4", "R*8": "<f8", "I*4": "<i4"}
_WORD = re.compile(r"""'([^\n]{0,1000}?)'(?!\S)|"([^"]{0,1000})"(?!\S)|(\S+)""")
# In the order in which they are written. N is no newton: it stands for a pure number.
_UNITS = {"F": "N", "M": "kg", "P": "W", "Q": "var", "V": "V", "I": "A", "L": "m", "A": "rad", "T": "s"}
_UNIT_CODE = re.compile(rf"([{''.join(_UNITS)}]+|[N1])(?:/([{''.join(_UNITS)}]+))?")


@dataclass
class _Keys:
    """The lines of each key of a header, or of one of its axes. A list may run over several."""

    path: Path
    lines: dict[str, list[str]] = field(default_factory=dict)

    def words(self, key: str, count: int) -> list[str]:
        if key not in self.lines:
            raise InputError(f"{self.path}: is cut off or is not the header of a Bladed result: it lacks {key}")
        words: list[str] = []
        for line in self.lines[key]:
            words += [parts.tidy("".join(word)) for word in _WORD.findall(line)]
            if len(words) >= count:
                break
        if len(words) != count:
            raise InputError(f"{self.path}: is cut off or damaged: {key} has {len(words)} values, and needs {count}")
        return words

    def word(self, key: str) -> str:
        return self.words(key, 1)[0]

    def label(self, key: str) -> str:
        """A text that may lack its quotes, or be absent."""
        return parts.tidy(self.lines.get(key, [""])[0].strip().strip("'\""))

    def numbers(self, key: str, count: int) -> list[float]:
        return [parse_number(word, f"{self.path}: {key}") for word in self.words(key, count)]


@dataclass(frozen=True, eq=False)
class Group:
    """What a header states. The channels are each variable at each station, and ``last_axis`` has ``steps`` values."""

    path: Path
    label: str
    variables: list[str]
    unit_codes: list[str]
    stations: list[str]
    steps: int
    binary_type: str | None
    last_axis: _Keys

    @property
    def axis_label(self) -> str:
        """What the rows of the data stand for."""
        return self.last_axis.label("AXISLAB")

    @property
    def is_time_series(self) -> bool:
        """The other groups are tables, such as a histogram of step sizes."""
        return self.axis_label.lower() == "time"

    @property
    def channel_count(self) -> int:
        """The numbers in one step."""
        return len(self.variables) * len(self.stations)


def read_group(path: Path) -> Group:
    """Read a header."""
    keys, axes = _split(read_text(path, parts.MAX_HEADER_BYTES), path)
    dimensions = parts.whole_number(keys.word("NDIMENS"), f"{path}: NDIMENS")
    sizes = [parts.whole_number(word, f"{path}: DIMENS") for word in keys.words("DIMENS", max(dimensions, 1))]
    if len(axes) != dimensions - 1:
        raise InputError(f"{path}: is cut off or damaged: it has {len(axes)} AXISLAB for NDIMENS {dimensions}")
    if not axes:
        axes = [_Keys(path)]
        sizes.append(1)
    if 0 in sizes[:-1]:
        raise InputError(f"{path}: is damaged: DIMENS gives it no channels")
    parts.require_size(path, math.prod(sizes[:-1]), sizes[-1])
    _require_plain_numbers(keys)
    # The first axis runs fastest.
    places = [_places(axis, size) for axis, size in zip(axes[:-1], sizes[1:-1], strict=True)]
    return Group(
        path,
        label=keys.label("GENLAB"),
        variables=keys.words("VARIAB", sizes[0]),
        unit_codes=keys.words("VARUNIT", sizes[0]),
        stations=[", ".join(reversed(station)) for station in product(*reversed(places))],
        steps=sizes[-1],
        binary_type=_binary_type(keys),
        last_axis=axes[-1],
    )


def _split(text: str, path: Path) -> tuple[_Keys, list[_Keys]]:
    """The keys of the group, and those of each axis."""
    keys = _Keys(path)
    axes: list[_Keys] = []
    key = ""
    current: list[str] = []
    lines = plain(text).split("\n")
    for number, line in enumerate(lines, start=1):
        first, *rest = line.split(maxsplit=1) or [""]
        if first not in _KEYS:
            current.append(line)
            continue
        key = first
        current = rest or [""]
        if key == "AXISLAB":
            axes.append(_Keys(path))
        owner = axes[-1] if axes and key in _AXIS_KEYS else keys
        if key not in _UNUSED_KEYS and owner.lines.setdefault(key, current)[0] != current[0]:
            raise InputError(f"{path}, line {number}: {key} stands twice, with different values")
    # 5.0E-002 is still a number when its end is lost.
    if key in _AXIS_KEYS and lines[-1].strip():
        raise InputError(f"{path}: is cut off in {key}")
    return keys, axes


def _require_plain_numbers(keys: _Keys) -> None:
    for key, neutral in _NEUTRAL.items():
        for word in keys.lines.get(key, [""])[0].split():
            if parse_number(word, f"{keys.path}: {key}") != neutral:
                raise InputError(f"{keys.path}: {key} is {word}; only results with {key} {neutral:g} are read")


def _binary_type(keys: _Keys) -> str | None:
    access = keys.word("ACCESS").upper()
    if access not in ("D", "S"):
        raise InputError(f"{keys.path}: ACCESS is {shown(access)}; it must be D for binary data or S for text")
    if access == "S":
        return None
    name = keys.word("FORMAT").upper()
    if name not in _FORMATS:
        raise InputError(f"{keys.path}: FORMAT is {shown(name)}; it must be one of {', '.join(_FORMATS)}")
    return _FORMATS[name]


def _places(axis: _Keys, size: int) -> list[str]:
    """The stations along one axis, as in ``20.2 m``."""
    if "AXITICK" in axis.lines:
        return axis.words("AXITICK", size)
    code = axis.label("AXIUNIT")
    unit = unit_of(code) or code
    return [f"{value + 0.0:g} {unit}".removesuffix(" -").strip() for value in _axis_values(axis, size)]


def _axis_values(axis: _Keys, size: int) -> Array:
    if "AXIVAL" in axis.lines:
        return np.array(axis.numbers("AXIVAL", size))
    (first,) = axis.numbers("MIN", 1)
    (step,) = axis.numbers("STEP", 1)
    with np.errstate(over="ignore"):
        return parts.as_written(first) + parts.as_written(step) * np.arange(size, dtype=np.float64)


def unit_of(code: str) -> str | None:
    """The SI unit of a code of dimensions, as in ``N-m`` for FL; None if it is no such code."""
    match = _UNIT_CODE.fullmatch(code)
    if not match:
        return "-" if code in ("", "-") else None
    above = _product(match[1])
    if not match[2]:
        return above or "-"
    below = _product(match[2])
    return f"{above or '1'}/({below})" if "-" in below else f"{above or '1'}/{below}"


def _product(letters: str) -> str:
    ordered = sorted((letter for letter in letters if letter in _UNITS), key=list(_UNITS).index)
    powers = [(_UNITS[letter], len(list(same))) for letter, same in groupby(ordered)]
    return "-".join(unit if power == 1 else f"{unit}^{power}" for unit, power in powers)


def group_time(group: Group) -> Array:
    """The times of a series of two steps or more, as its header states them, s."""
    unit = group.last_axis.label("AXIUNIT")
    if unit not in ("T", ""):
        raise InputError(f"{group.path}: the AXIUNIT of Time is {shown(unit)}; it must be T")
    time = _axis_values(group.last_axis, group.steps)
    if not np.abs(time).max() < 1e12 or np.diff(time).min() < 1e-12:
        raise InputError(f"{group.path}: is damaged: its time does not rise, or passes 1e12 s")
    return time


def group_values(group: Group, path: Path) -> Array:
    """A row for each channel from the data in ``path``: all variables of the first station, then of the next."""
    count = group.channel_count * group.steps
    if group.binary_type:
        values = parts.binary_values(path, group.binary_type, count, group.path)
    else:
        values = _text_values(path)
    if values.size != count:
        fault = "is cut off" if values.size < count else "is damaged, or belongs to another run"
        raise InputError(f"{path}: {fault}: its {group.path.suffix} calls for {count:,} values, not {values.size:,}")
    return values.reshape(group.steps, group.channel_count).T


def _text_values(path: Path) -> Array:
    lines = plain(read_text(path, parts.MAX_BYTES)).split("\n")
    table = parts.quick_table(lines, path)
    if table is not None:
        return table
    values = []
    for number, line in enumerate(lines, start=1):
        values += [parts.fortran_number(word, f"{path}, line {number}: a value") for word in line.split()]
    return np.array(values)
