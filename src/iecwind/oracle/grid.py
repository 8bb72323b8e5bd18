"""Where a grid lies, and whether that serves the rotor."""

import math
from typing import NamedTuple

from .report import Log, show
from .standard import Turbine, cell_limit

_SAME_PLACE = 1e-4  # TurbSim's own tolerance, in metres


class Grid(NamedTuple):
    width: float
    height: float
    ny: int
    nz: int


def audit_grid(
    log: Log, name: str, grid: Grid, turbine: Turbine, overhang: float, margin: float, *, of_order: bool = False
) -> None:
    """An order of iecwind's own has other keys than a TurbSim input, and a grid that is always centred on the hub."""
    across, up, width = ("ny", "nz", "width") if of_order else ("NumGrid_Y", "NumGrid_Z", "GridWidth")
    for key, count in ((across, grid.ny), (up, grid.nz)):
        if count < 3 or count % 2 == 0:
            log.add(name, key, "an odd count of 3 or more", str(count))
    hub, radius = turbine.hub_height, turbine.diameter / 2
    # A blade tip circles the yaw axis at this distance, so some yaw angle takes it that far sideways.
    needed = 2 * (math.hypot(radius, overhang) + margin)
    if grid.width < needed - _SAME_PLACE:
        log.add(name, width, f"at least {needed:.4f}, for the rotor at any yaw", show(grid.width))

    top = hub + (grid.height if of_order else min(grid.width, grid.height)) / 2
    bottom = top - grid.height
    if top < hub + radius - _SAME_PLACE:
        log.add(name, "grid top", f"at or above the blade tip at {hub + radius:g} m", f"{top:g} m")
    if bottom > hub - radius + _SAME_PLACE:
        log.add(name, "grid bottom", f"at or below the blade tip at {hub - radius:g} m", f"{bottom:g} m")
    if bottom < _SAME_PLACE:
        log.add(name, "grid bottom", "above the ground", f"{bottom:g} m")
    if min(grid.ny, grid.nz) < 2 or min(grid.width, grid.height) < _SAME_PLACE:
        return

    dy, dz = grid.width / (grid.ny - 1), grid.height / (grid.nz - 1)
    miss = abs(math.remainder(hub - bottom, dz))
    if miss > _SAME_PLACE:
        log.add(name, "hub node", f"a row of points at {hub:g} m", f"the nearest is {miss:.4f} m away")
    if (diagonal := math.hypot(dy, dz)) > (limit := cell_limit(turbine)) + _SAME_PLACE:
        log.note(f"the grid's cell diagonal of {diagonal:.2f} m is above the IEC limit of {limit:.2f} m")
    if 0 <= bottom - _SAME_PLACE < dz and not of_order:
        log.note(
            f"the gap of {bottom:.2f} m under the grid is not more than one cell ({dz:.2f} m), "
            "so TurbSim will write no tower points"
        )
