"""The header of a Bladed-style box (.wnd), and the two kinds of text file that say where it stands."""

import codecs
import contextlib
import json
import math
import os
import re
import struct
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

from iecwind.core.errors import InputError, require_range, shown
from iecwind.files.text import MEGABYTE, evident_encoding, has_converted_line_ends, parse_number, read_bytes
from iecwind.formats.inflowwind_layout import content_lines
from iecwind.formats.mapped_box import LARGEST, tidy
from iecwind.formats.openfast_links import resolved

# The first two bytes: -99, or in the older header the number of components with a minus.
MARKS = (-99, -1, -2, -3)
# The words by which the text files that iecwind writes are known again.
OWN_WORDS = "written by iecwind"
NO_SHEAR_WORDS = "The shear is NOT in the data"
LAST_WORDS = "End of the scaling file"
DATA_FINGERPRINT = "Fingerprint of the data"
TI_FINGERPRINT = "Fingerprint of the intensities"

_SCALING_KEYS = ("UBAR", "REFHT", "TI", "TI_V", "TI_W", "WDIR", "FLINC", "WINDF", "WSHEAR")
_OPTIONAL_KEYS = ("VLINSHEAR", "HLINSHEAR", "REFLENGTH", "XOFFSET")
_MODELS = (1, 2, 3, 4, 5, 7, 8)
# Spacings along z, y and x, half of the steps, speed, three length scales, highest frequency, seed, nz and ny.
_COMMON = "<3fi5f3i"
# The bytes that are looked at for signs of a copy as text.
_SAMPLE = 20_000


@dataclass(frozen=True, kw_only=True)
class BladedHeader:
    """Counts and spacings, in m. ``speed`` may be 0 in a box that a scaling file gives its speed.

    The values begin at byte ``start``, and ``surplus`` bytes follow the last plane. Only model 4 states the height of
    the ``centre`` and the ``intensities``, as fractions; they are 0 otherwise. ``mann`` is (L, Γ).
    """

    nx: int
    ny: int
    nz: int
    dx: float
    dy: float
    dz: float
    speed: float
    components: int = 3
    start: int = 0
    surplus: int = 0
    centre: float = 0.0
    intensities: tuple[float, ...] = (0.0, 0.0, 0.0)
    mann: tuple[float, float] | None = None


@dataclass(frozen=True, kw_only=True)
class Placement:
    """What a text file adds, in SI and degrees. ``direction`` is clockwise; None is what the file does not state."""

    speed: float
    hub_height: float
    centre: float
    periodic: bool
    exponent: float | None
    upflow: float
    direction: float


@dataclass(frozen=True, kw_only=True)
class Summary(Placement):
    """A .sum. ``clockwise`` data have y reversed, and ``left_handed`` data the sign of v.

    ``lacks_shear`` marks the .sum that iecwind writes beside a box for Bladed, whose mean wind is in a scaling file.
    The fingerprints are those of the .wnd and the TIs as iecwind wrote them.
    """

    intensities: tuple[float, ...]
    clockwise: bool
    left_handed: bool
    lacks_shear: bool
    description: str
    data_fingerprint: str | None = None
    ti_fingerprint: str | None = None


@dataclass(frozen=True, kw_only=True)
class Scaling(Placement):
    """A scaling file. The linear shears are shares of the speed per metre, and ``offset`` is XOFFSET in m.

    ``unread`` has the lines that InflowWind passes over, and ``is_own`` says that iecwind wrote the file.
    """

    intensities: tuple[float, ...]
    vertical_shear: float
    horizontal_shear: float
    offset: float
    unread: tuple[int, ...]
    is_own: bool


def is_bladed(path: Path) -> bool:
    """Whether a file begins as a binary Bladed box."""
    if not path.is_file():
        return False
    try:
        with path.open("rb") as file:
            head = file.read(200)
    except OSError:
        return False
    # The mark -2 is also the byte-order mark of big-endian UTF-16, in which every other byte of a number is zero.
    if head.startswith(codecs.BOM_UTF16_BE) and head[2::2].count(0) > 0.4 * len(head):
        return False
    return len(head) > 1 and int.from_bytes(head[:2], "little", signed=True) in MARKS


