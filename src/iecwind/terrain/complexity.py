"""Terrain complexity and inflow angles of IEC 61400-1. Radii are in hub heights, slopes in degrees."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from iecwind.core.types import Array
from iecwind.terrain.ground import Ground
from iecwind.terrain.planes import CIRCLE, Plane, fit_plane, sample

Row = dict[str, Any]

DIRECTIONS = tuple(range(0, 360, 30))
RADII = (5, 10, 20)
CCT = {"none": 1.0, "low": 1.05, "medium": 1.1, "high": 1.15}
# Edition 4: the lower limits of low, medium and high, and the factors on the circle's indices.
TSI_LIMITS = (10, 15, 20)
TVI_LIMITS = (2, 4, 6)
K1 = 5 / 3
K2 = 3
# Edition 3: the slope, the deviation in hub heights by radius, and the area in square hub heights that may exceed it.
MAX_SLOPE = 10
MAX_DEVIATION = {5: 0.3, 10: 0.6, 20: 1.2}
MAX_AREA = 5


@dataclass(frozen=True)
class Complexity:
    """The verdict on a position, the indices that it rests on, and a row for each plane."""

    category: str
    cct: float
    indices: dict[str, float]
    planes: list[Row]


def edition_4(ground: Ground, hub_height: float, energy: Array) -> Complexity:
    """From 37 free planes (One Energy, Wind Resource Assessment Methodology, 2B).

    For the sectors of radius R, TSI = Σ f |θ| and TVI = Σ f σ / R, with f the share of ``energy``, θ the slope and σ
    the standard deviation about the plane. For the circle, TSI = k1 θ and TVI = σ / (k2 R). TVI is in %.
    """
    rows = []
    for radius, direction in _circle_and_sectors(RADII):
        plane = _plane(ground, radius * hub_height, direction)
        rows.append(_row(plane, radius, direction) | {"variation": plane.variation})
    slopes = np.abs([row["slope"] for row in rows])
    variations = np.array([100 * row["variation"] / (row["radius"] * hub_height) for row in rows])
    tsi = [K1 * slopes[0], *(slopes[1:].reshape(len(RADII), -1) @ energy)]
    tvi = [variations[0] / K2, *(variations[1:].reshape(len(RADII), -1) @ energy)]
    indices = {}
    for index, values in (("tsi", tsi), ("tvi", tvi)):
        for area, value in zip(("circle", *RADII), values, strict=True):
            indices[f"{index}_{area}"] = float(value)
    level = max(_limits_exceeded(max(tsi), TSI_LIMITS), _limits_exceeded(max(tvi), TVI_LIMITS))
    category = list(CCT)[level]
    return Complexity(category, CCT[category], indices, rows)


def edition_3(ground: Ground, hub_height: float, energy: Array) -> Complexity:
    """From 25 planes through the tower base, as in amendment 1.

    The index rises from 0 to 1 as the sectors that fail carry 5 to 15 % of ``energy``, and Cct = 1 + 0.15 index.
    """
    rows = []
    for radius, direction in _circle_and_sectors(RADII[1:]):
        plane = _plane(ground, radius * hub_height, direction, through_base=True)
        area = plane.area_beyond(MAX_DEVIATION[radius] * hub_height) / hub_height**2
        fails = round(abs(plane.slope(direction)), 6) >= MAX_SLOPE or area > MAX_AREA
        test = {"deviation": plane.deviation, "area_beyond": area, "result": "fail" if fails else "pass"}
        rows.append(_row(plane, radius, direction) | test)
    failed = np.array([row["result"] == "fail" for row in rows])
    # A direction fails if the circle does, or its own sector at either radius.
    failed_directions = failed[0] | failed[1:].reshape(-1, len(DIRECTIONS)).any(axis=0)
    share = float(energy @ failed_directions)
    index = float(np.clip(round((share - 0.05) / 0.1, 9), 0, 1))
    indices = {"failing_energy": share, "complexity_index": index}
    if index == 0:
        category = "none"
    elif index == 1:
        category = "complex"
    else:
        category = "partly"
    return Complexity(category, 1 + 0.15 * index, indices, rows)


def inflow_angles(ground: Ground, hub_height: float) -> Array:
    """For wind from each of ``DIRECTIONS``, the slope of the upwind sector of 5 hub heights, positive upwards."""
    return np.array([-_plane(ground, 5 * hub_height, direction).slope(direction) for direction in DIRECTIONS])


def _circle_and_sectors(radii: Sequence[int]) -> list[tuple[int, int | None]]:
    """The radius and direction of each plane. The first is the circle of 5 hub heights, which has no direction."""
    return [(5, None), *product(radii, DIRECTIONS)]


def _limits_exceeded(index: float, limits: Sequence[int]) -> int:
    return len([limit for limit in limits if round(index, 6) > limit])


def _plane(ground: Ground, radius: float, direction: int | None, *, through_base: bool = False) -> Plane:
    arc = CIRCLE if direction is None else (direction - 15, direction + 15)
    return fit_plane(sample(ground, [arc], radius), through_base=through_base)


def _row(plane: Plane, radius: int, direction: int | None) -> Row:
    return {"radius": radius, "direction": direction, "slope": plane.slope(direction), "steepest": plane.slope()}
