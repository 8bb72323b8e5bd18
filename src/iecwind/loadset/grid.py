"""The grid of the turbulence boxes, worked out from the turbine."""

import math
from dataclasses import dataclass

from iecwind.core.errors import InputError, require_range
from iecwind.loadset.parts import Boxes, Design
from iecwind.standard.turbine import Turbine
from iecwind.standard.turbulence import largest_cell_diagonal

# Room for the deflection of blades and tower.
ALLOWANCE = 1.1
MAX_POINTS = 501


@dataclass(frozen=True)
class Grid:
    """Centred on the hub; lengths in m. The counts are odd, so a node lies on the hub."""

    width: float
    height: float
    ny: int
    nz: int


def rotor_grid(boxes: Boxes, design: Design, has_tower: bool = True) -> tuple[Grid, list[str]]:
    """A grid that holds the rotor at any yaw, or the user's own once it has been checked; and notices.

    The grid is the same for a format that has no tower points, so that all solvers get the same wind.
    """
    turbine = design.turbine
    require_range("margin", boxes.margin, 0, 500, "m")
    spacing = largest_cell_diagonal(design.wind_class, turbine.hub_height, turbine.diameter) / math.sqrt(2)
    width, height = _extent(boxes, turbine, spacing)
    if boxes.grid_points:
        ny, nz = _chosen_counts(boxes.grid_points)
    else:
        ny = _count(width, spacing)
        nz = _count(height, spacing)
        # TurbSim keeps its tower points only if more than one spacing fits under the grid.
        rows_for_tower = _count(height, 0.98 * (turbine.hub_height - height / 2))
        if rows_for_tower <= 2 * nz:
            nz = max(nz, rows_for_tower)
    if max(ny, nz) > MAX_POINTS:
        raise InputError(f"a grid of {ny} x {nz} points passes the limit of {MAX_POINTS} a side")
    grid = Grid(width, height, ny, nz)
    return grid, _notices(grid, boxes, turbine, spacing * math.sqrt(2), has_tower)


def _notices(grid: Grid, boxes: Boxes, turbine: Turbine, largest_diagonal: float, has_tower: bool) -> list[str]:
    notices = []
    asked = boxes.grid_points
    if asked and (grid.ny, grid.nz) != (asked[0], asked[-1]):
        notices.append(
            f"The grid has {grid.ny} x {grid.nz} points, not {asked[0]} x {asked[-1]}, so that one lies on the hub."
        )
    dz = grid.height / (grid.nz - 1)
    diagonal = math.hypot(grid.width / (grid.ny - 1), dz)
    if diagonal > largest_diagonal + 1e-9:
        notices.append(
            f"The grid's cell diagonal, {diagonal:.3g} m, is above the standard's "
            f"{largest_diagonal:.3g} m: use it for trials only."
        )
    bottom = turbine.hub_height - grid.height / 2
    if has_tower and bottom < dz + 1e-3:
        notices.append(
            f"The {bottom:.3g} m under the grid are less than one spacing, {dz:.3g} m, so the boxes get no "
            "tower points and a tower node below the grid stops OpenFAST. Use more rows or a lower grid_height."
        )
    if boxes.margin and grid.height / 2 < turbine.diameter / 2 + boxes.margin:
        notices.append(f"The grid leaves {(grid.height - turbine.diameter) / 2:.3g} m above and below the rotor.")
    return notices


def _extent(boxes: Boxes, turbine: Turbine, spacing: float) -> tuple[float, float]:
    # Whatever the yaw, no blade tip is further than this to the side of the tower.
    reach = math.hypot(turbine.diameter / 2, turbine.overhang) + boxes.margin
    step = 1.0 if turbine.diameter >= 20 else 0.1
    width = boxes.grid_width
    height = boxes.grid_height
    if height is not None:
        require_range("grid_height", height, 0, 5000, "m")
        if not turbine.diameter <= height < 2 * turbine.hub_height:
            raise InputError(
                f"grid_height is {height:g} m; it must hold the rotor, {turbine.diameter:g} m, and stay above "
                f"ground, below twice the hub height, {2 * turbine.hub_height:g} m. "
                "The hub is not raised to make room: that would change σ and the coherence"
            )
    if width is None:
        width = max(round(math.ceil(ALLOWANCE * 2 * reach / step - 1e-9) * step, 6), height or 0.0)
    require_range("grid_width", width, 0, 5000, "m")
    if width < 2 * reach:
        raise InputError(f"grid_width is {width:g} m; the rotor, its overhang and the margin need {2 * reach:.1f} m")
    if height is None:
        gap = min(1.1 * spacing, (turbine.hub_height - turbine.diameter / 2) / 2)
        tallest = math.floor(2 * (turbine.hub_height - gap) * 10) / 10
        height = min(width, max(tallest, turbine.diameter))
    if height > width:
        raise InputError(
            f"grid_height {height:g} m exceeds grid_width {width:g} m; TurbSim would not centre that grid on the "
            f"hub, but put its bottom at {turbine.hub_height + width / 2 - height:g} m, or on the ground if that is "
            "higher. Widen the grid"
        )
    return width, height


def _count(length: float, spacing: float) -> int:
    return 2 * math.ceil(length / spacing / 2 - 1e-9) + 1


def _chosen_counts(points: tuple[int, ...]) -> tuple[int, int]:
    if len(points) > 2 or min(points) < 2:
        raise InputError("grid_points needs one count, or two (across, up), of 3 or more, as in 31 or 31,25")
    return _odd(points[0]), _odd(points[-1])


def _odd(count: int) -> int:
    return count if count % 2 else count + 1
