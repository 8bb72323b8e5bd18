"""A HAWC2 box: three files of bare numbers, and the .hawc2 file in which iecwind states what they are."""

import contextlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal, get_args

import numpy as np

from iecwind.core.box import Box, BoxGrid
from iecwind.core.errors import InputError, require_choice, require_range, shown, unknown
from iecwind.files.templates import fill
from iecwind.files.text import number_text
from iecwind.files.toml_text import read_toml
from iecwind.formats.box_writing import fluctuations, separation_statements, staged_together
from iecwind.formats.fingerprint import Fingerprint
from iecwind.formats.mapped_box import LARGEST, Components, MappedBox, MeanWind, centre_height, centred_grid, mapped

ENDING = ".hawc2"
FORMAT = 1

# In both orders z runs fastest and upwards, then y, then x. The sign of v is the same in both.
Order = Literal["hipersim", "inflowwind"]
ORDERS: tuple[Order, ...] = get_args(Order)
ORDER_WORDS = {
    "hipersim": "the last plane meets the rotor at t = 0, and y runs from right to left looking downwind",
    "inflowwind": "the first plane meets the rotor at t = 0, and y runs from left to right looking downwind",
}
VERSION_NOTICE = "The boxes are for HAWC2 13.1 or later. An older version is reported to play them backwards."

_COUNTS = ("nx", "ny", "nz")
_SIZES = ("dx", "dy", "dz", "centre_height", "hub_height", "hub_speed")
_MEAN = ("shear", "upflow", "skew")
_MANN = ("mann_length", "mann_gamma")
_KEYS = (*_COUNTS, *_SIZES, *_MEAN, *_MANN, "order", "periodic", "description", "fingerprint")


@dataclass(frozen=True, kw_only=True)
class Hawc2Header:
    """What a .hawc2 file states. ``dx`` is in m."""

    grid: BoxGrid
    dx: float
    order: Order
    wind: MeanWind
    mann: tuple[float, float] | None
    description: str
    fingerprint: str | None = None


def data_files(path: Path) -> list[Path]:
    """The files of u, v and w that belong to a .hawc2 file."""
    return [path.with_name(f"{path.stem}_{component}.bin") for component in "uvw"]


def header_of(data_file: Path) -> Path | None:
    """The .hawc2 file beside a file of u, v or w, if there is one."""
    match = re.fullmatch(r"(.+)_[uvw]\.bin", data_file.name)
    header = data_file.with_name(match[1] + ENDING) if match else None
    return header if header and header.is_file() else None


def open_hawc2(path: Path) -> MappedBox:
    """The box of a .hawc2 file, checked against the sizes of its three data files."""
    header = read_hawc2_header(path)
    grid = header.grid
    files = data_files(path)
    require_sizes(files, grid, path.name)
    return MappedBox(
        path=path, grid=grid, files=[path, *files], components=partial(components, files, grid, header.order),
        scales=np.ones(3), mean=header.wind.speeds(grid)[:, None], wind=header.wind, is_added=True,
        mann=header.mann, description=header.description, is_reversed=header.order == "inflowwind",
        fingerprint=None if header.fingerprint is None else Fingerprint(path, files, header.fingerprint),
    )  # fmt: skip


def components(files: Sequence[Path], grid: BoxGrid, order: Order) -> Components:
    """The three files as views [time, z, y]."""
    arrays = [mapped(file, "<f4", 0, (grid.steps, grid.ny, grid.nz)).transpose(0, 2, 1) for file in files]
    if order == "hipersim":
        return [array[::-1] for array in arrays]
    return [array[:, :, ::-1] for array in arrays]


def file_size(path: Path) -> int:
    """The bytes of one component's file."""
    if not path.is_file():
        raise InputError(f"{path}: no such file; a HAWC2 box needs one file for each of u, v and w")
    return path.stat().st_size


def require_sizes(files: Sequence[Path], grid: BoxGrid, source: str) -> None:
    """Refuse a file that does not have exactly the values of the grid, which ``source`` states."""
    needed = 4 * grid.steps * grid.ny * grid.nz
    for file in files:
        size = file_size(file)
        if size != needed:
            cause = "it is cut off, or belongs to another box" if size < needed else "it is too long for that grid"
            raise InputError(
                f"{file}: has {size:,} bytes, but the {grid.steps} x {grid.ny} x {grid.nz} points of {source} need "
                f"{needed:,}; {cause}"
            )


