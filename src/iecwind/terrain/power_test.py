"""The site of a power-curve test by IEC 61400-12-1:2005: measurement sectors (Annex A) and terrain (Annex B)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from iecwind.core.errors import InputError, require_range
from iecwind.core.types import Array
from iecwind.terrain.complexity import Row
from iecwind.terrain.ground import Ground
from iecwind.terrain.obstacles import Obstacle
from iecwind.terrain.planes import CIRCLE, Arc, fit_plane, sample

# Distances from a turbine or an obstacle, in its own diameters.
NEAREST = 2
FURTHEST = 20
# Radii in mast distances, the sector, the slope in % and the deviation as a fraction of hub height plus diameter.
_ANNEX_B = (
    (0, 2, "all", 3.0, 0.04),
    (2, 4, "measurement", 5.0, 0.08),
    (2, 4, "outside", 10.0, None),
    (4, 8, "measurement", 10.0, 0.13),
)


@dataclass(frozen=True, eq=False)
class PowerTest:
    """``mast`` is its offset from the turbine, m. ``sectors`` are the directions that nothing disturbs."""

    mast: Array
    excluded: list[Row]
    sectors: list[Arc]
    terrain: list[Row]
    notices: list[str]

    @property
    def distance(self) -> float:
        """From the turbine to the mast, m."""
        return math.hypot(*self.mast)

    @property
    def needs_calibration(self) -> bool:
        """Whether the terrain calls for a site calibration."""
        return any(row["result"] == "fail" for row in self.terrain)


def disturbed_width(diameter: float, distance: float) -> float:
    """The whole sector that a rotor disturbs, in degrees: 1.3 atan(2.5 D/L + 0.15) + 10."""
    return 1.3 * math.degrees(math.atan2(2.5 * diameter + 0.15 * distance, distance)) + 10


def free_arcs(taken: Sequence[Arc]) -> list[Arc]:
    """The parts of the circle that none of the arcs covers. There must be at least one arc."""
    arcs = sorted((start % 360, start % 360 + stop - start) for start, stop in taken)
    reached = max(stop for _, stop in arcs) - 360
    free = []
    for start, stop in arcs:
        if start > reached + 1e-9:
            free.append((reached % 360, reached % 360 + start - reached))
        reached = max(reached, stop)
    return sorted(free)


def assess_power_test(
    ground: Ground, mast: Array, hub_height: float, diameter: float, others: Sequence[Obstacle] = ()
) -> PowerTest:
    """The test of the turbine at ``ground`` with a mast at a point of the map."""
    require_range("--diameter", diameter, 1, 2 * hub_height, "m, twice the hub height")
    offset = ground.offsets(mast)
    distance = math.hypot(*offset)
    spacing = distance / diameter
    if not 0.5 <= spacing <= FURTHEST:
        raise InputError(
            f"the mast is {distance:.6g} m, or {spacing:.3g} D, from {ground.name}; it should be 2 to 4 D away. "
            "--mast is in the map's coordinates"
        )
    ground.require_spacing(0.6 * distance, "0.6 times the distance to the mast")
    notices = []
    if not 2 <= round(spacing, 2) <= 4:
        notices.append(f"The mast is {spacing:.2f} D away; it should be at 2 to 4 D.")
    excluded = [_exclusion(ground.name, "mast", -offset, diameter)]
    for other in others:
        for place, origin in (("turbine", np.zeros(2)), ("mast", offset)):
            row = _exclusion(other.name, place, ground.offsets(other.point) - origin, other.diameter)
            if row["distance"] < 0.01:
                raise InputError(f"{other.name} stands on the same spot as the {place} of the test")
            if round(row["diameters"], 6) <= FURTHEST:
                excluded.append(row)
            if round(row["diameters"], 2) < NEAREST:
                notices.append(
                    f"{other.name} is {row['diameters']:.2f} of its diameters from the {place}; 2 is the least."
                )
    sectors = free_arcs([(row["from"], row["from"] + row["width"]) for row in excluded])
    if not sectors:
        raise InputError(f"every direction is disturbed at {ground.name} or at the mast; no measurement sector is left")
    return PowerTest(offset, excluded, sectors, _terrain(ground, distance, sectors, hub_height + diameter), notices)


def _exclusion(name: str, place: str, towards: Array, diameter: float) -> Row:
    """The wind directions that carry a wake to a place. ``towards`` is the offset from there to the wake's source."""
    distance = math.hypot(*towards)
    direction = round(math.degrees(math.atan2(*towards)), 6) % 360
    width = disturbed_width(diameter, distance)
    return {
        "source": name,
        "disturbs": place,
        "distance": distance,
        "diameters": distance / diameter,
        "direction": direction,
        "width": width,
        "from": (direction - width / 2) % 360,
        "to": (direction + width / 2) % 360,
    }


def _terrain(ground: Ground, distance: float, sectors: list[Arc], size: float) -> list[Row]:
    arcs = {"all": [CIRCLE], "measurement": sectors, "outside": free_arcs(sectors)}
    rows = []
    for inner, outer, sector, slope_limit, fraction in _ANNEX_B:
        try:
            patch = sample(ground, arcs[sector], outer * distance, inner * distance)
        except InputError as error:
            raise InputError(f"{error}; the terrain test needs ground out to {8 * distance:.0f} m") from None
        if fraction is None:
            slope = 100 * patch.steepest_line
            deviation = deviation_limit = None
            near_plane = True
        else:
            plane = fit_plane(patch, through_base=True)
            slope = 100 * plane.rise()
            deviation = plane.deviation
            deviation_limit = fraction * size
            near_plane = deviation < deviation_limit
        passes = near_plane and round(slope, 6) < slope_limit
        rows.append(
            {
                "inner": inner * distance,
                "outer": outer * distance,
                "sector": sector,
                "slope_percent": slope,
                "slope_limit": slope_limit,
                "deviation": deviation,
                "deviation_limit": deviation_limit,
                "result": "pass" if passes else "fail",
            }
        )
    return rows
