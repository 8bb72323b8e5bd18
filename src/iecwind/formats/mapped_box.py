"""A box whose files hold scaled values without all of the mean wind, read as the velocities that they stand for."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iecwind.core.box import BoxGrid, flow_axes
from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array, Field
from iecwind.formats.fingerprint import Fingerprint

# No length, time or speed of a box comes near this or its inverse, in SI.
LARGEST = 1e6
_BLOCK_VALUES = 300_000
# A row below this is on the ground, m. There the power law is so steep that a rounded height would change it.
_GROUND = 0.01

# The stored u, v and w as views [time, z, y], with y from negative to positive. A missing component is 0.
Components = Sequence[NDArray[Any]]


@dataclass(frozen=True)
class MeanWind:
    """The power law through a grid's hub speed at its hub height, and the angles of ``flow_axes`` in degrees."""

    shear: float
    upflow: float = 0.0
    skew: float = 0.0

    @property
    def axes(self) -> Array:
        """The matrix that turns u, v and w along the flow into x, y and z."""
        return flow_axes(self.upflow, self.skew)

    def speeds(self, grid: BoxGrid) -> Array:
        """The mean speed of each row. As in InflowWind, there is none at the ground or below it."""
        above = grid.z > _GROUND
        heights = np.where(above, grid.z, grid.hub_height)
        return np.where(above, grid.hub_speed * (heights / grid.hub_height) ** self.shear, 0.0)

    def centre_speed(self, grid: BoxGrid) -> float:
        """The mean speed at the grid's centre, which is the speed at which a HAWC2 or Bladed box moves."""
        return float(grid.hub_speed * (centre_height(grid) / grid.hub_height) ** self.shear)

    def require_sane(self, source: object) -> None:
        """Refuse an exponent or an angle that no wind has."""
        require_range(f"{source}: the shear exponent", self.shear, -2, 2)
        require_range(f"{source}: the upflow", self.upflow, -90, 90, "degrees")
        require_range(f"{source}: the flow's direction", self.skew, -360, 360, "degrees")


@dataclass(frozen=True, eq=False, kw_only=True)
class MappedBox:
    """A velocity along the flow is a stored value × its scale, plus ``mean[z, y]`` for u.

    ``wind`` is the mean wind that the files state, and ``is_added`` says that it is not in the stored values. Plane
    ``first`` of the components is the box's first time step. ``files`` are all that were read, and ``mann`` is (L, Γ).

    ``is_reversed`` marks a .hawc2 in InflowWind's order. ``edits`` says where the text files that iecwind wrote no
    longer agree with each other or with the data's header.
    """

    path: Path
    grid: BoxGrid
    files: list[Path]
    components: Callable[[], Components]
    scales: Array
    mean: Array
    wind: MeanWind | None
    is_added: bool
    first: int = 0
    mann: tuple[float, float] | None = None
    description: str = ""
    notices: list[str] = field(default_factory=list)
    is_reversed: bool = False
    edits: list[str] = field(default_factory=list)
    fingerprint: Fingerprint | None = None

    def series(self, points: Sequence[int] | slice) -> Field:
        """The velocities [time, point, component] of some points, in OpenFAST's axes. Point z × ny + y."""
        grid = self.grid
        rows, columns = np.divmod(np.arange(grid.points)[points], grid.ny)
        mean = np.broadcast_to(self.mean, (grid.nz, grid.ny))[rows, columns]
        axes = self.wind.axes if self.wind and self.is_added else np.eye(3)
        components = self.components()
        values = np.empty((grid.steps, len(rows), 3), np.float32)
        for planes in time_blocks(grid.steps, len(rows)):
            block = np.zeros((planes.stop - planes.start, len(rows), 3))
            with np.errstate(all="ignore"):
                for index, component in enumerate(components):
                    block[..., index] = component[planes, rows, columns] * self.scales[index]
                block[..., 0] += mean
            if not (np.abs(block) < LARGEST).all():
                raise InputError(f"{self.path}: the box holds values that are no speeds; it is damaged")
            steps = (np.arange(planes.start, planes.stop) - self.first) % grid.steps
            values[steps] = block @ axes.T
        return values