def read_header(path: Path) -> BladedHeader:
    """The header, checked against the file's size.

    It can only state an even number of planes. As in InflowWind, one more counts if the file has it.
    """
    try:
        with path.open("rb") as file:
            header = _header(file, path)
            size = os.fstat(file.fileno()).st_size
            sample = file.read(_SAMPLE)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    except struct.error:
        raise InputError(f"{path}: ends within its header") from None
    has_spacings = all(1 / LARGEST < value < LARGEST for value in (header.dx, header.dy, header.dz))
    if not has_spacings or min(header.nx, header.ny, header.nz) < 2 or header.components not in (1, 2, 3):
        raise InputError(f"{path}: the header of this Bladed box is damaged")
    plane = 2 * header.components * header.ny * header.nz
    claimed = header.start + header.nx * plane
    if size < claimed:
        raise InputError(f"{path}: has {size:,} bytes, but its header needs {claimed:,}; it is cut off or damaged")
    if size > claimed and has_converted_line_ends(sample):
        raise InputError(f"{path}: is damaged: it was copied as text, which has added bytes to it")
    odd_planes = int(size >= claimed + plane)
    return replace(header, nx=header.nx + odd_planes, surplus=size - claimed - odd_planes * plane)


def _header(file: BinaryIO, path: Path) -> BladedHeader:
    def read(layout: str) -> tuple[float, ...]:
        return struct.unpack(layout, file.read(struct.calcsize(layout)))

    mark, model = map(int, read("<2h"))
    if mark not in MARKS:
        raise InputError(f"{path}: is not a binary Bladed box")
    centre = 0.0
    percentages = [0.0, 0.0, 0.0]
    mann = None
    if mark == -99:
        if model not in _MODELS:
            raise InputError(f"{path}: has turbulence model {model}; the headers of 1 to 5, 7 and 8 are known")
        components = 1.0 if model in (1, 2) else 3.0
        if model == 4:
            components, centre, *percentages = read("<i8x4f")
        elif model in (7, 8):
            components = read("<4xi")[0]
        dz, dy, dx, half_steps, speed, *_, nz, ny = read(_COMMON)
        read(f"<{24 * (components == 3) + 8 * (model == 7)}x")
        if model == 8:
            gamma, length = read("<2f56x")
            mann = (tidy(length), tidy(gamma)) if 0 < length < LARGEST and 0 <= gamma < LARGEST else None
    else:
        # The older header has millimetres, tenths of m/s and thousandths of points.
        components = -mark
        file.seek(2)
        dz, dy, dx, half_steps, speed, nz, ny = read("<5h10x2h")
        dz, dy, dx, speed, nz, ny = dz / 1000, dy / 1000, dx / 1000, speed / 10, nz // 1000, ny // 1000
        read(f"<{12 * (components == 3)}x")
    return BladedHeader(
        nx=2 * int(half_steps), ny=int(ny), nz=int(nz), dx=dx, dy=dy, dz=dz, speed=speed,
        components=int(components), start=file.tell(), centre=centre,
        intensities=tuple(value / 100 for value in percentages), mann=mann,
    )  # fmt: skip


