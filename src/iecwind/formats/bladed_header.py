"""The grid of a Bladed-style box (.wnd), and the two kinds of text file that say where it stands."""

import math
import os
import re
import struct
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from iecwind.core.errors import InputError, require_range
from iecwind.files.text import MEGABYTE, parse_number, read_bytes
from iecwind.formats.inflowwind_layout import content_lines
from iecwind.formats.openfast_links import resolved

# The first two bytes: -99, or in the older header the number of components with a minus.
MARKS = (-99, -1, -2, -3)
_SCALING_KEYS = ("UBAR", "REFHT", "TI", "TI_V", "TI_W", "WDIR", "FLINC", "WINDF", "WSHEAR")
# The bytes that a turbulence model adds after the common header.
_MODEL_BYTES = {7: 8, 8: 64}
_LARGEST = 1e6


@dataclass(frozen=True, kw_only=True)
class BladedHeader:
    """Counts and spacings, in m. ``speed`` may be 0 in a box that a scaling file gives its speed."""

    nx: int
    ny: int
    nz: int
    dx: float
    dy: float
    dz: float
    speed: float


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


def read_header(path: Path) -> BladedHeader:
    """The header, checked against the file's size."""
    try:
        with path.open("rb") as file:
            header, components = _header(file)
            start = file.tell()
            size = os.fstat(file.fileno()).st_size
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    except struct.error:
        raise InputError(f"{path}: ends within its header") from None
    has_spacings = all(1 / _LARGEST < value < _LARGEST for value in (header.dx, header.dy, header.dz))
    if not has_spacings or min(header.nx, header.ny, header.nz) < 2 or components not in (1, 2, 3):
        raise InputError(f"{path}: the header of the box is damaged")
    claimed = start + 2 * components * header.nx * header.ny * header.nz
    if size < claimed:
        raise InputError(f"{path}: has {size:,} bytes, but its header needs {claimed:,}; it is cut off or damaged")
    return header


def _header(file: BinaryIO) -> tuple[BladedHeader, int]:
    def read(layout: str) -> tuple[float, ...]:
        return struct.unpack(layout, file.read(struct.calcsize(layout)))

    mark, model = map(int, read("<2h"))
    if mark == -99:
        components = 1 if model in (1, 2) else 3
        if model == 4:
            components = int(read("<i24x")[0])
        elif model in _MODEL_BYTES:
            components = int(read("<4xi")[0])
        dz, dy, dx, half_steps, speed, nz, ny = read("<3fif20x2i")
        read(f"<{24 * (components == 3) + _MODEL_BYTES.get(model, 0)}x")
    else:
        # The older header has millimetres, tenths of m/s and thousandths of points.
        components = -mark
        file.seek(2)
        dz, dy, dx, half_steps, speed, nz, ny = read("<5h10x2h")
        dz, dy, dx, speed, nz, ny = dz / 1000, dy / 1000, dx / 1000, speed / 10, nz // 1000, ny // 1000
        read(f"<{12 * (components == 3)}x")
    return BladedHeader(nx=2 * int(half_steps), ny=int(ny), nz=int(nz), dx=dx, dy=dy, dz=dz, speed=speed), components


def read_summary(path: Path) -> Placement:
    """TurbSim's .sum, by the words that InflowWind looks for."""
    text = read_bytes(path, 100 * MEGABYTE).decode("latin-1").upper()

    def stated(label: str, after: bool = False) -> float | None:
        number = r"([-+]?[0-9]+\.?[0-9]*)"
        match = re.search(rf"{label} *= *{number}" if after else rf"(?m)^ *{number}[ |]+{label}", text)
        return float(match[1]) if match else None

    hub_height = stated("(?:HUB HEIGHT|ZHUB)")
    speed = stated("UBAR", after=True)
    if hub_height is None or speed is None:
        raise InputError(f"{path}: lacks the hub height or UBar, which TurbSim writes with WrBLFF")
    placement = Placement(
        speed=speed,
        hub_height=hub_height,
        centre=hub_height - (stated("HEIGHT OFFSET", after=True) or 0.0),
        periodic="PERIODIC" in text.partition("HEIGHT OFFSET")[2],
        exponent=stated("POWER LAW EXPONENT"),
        upflow=stated("VERTICAL FLOW ANGLE") or 0.0,
        direction=-(stated("HORIZONTAL FLOW ANGLE") or 0.0),
    )
    return _checked(path, placement)


def read_scaling(path: Path) -> tuple[Path, Placement]:
    """The box that a scaling file of WindType 7 names, and its placement. The file has its angles in radians."""
    lines = content_lines(read_bytes(path, MEGABYTE))
    values = {}
    for key in _SCALING_KEYS:
        _, line = next(lines, (0, ""))
        words = [word.strip("\"'") for word in re.findall(r""""[^"]*"|[^\s,]+""", line)[:2]]
        others = [word for word in words if word.upper() != key]
        if len(words) != 2 or len(others) != 1:
            raise InputError(f"{path}: lacks {key} in its place; the lines are {', '.join(_SCALING_KEYS)}")
        values[key] = others[0]
    numbers = {key: parse_number(text, f"{path}: {key}") for key, text in values.items() if key != "WINDF"}
    placement = Placement(
        speed=numbers["UBAR"],
        hub_height=numbers["REFHT"],
        centre=numbers["REFHT"],
        periodic=True,
        exponent=numbers["WSHEAR"],
        upflow=math.degrees(numbers["FLINC"]),
        direction=math.degrees(numbers["WDIR"]),
    )
    return resolved(path.parent, values["WINDF"]), _checked(path, placement)


def _checked(path: Path, placement: Placement) -> Placement:
    require_range(f"{path}: the mean speed", placement.speed, 1 / _LARGEST, _LARGEST, "m/s")
    require_range(f"{path}: the reference height", placement.hub_height, 1 / _LARGEST, _LARGEST, "m")
    for value in (placement.centre, placement.upflow, placement.direction):
        require_range(f"{path}: a height or an angle", value, -_LARGEST, _LARGEST)
    return placement
