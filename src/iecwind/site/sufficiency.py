"""Whether a campaign of under a year has enough data (One Energy, Wind Resource Assessment Methodology, 5B1)."""

import math
from typing import Any

import numpy as np

from iecwind.core.directions import sector_of
from iecwind.core.types import Array

SECTORS, BIN_WIDTH = 12, 2
# Records of ten minutes: 9 hours, a day, three days, a week, and 90 % of a year.
_EACH_CELL, _EACH_SPEED, _STRONG, _PREVAILING, _YEAR = 54, 144, 432, 1008, 47_304


def enough_data(
    speed: Array, direction: Array, step: float, cut_in: float, p85: float, gust_p90: float, prevailing: int
) -> list[dict[str, Any]]:
    """Each condition with the count that it needs and the least that was found. A full year replaces the others.

    ``p85`` is of the reference's speed at 100 m, and ``gust_p90`` of its gust at 10 m.
    """
    known = ~np.isnan(speed + direction)
    first, middle, last = (math.floor(v / BIN_WIDTH) for v in (cut_in, max(p85, cut_in), max(gust_p90, p85, cut_in)))
    counts = np.zeros((SECTORS, max(last + 1, 100)))
    np.add.at(
        counts,
        (sector_of(direction[known], SECTORS), (speed[known] / BIN_WIDTH + 0.5).astype(int).clip(0, 99)),
        step / 600,
    )
    speeds = [f"{BIN_WIDTH * index}" for index in (first, middle, last)]
    conditions = [
        ("a full year", _YEAR, np.count_nonzero(~np.isnan(speed)) * step / 600),
        (f"each sector and bin from {speeds[0]} to {speeds[1]} m/s", _EACH_CELL, counts[:, first : middle + 1].min()),
        (f"each bin from {speeds[1]} to {speeds[2]} m/s", _EACH_SPEED, counts[:, middle : last + 1].sum(axis=0).min()),
        (f"all bins from {speeds[2]} m/s up", _STRONG, counts[:, last:].sum()),
        (f"the prevailing sector, {prevailing * 360 // SECTORS}°", _PREVAILING, counts[prevailing].sum()),
    ]
    return [
        {"condition": text, "needed": needed, "found": round(found), "met": bool(round(found) >= needed)}
        for text, needed, found in conditions
    ]


def is_sufficient(conditions: list[dict[str, Any]]) -> bool:
    """A full year, or all the rest."""
    return bool(conditions[0]["met"]) or all(condition["met"] for condition in conditions[1:])
