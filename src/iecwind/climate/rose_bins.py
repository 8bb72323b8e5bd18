"""From the speeds and directions that a wind rose lists to the bins and sectors of a climate."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from iecwind.climate.distribution import DEGREES
from iecwind.climate.sector_column import equal_sectors
from iecwind.core.directions import angle_between, sector_of
from iecwind.core.types import Array

# With more distinct values than these, the rows are single states of the wind and not bins.
_MOST_SPEEDS = 400
_MOST_UNEVEN_DIRECTIONS = 72
_SECTORS_OF_STATES = 36
# The width, in m/s, of the bin that holds a speed of exactly 0.
_CALM = 1e-6


@dataclass(frozen=True, eq=False)
class SpeedBins:
    """Each row has a class, ``of_row``. ``spread`` [class, bin] shares a class out over the bins between ``edges``."""

    of_row: NDArray[np.intp]
    edges: Array
    spread: Array
    description: str


@dataclass(frozen=True, eq=False)
class Sectors:
    """Each row has a class, ``of_row``. ``spread`` [class, sector] shares a class out over equal sectors."""

    of_row: NDArray[np.intp]
    offset: float
    spread: Array
    description: str


def bins_around(speeds: Array) -> SpeedBins:
    """Bins that reach halfway to the neighbouring speeds, or half a step where a regular table leaves bins out.

    If a bin reaches further to one side, that side gets less of its time, so that its mean is the listed speed.
    """
    if len(np.unique(speeds)) > _MOST_SPEEDS:
        speeds = speeds.round(1)
    centres, of_row = np.unique(speeds.round(4), return_inverse=True)
    gaps = np.diff(centres) if len(centres) > 1 else np.ones(1)
    step = _regular_step(gaps)
    if step:
        gaps = np.where(gaps > 1.5 * step, step, gaps)
    below = np.minimum(np.append(gaps[0], gaps)[: len(centres)] / 2, centres)
    above = np.append(gaps, gaps[-1])[: len(centres)] / 2
    above[centres == 0] = _CALM
    lower_share = np.where(centres > 0, above / (below + above), 0)
    lows = (centres - below).round(9)
    highs = (centres + above).round(9)
    edges = np.unique(np.concatenate([[0], lows, centres, highs]))
    spread = lower_share[:, None] * _evenly(lows, centres, edges)
    spread += (1 - lower_share[:, None]) * _evenly(centres, highs, edges)
    if step:
        description = f"the centres of bins of {step:.3g} m/s"
    else:
        description = "the means of uneven bins that reach halfway to their neighbours"
    return SpeedBins(of_row, edges, spread, f"speeds from {centres[0]:.3g} to {centres[-1]:.3g} m/s as {description}")


def bins_between(lows: Array, highs: Array) -> SpeedBins:
    """Bins whose ends are stated."""
    highs = np.maximum(highs, lows + _CALM)
    ends, of_row = np.unique(np.column_stack([lows, highs]).round(9), axis=0, return_inverse=True)
    edges = np.unique(np.append(0, ends))
    spread = _evenly(ends[:, 0], ends[:, 1], edges)
    return SpeedBins(
        of_row.ravel(), edges, spread, f"{len(ends)} speed bins from {lows.min():.3g} to {edges[-1]:.3g} m/s"
    )


def sectors_around(directions: Array) -> Sectors:
    """Equal sectors if the directions are their centres, even with some left out; else halfway to the neighbours."""
    centres, of_row = np.unique(directions.round(6) % 360, return_inverse=True)
    if len(centres) == 1:
        sector = sector_of(centres, 360)
        return Sectors(of_row, 0.0, np.eye(360)[sector], f"one direction, {centres[0]:g}°, as a sector of 1°")
    gaps = np.diff(centres, append=centres[0] + 360)
    equal = equal_sectors(centres, whole=True)
    # The widest gap may be the part of the compass that the table leaves out.
    if equal is None and _regular_step(np.sort(gaps)[:-1]):
        equal = equal_sectors(centres, whole=False)
    if equal:
        sector, count, offset = equal
        description = f"directions as the centres of {count} sectors of {360 / count:.4g}°"
        if len(centres) < count:
            description += f", of which {count - len(centres)} are NOT LISTED and get no wind"
        return Sectors(sector[of_row], offset, np.eye(count), description)
    if len(centres) > _MOST_UNEVEN_DIRECTIONS:
        sector = sector_of(directions, _SECTORS_OF_STATES)
        return Sectors(sector, 0.0, np.eye(_SECTORS_OF_STATES), f"directions counted in {_SECTORS_OF_STATES} sectors")
    before = np.roll(gaps, 1) / 2
    spread = _over_degrees(centres - before, before + gaps / 2)
    return Sectors(of_row, 0.0, spread, f"{len(centres)} uneven directions that reach halfway to their neighbours")


def sectors_between(starts: Array, ends: Array) -> Sectors:
    """Sectors whose ends are stated, clockwise."""
    pairs, of_row = np.unique(np.column_stack([starts % 360, ends % 360]), axis=0, return_inverse=True)
    widths = (pairs[:, 1] - pairs[:, 0]) % 360
    widths[widths == 0] = 360
    spread = _over_degrees(pairs[:, 0], widths)
    return Sectors(of_row.ravel(), 0.0, spread, f"{len(pairs)} sectors that cover {widths.sum():g}°")


def _regular_step(gaps: Array) -> float | None:
    """The narrowest gap, if half or more of the gaps are as narrow and the others are whole multiples of it."""
    narrow = gaps < 1.1 * gaps.min()
    step = float(gaps[narrow].mean())
    multiples = gaps / step
    if narrow.mean() < 0.5 or np.abs(multiples - multiples.round()).max() > 0.1:
        return None
    return step


def _evenly(lows: Array, highs: Array, edges: Array) -> Array:
    """The share [range, bin] of each range of speeds that lies in each bin."""
    overlap = np.diff(np.clip(edges, lows[:, None], highs[:, None]))
    widths = highs - lows
    return np.asarray(overlap / np.where(widths > 0, widths, 1)[:, None])


def _over_degrees(starts: Array, widths: Array) -> Array:
    """The share [arc, degree] of each arc that lies within half a degree of each whole one."""
    distance = np.abs(angle_between(DEGREES, (starts + widths / 2)[:, None]))
    overlap = np.clip(widths[:, None] / 2 + 0.5 - distance, 0, 1)
    overlap[widths == 360] = 1
    return np.asarray(overlap / overlap.sum(axis=1, keepdims=True))
