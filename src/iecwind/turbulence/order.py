"""The box that an input file orders, and whether the one beside that file is still it."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

from iecwind.core.box import BoxGrid, BoxSpec
from iecwind.core.errors import InputError
from iecwind.formats.bts import open_bts
from iecwind.formats.turbsim_input import read_turbsim
from iecwind.formats.turbsim_spec import from_turbsim
from iecwind.turbulence.grid import grid_of

MISSING = "it is missing"
OLDER = "it is older than its input"

_HEADER_VALUES = ("ny", "nz", "tower_points", "dy", "dz", "dt", "bottom", "hub_height", "hub_speed", "periodic")


@dataclass(frozen=True)
class BoxOrder:
    """An input file and what it says. A box's description holds the ``mark`` of the input that it was made from."""

    input_file: Path
    spec: BoxSpec
    grid: BoxGrid
    mark: str

    @property
    def box_file(self) -> Path:
        """Where its box is."""
        return box_of(self.input_file)

    @property
    def file_size(self) -> int:
        """Bytes in the .bts, but for its header."""
        return 6 * self.grid.steps * self.grid.points


def read_order(input_file: Path) -> BoxOrder:
    """What a TurbSim input orders."""
    values = read_turbsim(input_file)
    try:
        spec = from_turbsim(values)
        return BoxOrder(input_file, spec, grid_of(spec), values.mark)
    except InputError as error:
        raise InputError(f"{input_file}: {error}") from None


def box_of(input_file: Path) -> Path:
    """Where TurbSim puts the box of an input."""
    return input_file.with_suffix(".bts")


def why_stale(order: BoxOrder) -> str | None:
    """The reason why the box must be made again, or None if it is current. Existing is not enough."""
    try:
        file = open_bts(order.box_file)
    except InputError:
        return "it is damaged" if order.box_file.exists() else MISSING
    difference = grid_difference(file.grid, order.grid)
    if difference:
        return difference
    mark = re.search(r"input [0-9a-f]{24}", file.description)
    if mark:
        return None if mark[0] == order.mark else "it was made from another input"
    # A box from a TurbSim run by hand has no mark, and its header holds neither seed nor TI.
    return OLDER if file.path.stat().st_mtime < order.input_file.stat().st_mtime else None


def grid_difference(found: BoxGrid, wanted: BoxGrid) -> str | None:
    """The first value in which a box's header differs from its order."""
    for name in _HEADER_VALUES:
        value = getattr(found, name)
        ordered = getattr(wanted, name)
        if not math.isclose(value, ordered, rel_tol=1e-4, abs_tol=1e-4):
            return f"its {name} is {value:g}, and its input's {ordered:g}"
    # TurbSim's single precision can add a step, and so reach the next size of FFT.
    if not wanted.steps - 1 <= found.steps <= 1.05 * wanted.steps + 4:
        return f"it has {found.steps:,} steps, and its input {wanted.steps:,}"
    return None
