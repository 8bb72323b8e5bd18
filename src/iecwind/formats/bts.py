"""TurbSim's binary full-field file (.bts)."""

import math
import os
import struct
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from iecwind.core.box import Box, BoxGrid
from iecwind.core.errors import InputError
from iecwind.core.types import Field
from iecwind.files.text import has_converted_line_ends
from iecwind.files.transaction import staged
from iecwind.formats.mapped_box import LARGEST, time_blocks

_HEADER = struct.Struct("<h4i12fi")
_PERIODIC, _NOT_PERIODIC = 8, 7
_LONGEST_DESCRIPTION = 200
# The bytes that are read with the header.
_SAMPLE = 20_000


@dataclass(frozen=True, eq=False)
class BtsFile:
    """An opened header. A stored integer is value × slope + offset. ``surplus`` bytes follow the last time step."""

    path: Path
    grid: BoxGrid
    description: str
    slopes: Field
    offsets: Field
    start: int
    surplus: int

    @property
    def notices(self) -> list[str]:
        """What is unusual about the file. TurbSim does not shorten a file that it writes over."""
        if not self.surplus:
            return []
        return [
            f"{self.path.name}: {self.surplus:,} bytes after its last time step are ignored; "
            "TurbSim leaves such bytes when it overwrites a longer file."
        ]

    def stored(self) -> NDArray[np.int16]:
        """The integers [time, point, component], mapped rather than loaded."""
        return np.memmap(self.path, "<i2", "r", self.start, (self.grid.steps, self.grid.points, 3))

    def series(self, points: Sequence[int] | slice) -> Field:
        """The velocities [time, point, component] of some points. Point z × ny + y; the tower's come last."""
        values = np.array(self.stored()[:, points], dtype=np.float32)
        values -= self.offsets
        values /= self.slopes
        return values


def open_bts(path: Path) -> BtsFile:
    """The header, checked against the file's size before any memory is taken."""
    try:
        with path.open("rb") as file:
            head, size = file.read(_SAMPLE), os.fstat(file.fileno()).st_size
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    if len(head) < _HEADER.size or _HEADER.unpack_from(head)[0] not in (_PERIODIC, _NOT_PERIODIC):
        raise InputError(f"{path}: is not a TurbSim .bts box")
    kind, nz, ny, tower, steps, dz, dy, dt, speed, hub, bottom, *scaling, length = _HEADER.unpack_from(head)
    if not (
        min(nz, ny, steps) > 1
        and min(tower, length) >= 0
        and all(1 / LARGEST < value < LARGEST for value in (dz, dy, dt, speed, hub))
        and abs(bottom) < LARGEST
        and all(map(_is_scaling, scaling[::2], scaling[1::2]))
    ):
        raise InputError(f"{path}: the header of the box is damaged")
    start = _HEADER.size + length
    claimed = start + 6 * steps * (ny * nz + tower)
    if size < claimed:
        raise InputError(f"{path}: has {size:,} bytes, but its header needs {claimed:,}; it is cut off or damaged")
    if size > claimed and has_converted_line_ends(head):
        raise InputError(f"{path}: is damaged: it was copied as text, which has added bytes to it")
    # The shortest decimal that single precision keeps: 0.05 rather than 0.05000000074505806.
    dz, dy, dt, speed, hub, bottom = (float(str(np.float32(value))) for value in (dz, dy, dt, speed, hub, bottom))
    grid = BoxGrid(
        ny=ny, nz=nz, tower_points=tower, steps=steps, dy=dy, dz=dz, dt=dt,
        bottom=bottom, hub_height=hub, hub_speed=speed, periodic=kind == _PERIODIC,
    )  # fmt: skip
    slopes, offsets = np.array(scaling, dtype=np.float32).reshape(3, 2).T
    description = head[_HEADER.size : start][:_LONGEST_DESCRIPTION].decode("ascii", "replace")
    return BtsFile(path, grid, description, slopes, offsets, start, size - claimed)


def _is_scaling(slope: float, offset: float) -> bool:
    """Whether every stored integer stands for a speed of a sane size. A constant component has a slope of 1."""
    return math.isfinite(slope) and 2**15 + abs(offset) < LARGEST * abs(slope)


def read_bts(path: str | os.PathLike[str]) -> Box:
    """The whole of a .bts file, which takes twice its size in memory."""
    file = open_bts(Path(path))
    return whole_box(file.grid, file.series(slice(None)))


def whole_box(grid: BoxGrid, values: Field) -> Box:
    """The box of the series [time, point, component] of all points, which are not copied."""
    nodes = grid.ny * grid.nz
    return Box(grid, values[:, :nodes].reshape(grid.steps, grid.nz, grid.ny, 3), values[:, nodes:])


def format_header(grid: BoxGrid, slopes: Field, offsets: Field, description: str) -> bytes:
    """The bytes before the first time step."""
    text = description.encode("ascii", "replace")[:_LONGEST_DESCRIPTION]
    counts = (grid.nz, grid.ny, grid.tower_points, grid.steps)
    sizes = (grid.dz, grid.dy, grid.dt, grid.hub_speed, grid.hub_height, grid.bottom)
    scaling = np.column_stack([slopes, offsets]).ravel().tolist()
    return _HEADER.pack(_PERIODIC if grid.periodic else _NOT_PERIODIC, *counts, *sizes, *scaling, len(text)) + text


def write_bts(box: Box, path: Path, description: str, tag: str = "") -> list[str]:
    """Write a box whole or not at all, with 16 bits over each component's range. Return statements for the user."""
    grid = box.grid
    nodes = grid.ny * grid.nz
    parts = [part for part in (box.velocity, box.tower) if part.size]
    low = np.array([min(float(part[..., index].min()) for part in parts) for index in range(3)])
    high = np.array([max(float(part[..., index].max()) for part in parts) for index in range(3)])
    # Over a narrower range the offset would be too large for single precision.
    spans = np.maximum(high - low, np.maximum(np.abs(high) / 20, 1.0))
    slopes = (65_000 / spans).astype(np.float32)
    offsets = (-slopes * (low + high) / 2).astype(np.float32)
    with staged(path, tag) as draft, draft.open("wb") as file:
        file.write(format_header(grid, slopes, offsets, description))
        for steps in time_blocks(grid.steps, grid.points):
            block = np.empty((steps.stop - steps.start, grid.points, 3))
            block[:, :nodes] = box.velocity[steps].reshape(-1, nodes, 3)
            if grid.tower_points:
                block[:, nodes:] = box.tower[steps]
            file.write(np.rint(block * slopes + offsets).astype("<i2").data)
    if description.isascii() and len(description) <= _LONGEST_DESCRIPTION:
        return []
    return [f"A .bts keeps only {_LONGEST_DESCRIPTION} ASCII characters of its description."]
