"""Whether a campaign of under a year has enough data (One Energy, Wind Resource Assessment Methodology, 5B1)."""

import math
from typing import Any

import numpy as np

from iecwind.core.directions import sector_of
from iecwind.core.types import Array

SECTORS = 12
BIN_WIDTH = 2
# The numbers of 10-minute records that are needed.
_EACH_CELL = 54  # 9 hours
_EACH_SPEED = 144  # a day
_STRONG = 432  # three days
_PREVAILING = 1008  # a week
_YEAR = 47_304  # 90 % of a year


def enough_data(
    speed: Array, direction: Array, step: float, cut_in: float, p85: float, gust_p90: float, prevailing: int
) -> list[dict[str, Any]]:
    """A row for each condition, with the count that it needs and the least count that was found.

    The first condition is a full year, which makes the others unnecessary. ``p85`` is the 85th percentile of the
    reference's speed at 100 m, and ``gust_p90`` the 90th of its gust at 10 m.
    """
    first = math.floor(cut_in / BIN_WIDTH)
    middle = math.floor(max(p85, cut_in) / BIN_WIDTH)
    last = math.floor(max(gust_p90, p85, cut_in) / BIN_WIDTH)

    known = ~np.isnan(speed + direction)
    sector = sector_of(direction[known], SECTORS)
    speed_bin = (speed[known] / BIN_WIDTH + 0.5).astype(int).clip(0, 99)
    counts = np.zeros((SECTORS, max(last + 1, 100)))
    np.add.at(counts, (sector, speed_bin), step / 600)

    total = np.count_nonzero(~np.isnan(speed)) * step / 600
    emptiest_cell = counts[:, first : middle + 1].min()
    emptiest_bin = counts[:, middle : last + 1].sum(axis=0).min()
    conditions = [
        ("a full year", _YEAR, total),
        (f"each sector and bin from {BIN_WIDTH * first} to {BIN_WIDTH * middle} m/s", _EACH_CELL, emptiest_cell),
        (f"each bin from {BIN_WIDTH * middle} to {BIN_WIDTH * last} m/s", _EACH_SPEED, emptiest_bin),
        (f"all bins from {BIN_WIDTH * last} m/s up", _STRONG, counts[:, last:].sum()),
        (f"the prevailing sector, {prevailing * 360 // SECTORS}°", _PREVAILING, counts[prevailing].sum()),
    ]
    return [
        {"condition": text, "needed": needed, "found": round(found), "met": bool(round(found) >= needed)}
        for text, needed, found in conditions
    ]


def is_sufficient(conditions: list[dict[str, Any]]) -> bool:
    """Whether the campaign has a full year, or else meets all the other conditions."""
    full_year, *others = conditions
    return bool(full_year["met"]) or all(condition["met"] for condition in others)