def format_header(header: BladedHeader) -> bytes:
    """The header of model 4 if it has a ``centre``, else of model 8 if it has ``mann``, else of model 7.

    The length scales, the coherence and the seed only record how a box was made, and are 0.
    """
    sizes = (header.dz, header.dy, header.dx, header.nx // 2, header.speed)
    highest_frequency = header.speed / (2 * header.dx)
    common = struct.pack(_COMMON, *sizes, 0, 0, 0, highest_frequency, 0, header.nz, header.ny) + bytes(24)
    if header.centre:
        percentages = (100 * value for value in header.intensities)
        return struct.pack("<2hi8x4f", -99, 4, 3, header.centre, *percentages) + common
    model = 7
    tail = bytes(8)
    if header.mann:
        model = 8
        length, gamma = header.mann
        ratios = (value / (header.intensities[0] or 1.0) for value in header.intensities[1:])
        tail = struct.pack("<4f48x", gamma, length, *ratios)
    return struct.pack("<2h2i", -99, model, 12 + len(common) + len(tail), 3) + common + tail


class SummaryLines:
    """The lines of a .sum, in which each label is looked for from a given line on."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.lines = [line.decode("latin-1") for line in _plain_bytes(path, 100 * MEGABYTE).splitlines()]
        # InflowWind reads no further than this line, so what follows it is free text.
        self.end = len(self.lines)
        last = self.find("BLADED LEFT-HAND RULE")
        if last is not None:
            self.end = last + 1
        odd = self.find("\xc2\xa0")
        if odd is not None:
            raise InputError(
                f"{path}, line {odd + 1}: has a no-break space, which InflowWind does not take for a space"
            )

    def find(self, label: str, start: int = 0) -> int | None:
        """The index of the first line that has the label, which is a pattern."""
        pattern = re.compile(label, re.IGNORECASE)
        return next((index for index in range(start, self.end) if pattern.search(self.lines[index])), None)

    def number(self, index: int, what: str, after_equals: bool = False) -> float:
        """The number that begins a line, or that follows its equals sign."""
        line = self.lines[index] if index < len(self.lines) else ""
        text = line.partition("=")[2] if after_equals else line
        word = re.split(r"[ \t%|]|,(?![0-9])", text.strip(" \t"), maxsplit=1)[0]
        return parse_number(word, f"{self.path}, line {index + 1}: {what}")

    def stated(self, label: str) -> float | None:
        """The number before a label that only TurbSim's echo of its input has; None for N/A or no such line."""
        index = self.find(rf"^\s*[-+.0-9]\S*[\s|]+{label}")
        return None if index is None else self.number(index, label)


def read_summary(path: Path) -> Summary:
    """TurbSim's .sum, by the words that InflowWind looks for and in its order."""
    text = SummaryLines(path)
    hub_line = text.find("HUB HEIGHT|ZHUB")
    speed_line = None if hub_line is None else text.find("UBAR", hub_line + 1)
    if hub_line is None or speed_line is None:
        raise InputError(f"{path}: lacks the hub height or UBar, which TurbSim writes with WrBLFF")
    hub_height = text.number(hub_line, "the hub height")
    percentages = [text.number(speed_line + 1 + row, f"TI({name})", True) for row, name in enumerate("uvw")]
    offset_line = text.find("HEIGHT OFFSET", speed_line + 4)
    offset = 0.0 if offset_line is None else text.number(offset_line, "the height offset", True)
    # Without that line InflowWind does not look for the two that follow it.
    rest = text.end if offset_line is None else offset_line + 1
    is_own = OWN_WORDS in text.lines[0]
    summary = Summary(
        speed=text.number(speed_line, "UBar", True),
        hub_height=hub_height,
        centre=hub_height - offset,
        periodic=text.find("PERIODIC", rest) is not None,
        exponent=text.stated("power law exponent"),
        upflow=text.stated("vertical flow angle") or 0.0,
        direction=-(text.stated("horizontal flow angle") or 0.0),
        intensities=tuple(value / 100 for value in percentages),
        clockwise=_is_clockwise(text, hub_line),
        left_handed=text.find("BLADED LEFT-HAND RULE", rest) is not None,
        lacks_shear=text.find(NO_SHEAR_WORDS) is not None,
        description=_description(text) if is_own else "",
        data_fingerprint=_fingerprint(text, DATA_FINGERPRINT),
        ti_fingerprint=_fingerprint(text, TI_FINGERPRINT),
    )
    _require_sane(path, summary, summary.intensities)
    return summary


def _is_clockwise(text: SummaryLines, hub_line: int) -> bool:
    index = text.find("CLOCKWISE")
    if index is None or index > hub_line:
        return False
    answer = text.lines[index].lstrip(" \t.")[:1].upper()
    if answer not in ("T", "Y", "F", "N"):
        raise InputError(f"{text.path}, line {index + 1}: the line on clockwise rotation must begin with True or False")
    return answer in ("T", "Y")


def _fingerprint(text: SummaryLines, label: str) -> str | None:
    entries = (line.partition("=") for line in text.lines[text.end :])
    return next((value.strip() for key, _, value in entries if key.strip() == label), None)


def _description(text: SummaryLines) -> str:
    """The last line of a .sum that iecwind wrote. Without it the file is cut off."""
    for line in text.lines[text.end :]:
        match = re.fullmatch(r'\s*Description\s*=\s*(".*")\s*', line)
        if match:
            with contextlib.suppress(ValueError):
                return str(json.loads(match[1]))
    raise InputError(f"{text.path}: lacks the description that iecwind writes last; it is cut off or damaged")


def read_scaling(path: Path) -> tuple[Path, Scaling]:
    """The box that a scaling file of WindType 7 names, and its placement. The file has its angles in radians."""
    data = _plain_bytes(path, MEGABYTE)
    is_own = OWN_WORDS.encode() in data.lower()
    if is_own and LAST_WORDS.lower().encode() not in data.lower():
        raise InputError(f"{path}: lacks the last line that iecwind wrote, ! {LAST_WORDS}; it may be cut off")
    lines = list(content_lines(data))
    values = {}
    for key in (*_SCALING_KEYS, *_OPTIONAL_KEYS):
        number, line = lines[0] if lines else (0, "")
        value = _value_of(key, line)
        if value is not None:
            values[key] = value
            lines.pop(0)
        elif key in _SCALING_KEYS:
            found = f"line {number} is {shown(line)}" if line else "the file ends before it"
            raise InputError(f"{path}: lacks {key} in its place ({found}); the lines are {', '.join(_SCALING_KEYS)}")
    numbers = dict.fromkeys(_OPTIONAL_KEYS, 0.0)
    numbers |= {key: parse_number(text, f"{path}: {key}") for key, text in values.items() if key != "WINDF"}
    for key in _OPTIONAL_KEYS:
        require_range(f"{path}: {key}", numbers[key], -LARGEST, LARGEST)
    length = 1.0
    if numbers["VLINSHEAR"] or numbers["HLINSHEAR"]:
        length = numbers["REFLENGTH"]
        require_range(f"{path}: with a linear shear, REFLENGTH", length, 1 / LARGEST, LARGEST, "m")
    scaling = Scaling(
        speed=numbers["UBAR"],
        hub_height=numbers["REFHT"],
        centre=numbers["REFHT"],
        periodic=True,
        exponent=numbers["WSHEAR"],
        upflow=math.degrees(numbers["FLINC"]),
        direction=math.degrees(numbers["WDIR"]),
        intensities=(numbers["TI"], numbers["TI_V"], numbers["TI_W"]),
        vertical_shear=numbers["VLINSHEAR"] / length,
        horizontal_shear=numbers["HLINSHEAR"] / length,
        offset=numbers["XOFFSET"],
        unread=tuple(number for number, _ in lines),
        is_own=is_own,
    )
    _require_sane(path, scaling, scaling.intensities)
    return resolved(path.parent, values["WINDF"]), scaling


def _value_of(key: str, line: str) -> str | None:
    """The value of a line that has the key before it or after it. A decimal comma stays in it, to be refused."""
    found = re.findall(r""""[^"]*"|'[^']*'|[-+]?[0-9]+,[0-9]+|[^\s,]+""", line, re.ASCII)
    words = [word.strip("\"'") for word in found[:2]]
    others = [word for word in words if word.upper() != key]
    return others[0] if len(words) == 2 and len(others) == 1 else None


def _plain_bytes(path: Path, limit: int) -> bytes:
    data = read_bytes(path, limit)
    encoding = evident_encoding(data)
    if encoding and encoding != "utf-8-sig":
        raise InputError(f"{path}: is binary or {encoding[:6].upper()}, which InflowWind cannot read; save it as ASCII")
    return data


def _require_sane(path: Path, placement: Placement, intensities: tuple[float, ...]) -> None:
    require_range(f"{path}: the mean speed", placement.speed, 1 / LARGEST, LARGEST, "m/s")
    require_range(f"{path}: the reference height", placement.hub_height, 1 / LARGEST, LARGEST, "m")
    for value in (placement.centre, placement.upflow, placement.direction):
        require_range(f"{path}: a height or an angle", value, -LARGEST, LARGEST)
    for value in intensities:
        require_range(f"{path}: a TI", value, 0, LARGEST)