def time_blocks(steps: int, points: int) -> Iterator[slice]:
    """Runs of time steps that are small enough to be worked on beside a whole box."""
    size = max(_BLOCK_VALUES // max(3 * points, 1), 1)
    for start in range(0, steps, size):
        yield slice(start, min(start + size, steps))


def mapped(path: Path, kind: str, start: int, shape: tuple[int, ...]) -> NDArray[Any]:
    """The numbers of a file from byte ``start`` on, mapped rather than loaded."""
    try:
        return np.asarray(np.memmap(path, kind, "r", start, shape))
    except (OSError, ValueError):
        raise InputError(f"{path}: cannot be read, or has changed since it was opened") from None


def centre_height(grid: BoxGrid) -> float:
    """The height of the middle of the grid."""
    return grid.bottom + grid.dz * (grid.nz - 1) / 2


def central_node(grid: BoxGrid) -> tuple[int, int]:
    """The row and column by whose σ InflowWind rescales a box. With an even count it is the one below or at -y."""
    return (grid.nz - 1) // 2, (grid.ny - 1) // 2


def node_words(grid: BoxGrid, node: tuple[int, int]) -> str:
    """Where the node of this row and column is."""
    row, column = node
    return f"y = {grid.y[column]:.5g} m and z = {grid.z[row]:.5g} m"


def central_sigmas(components: Components, grid: BoxGrid) -> Array:
    """The σ of the stored u, v and w at the central node."""
    return node_sigmas(components, central_node(grid))


def node_sigmas(components: Components, node: tuple[int, int]) -> Array:
    """The σ of the stored u, v and w at a row and column."""
    row, column = node
    sigmas = np.zeros(3)
    with np.errstate(all="ignore"):
        for index, component in enumerate(components):
            sigmas[index] = component[:, row, column].std(dtype=float)
    return sigmas


def scales_for(sigmas: Array, stored: Array, source: object) -> Array:
    """The factors that turn the ``stored`` σ of one node into ``sigmas``."""
    if not np.isfinite(stored).all():
        raise InputError(f"{source}: the box holds values that are no speeds; it is damaged")
    for name, wanted, found in zip("uvw", sigmas, stored, strict=True):
        if wanted and not found:
            raise InputError(f"{source}: {name} is constant in the grid's middle, so it cannot be scaled to a TI")
    return np.asarray(sigmas / np.where(stored > 0, stored, 1.0))


def lead_distance(grid: BoxGrid, speed: float) -> float:
    """How far into a box that moves at ``speed`` InflowWind must start, to start where it does in the .bts.

    It starts a .bts that is not periodic half the grid's width in, and a periodic one at its first plane.
    """
    return 0.0 if grid.periodic else float(grid.y[-1]) * speed / grid.hub_speed


def first_plane(offset: float, dx: float, key: str) -> tuple[int, list[str]]:
    """The plane nearest to where an offset along the wind starts a periodic box, with a notice if it is not 0."""
    if not offset:
        return 0, []
    planes = round(offset / dx)
    notice = f"{key} is {offset:g} m, so the box is read from {planes} planes in"
    rest = offset - planes * dx
    if abs(rest) > 1e-4 * dx:
        notice += f"; the remaining {rest:.3g} m, a part of one step, are left out"
    return planes, [notice + "."]


def tidy(value: float) -> float:
    """The shortest decimal within single precision's error of a value: 0.05 rather than 0.05000000198."""
    candidates = (float(f"{value:.{digits}g}") for digits in range(1, 9))
    return next((short for short in candidates if math.isclose(short, value, rel_tol=1.5e-7)), value)


def centred_grid(
    counts: tuple[int, int, int],
    spacings: tuple[float, float, float],
    *,
    speed: float,
    centre: float,
    hub_height: float,
    hub_speed: float,
    periodic: bool,
) -> BoxGrid:
    """The grid of a box with these counts and spacings along x, y and z, which moves at ``speed``."""
    nx, ny, nz = counts
    dx, dy, dz = spacings
    return BoxGrid(
        ny=ny, nz=nz, tower_points=0, steps=nx, dy=tidy(dy), dz=tidy(dz), dt=tidy(dx / speed),
        bottom=round(centre - tidy(dz) * (nz - 1) / 2, 4) + 0.0,
        hub_height=hub_height, hub_speed=tidy(hub_speed), periodic=periodic,
    )  # fmt: skip