def read_hawc2_header(path: Path) -> Hawc2Header:
    """The keys of a .hawc2 file. All must be there but the description, the fingerprint and those of the Mann model."""
    values = read_toml(path, FORMAT, 'order = "hipersim"')
    for key in values:
        if key not in _KEYS:
            raise InputError(f"{path}: {unknown('key', key, _KEYS)}")

    def stated(key: str, kinds: tuple[type, ...], wanted: str) -> object:
        if key not in values:
            raise InputError(f"{path}: lacks the key {key}")
        if type(values[key]) not in kinds:
            raise InputError(f"{path}: {key} is {shown(values[key])}; it must be {wanted}")
        return values[key]

    def number(key: str, low: float, high: float = LARGEST) -> float:
        kinds, wanted = ((int,), "a whole number") if key in _COUNTS else ((int, float), "a number")
        value = float(str(stated(key, kinds, wanted)))
        require_range(f"{path}: {key}", value, low, high)
        return value

    nx, ny, nz = (int(number(key, 2, 1e9)) for key in _COUNTS)
    dx, dy, dz, centre, hub_height, hub_speed = (number(key, 1 / LARGEST) for key in _SIZES)
    wind = MeanWind(*(number(key, -LARGEST) for key in _MEAN))
    wind.require_sane(path)
    order = str(stated("order", (str,), "a text in quotes"))
    try:
        require_choice("order", order, ORDERS)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    grid = centred_grid(
        (nx, ny, nz), (dx, dy, dz), speed=hub_speed * (centre / hub_height) ** wind.shear, centre=centre,
        hub_height=hub_height, hub_speed=hub_speed, periodic=bool(stated("periodic", (bool,), "true or false")),
    )  # fmt: skip
    has_mann = any(key in values for key in _MANN)
    return Hawc2Header(
        grid=grid,
        dx=dx,
        order="hipersim" if order == "hipersim" else "inflowwind",
        wind=wind,
        mann=(number("mann_length", 0), number("mann_gamma", 0)) if has_mann else None,
        description=str(stated("description", (str,), "a text in quotes")) if "description" in values else "",
        fingerprint=str(stated("fingerprint", (str,), "a text in quotes")) if "fingerprint" in values else None,
    )


def write_hawc2(
    box: Box,
    path: Path,
    description: str,
    wind: MeanWind,
    mann: tuple[float, float] | None = None,
    tag: str = "",
    order: Order = "hipersim",
) -> list[str]:
    """Write the three data files and then the .hawc2 file, and return statements for the user."""
    header = partial(_format_header, box.grid, description, wind, mann, order)
    with staged_together(data_files(path), {path: header}, tag) as drafts, contextlib.ExitStack() as stack:
        files = [stack.enter_context(draft.open("wb")) for draft in drafts]
        for block in fluctuations(box, wind, backwards=order == "hipersim"):
            planes = block if order == "hipersim" else block[:, :, ::-1]
            for file, component in zip(files, planes.transpose(3, 0, 2, 1), strict=True):
                file.write(np.ascontiguousarray(component, "<f4").data)
    return separation_statements(box, wind)


def _format_header(
    grid: BoxGrid, description: str, wind: MeanWind, mann: tuple[float, float] | None, order: Order, fingerprint: str
) -> bytes:
    speed = wind.centre_speed(grid)
    numbers = {
        "dx": speed * grid.dt, "dy": grid.dy, "dz": grid.dz, "dt": grid.dt, "speed": speed,
        "centre_height": centre_height(grid), "hub_height": grid.hub_height, "hub_speed": grid.hub_speed,
        "shear": wind.shear, "upflow": wind.upflow, "skew": wind.skew,
    }  # fmt: skip
    mann_lines = [f"{key} = {number_text(value)}\n" for key, value in zip(_MANN, mann or (), strict=False)]
    text = fill(
        "box_hawc2",
        format=FORMAT,
        description=_quoted(description),
        fingerprint=fingerprint,
        nx=grid.steps,
        ny=grid.ny,
        nz=grid.nz,
        order=order,
        order_words=ORDER_WORDS[order].capitalize(),
        periodic=str(grid.periodic).lower(),
        mann="".join(
            ["\n# The length scale in m and the anisotropy of the Mann model.\n", *mann_lines] if mann else []
        ),
        **{key: number_text(value) for key, value in numbers.items()},
    )
    return text.encode("ascii")


def _quoted(text: str) -> str:
    """A TOML text in ASCII. A null or half of a surrogate pair, which cannot be read back, becomes a question mark."""
    readable = re.sub("[\0\ud800-\udfff]", "?", text)
    escaped = re.sub(r'[^ -~]|["\\]', lambda match: f"\\U{ord(match[0]):08X}", readable)
    return f'"{escaped}"'
