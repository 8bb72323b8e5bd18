"""The grid of the turbulence boxes, worked out from the turbine."""

import math
from dataclasses import dataclass

from iecwind.core.errors import InputError, require_range
from iecwind.loadset.basis import Basis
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


def rotor_grid(basis: Basis, notices: list[str]) -> Grid:
    """A grid that holds the rotor at any yaw, or the user's own once it has been checked."""
    settings, turbine = basis.settings, basis.turbine
    require_range("margin", settings.margin, 0, 500, "m")
    spacing = largest_cell_diagonal(basis.wind_class, turbine.hub_height, turbine.diameter) / math.sqrt(2)
    width, height = _extent(basis, spacing)
    bottom = turbine.hub_height - height / 2
    if settings.grid_points:
        ny, nz = _chosen_counts(settings.grid_points, notices)
    else:
        ny, nz = _count(width, spacing), _count(height, spacing)
        # TurbSim keeps its tower points only if more than one spacing fits under the grid.
        if (for_tower := _count(height, 0.98 * bottom)) <= 2 * nz:
            nz = max(nz, for_tower)
    if max(ny, nz) > MAX_POINTS:
        raise InputError(f"a grid of {ny} x {nz} points passes the limit of {MAX_POINTS} a side")
    dy, dz = width / (ny - 1), height / (nz - 1)
    if math.hypot(dy, dz) > spacing * math.sqrt(2) + 1e-9:
        notices.append(
            f"The grid's cell diagonal, {math.hypot(dy, dz):.3g} m, is above the standard's "
            f"{spacing * math.sqrt(2):.3g} m: use it for trials only."
        )
    if bottom < dz + 1e-3:
        notices.append(
            f"The {bottom:.3g} m under the grid are less than one spacing, {dz:.3g} m, so the boxes get no "
            "tower points and a tower node below the grid stops OpenFAST. Use more rows or a lower grid_height."
        )
    if settings.margin and height / 2 < turbine.diameter / 2 + settings.margin:
        notices.append(f"The grid leaves {(height - turbine.diameter) / 2:.3g} m above and below the rotor.")
    return Grid(width, height, ny, nz)


def _extent(basis: Basis, spacing: float) -> tuple[float, float]:
    settings, turbine = basis.settings, basis.turbine
    # Whatever the yaw, no blade tip is further than this to the side of the tower.
    reach = math.hypot(turbine.diameter / 2, turbine.overhang) + settings.margin
    step = 1.0 if turbine.diameter >= 20 else 0.1
    width, height = settings.grid_width, settings.grid_height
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
            f"hub, but put its bottom at {turbine.hub_height + width / 2 - height:g} m. Widen the grid"
        )
    return width, height


def _count(length: float, spacing: float) -> int:
    return 2 * math.ceil(length / spacing / 2 - 1e-9) + 1


def _chosen_counts(points: tuple[int, ...], notices: list[str]) -> tuple[int, int]:
    if len(points) > 2 or min(points) < 2:
        raise InputError("grid_points needs one count, or two (across, up), of 3 or more, as in 31 or 31,25")
    ny, nz = points[0] | 1, points[-1] | 1
    if (ny, nz) != (points[0], points[-1]):
        notices.append(f"The grid has {ny} x {nz} points, not {points[0]} x {points[-1]}, so that one lies on the hub.")
    return ny, nz
