"""The weights of a wind rose: their unit, and whether they show the table to be whole."""

import re

import numpy as np
from numpy.typing import NDArray

from iecwind.climate.table_extras import in_percent
from iecwind.core.types import Array
from iecwind.files.table import Table, words
from iecwind.measurements.reading.rose_layout import COUNT

_WHOLES = {1: "fractions", 100: "percent", 1000: "per mille", 8760: "hours of a year"}
# Published roses often leave out the calms, which are a few percent of the time.
_TOLERANCE = 0.03
# A smaller difference from the whole is taken for rounding.
_ROUNDING = 0.005


def read_weights(table: Table, name: str, speeds: Array, directions: Array) -> tuple[Array, str, list[str]]:
    """The weight of each row, a description of them, and notices. ``directions`` still tells 360 from 0."""
    weights = table.complete(name, 0, 1e12)
    if not weights.any():
        raise table.error(f"{name} is 0 in every row; some must be above 0")
    wholes = [100] if in_percent(table, name) else list(_WHOLES)
    weights, notices = _with_one_north(weights, speeds, directions, wholes)
    total = weights.sum()
    whole = _whole(weights, wholes)
    if whole is None or abs(total / whole - 1) > 1e-4:
        _require_last_block(table, speeds, directions)
    if re.fullmatch(COUNT, words(name)) and len(wholes) > 1:
        return weights, f"{name!r} as counts that add up to {total:.6g}", notices
    if whole:
        notices += _shortfall_notices(table, name, total / whole, directions)
        return weights, f"{name!r} as {_WHOLES[whole]} that add up to {total:.6g}", notices

    _, sector = np.unique(directions, return_inverse=True)
    _refuse_shares_of_sectors(table, name, weights, sector)
    # Up to 100, whole numbers are more likely the percentages of a table that is cut off.
    if len(wholes) > 1 and total > 100 and (weights == weights.round()).all():
        return weights, f"{name!r} as counts that add up to {total:.6g}", notices
    wanted = "100" if len(wholes) == 1 else "1, 100 or 1000"
    raise table.error(
        f"{name} adds up to {total:.6g}, not to {wanted}, so the table may be cut off. If it leaves out calms, add "
        "them at a speed of 0; if the weights have a scale of their own, list them in a column called 'count'"
    )


def _whole(weights: Array, wholes: list[int]) -> int | None:
    """That one of ``wholes`` which the weights nearly add up to."""
    return next((whole for whole in wholes if abs(weights.sum() / whole - 1) <= _TOLERANCE + 1e-12), None)


def _shortfall_notices(table: Table, name: str, share: float, directions: Array) -> list[str]:
    """Weights that add up to ``share`` of the whole are scaled, unless a direction is missing too."""
    if share >= 1 - _ROUNDING:
        return []
    centres = np.unique(directions % 360)
    gaps = np.diff(centres, append=centres[0] + 360)
    if gaps.max() > 1.5 * np.median(gaps) and np.ptp(np.sort(gaps)[:-1]) <= 1:
        raise table.error(
            f"{name} adds up to {share:.1%} of the time and no direction follows {centres[gaps.argmax()]:g}°, so the "
            "table may be cut off; list every direction, with a weight of 0 if need be"
        )
    return [
        f"The weights of {table.path.name} cover only {share:.1%} of the time and were SCALED UP to all of it. If the "
        f"rest is calm, the mean speed and the energy are {1 / share - 1:.1%} too high; a row at a speed of 0 mends "
        "that. Otherwise the table may be cut off."
    ]


def _with_one_north(weights: Array, speeds: Array, directions: Array, wholes: list[int]) -> tuple[Array, list[str]]:
    """Rows at 360° may repeat those at 0° to close a plot, or be the other half of that sector."""
    first = directions == 0
    last = directions == 360
    if not (first.any() and weights[last].any()):
        return weights, []
    is_same = sorted(zip(speeds[first], weights[first], strict=True)) == sorted(
        zip(speeds[last], weights[last], strict=True)
    )
    without = np.where(last, 0, weights)
    whole = _whole(weights, wholes)
    needs_both = whole is not None and abs(weights.sum() - whole) < abs(without.sum() - whole)
    if is_same and not needs_both:
        return without, ["The rows at 360° repeat those at 0°, and count once."]
    return weights, ["The weights at 0° and at 360° were added up."]


def _require_last_block(table: Table, speeds: Array, directions: Array) -> None:
    """Refuse a table whose speeds or directions all have the same rows, but for the last, which breaks off."""
    for outer in (speeds, directions):
        starts = np.flatnonzero(np.diff(outer, prepend=np.nan))
        lengths = np.diff(starts, append=len(outer))
        if len(lengths) > 3 and np.ptp(lengths[:-1]) == 0 and lengths[-1] < lengths[0]:
            raise table.error(
                f"the table ends after {lengths[-1]} of the {lengths[0]} rows that each block before has, so it may "
                "be cut off; list any rows that are left out with a weight of 0",
                len(outer) - 1,
            )


def _refuse_shares_of_sectors(table: Table, name: str, weights: Array, sector: NDArray[np.intp]) -> None:
    totals = np.bincount(sector, weights)
    totals = totals[totals > 0]
    for whole in (1, 100, 1000):
        if len(totals) > 1 and np.allclose(totals, whole, rtol=_TOLERANCE):
            raise table.error(
                f"{name} adds up to {whole} in each direction, which does not tell how often each direction blows; "
                "give shares of the whole time, or a WAsP .tab"
            )
