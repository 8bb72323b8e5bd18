"""Measure, correlate, predict: the site's wind over the years of a reference."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from iecwind.core.directions import angle_between, circular_mean, sector_of
from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.site.series import times

LEAST_R2 = 0.6
LEAST_PAIRS = 30
SHORT_CAMPAIGN_DAYS = 182
LARGEST_OFFSET = 14
_LARGE_VEER = 20.0


@dataclass(frozen=True)
class Line:
    """Site = slope × reference + offset. ``r2`` is the square of Pearson's correlation."""

    slope: float
    offset: float
    r2: float


@dataclass(frozen=True, eq=False)
class Correlation:
    """``table`` has the line that each sector of the reference's direction uses; ``pairs`` is what was fitted."""

    overall: Line
    table: pd.DataFrame
    pairs: pd.DataFrame

    def predict(self, reference: pd.DataFrame) -> pd.DataFrame:
        """The site's speed, never below 0, with the reference's direction. Without one, the overall line holds."""
        sector = sector_of(reference["direction"].to_numpy(), len(self.table))
        slope, offset = (np.append(self.table[key], getattr(self.overall, key))[sector] for key in ("slope", "offset"))
        return reference.assign(speed=np.maximum(slope * reference["speed"] + offset, 0))


def orthogonal_line(x: Array, y: Array) -> Line | None:
    """The line with the least squared distance at right angles, or None unless y rises with x."""
    if len(x) < 3:
        return None
    (xx, xy), (_, yy) = np.cov(x, y)
    if not xy > 1e-12:
        return None
    slope = (yy - xx + np.hypot(yy - xx, 2 * xy)) / (2 * xy)
    return Line(float(slope), float(y.mean() - slope * x.mean()), float(xy**2 / (xx * yy)))


def correlate(site: pd.DataFrame, reference: pd.DataFrame, sectors: int, notices: list[str]) -> Correlation:
    """Both have ``speed`` and ``direction`` over the same kind of period."""
    pairs = site.join(reference.add_suffix("_reference"), how="inner")
    if len(pairs) < 6:
        spans = [f"{times(f)[0]:%Y-%m-%d} to {times(f)[-1]:%Y-%m-%d}" if len(f) else "none" for f in (site, reference)]
        raise InputError(f"the mast ({spans[0]}) and the reference ({spans[1]}) have {len(pairs)} periods in common")
    x, y = pairs["speed_reference"].to_numpy(), pairs["speed"].to_numpy()
    if (overall := orthogonal_line(x, y)) is None:
        raise InputError("the mast's speed does not rise with the reference's; check the files and their clocks")
    if overall.r2 < LEAST_R2:
        notices.append(f"WARNING: R² is {overall.r2:.2f}, below {LEAST_R2}. The long-term figures are not reliable.")
    direction = pairs["direction_reference"].to_numpy()
    veers = angle_between(pairs["direction"].to_numpy(), direction)
    if abs(veer := float(angle_between(circular_mean(veers), 0.0))) > _LARGE_VEER:
        notices.append(f"The vane reads {veer:+.0f}° from the reference, whose directions the long-term climate has.")
    sector = sector_of(direction, sectors)
    own = [
        orthogonal_line(x[rows], y[rows]) if (rows := sector == s).sum() >= LEAST_PAIRS else None
        for s in range(sectors)
    ]
    lacking = ", ".join(f"{s * 360 / sectors:g}" for s, line in enumerate(own) if line is None)
    if sectors > 1 and lacking:
        if not any(own) or (times(pairs)[-1] - times(pairs)[0]).days < SHORT_CAMPAIGN_DAYS:
            notices.append(f"One line is fitted to all directions, since the sectors at {lacking}° have too few data.")
            return correlate(site, reference, 1, [])
        notices.append(f"The sectors at {lacking}° have too few data, and take the line of all directions.")
    rows_of_table: list[dict[str, Any]] = [
        {
            "direction": s * 360 / sectors,
            "count": int((sector == s).sum()) if sectors > 1 else len(pairs),
            **vars(line if line and sectors > 1 else overall),
            "veer": float(angle_between(circular_mean(veers[sector == s]), 0.0)),
            "fallback": line is None and sectors > 1,
        }
        for s, line in enumerate(own)
    ]
    return Correlation(overall, pd.DataFrame(rows_of_table), pairs)


def clock_offset(site: "pd.Series[float]", reference: "pd.Series[float]") -> tuple[int, float]:
    """The hours to add to the reference's clock for the best correlation of hourly speeds, and the gain in R²."""
    fits = {}
    for hours in sorted(range(-LARGEST_OFFSET, LARGEST_OFFSET + 1), key=abs):
        moved = reference.reindex(times(site) - pd.Timedelta(hours=hours)).to_numpy()
        known = ~np.isnan(moved)
        line = orthogonal_line(*(np.asarray(speeds, dtype=float)[known] for speeds in (moved, site)))
        fits[hours] = line.r2 if line and known.sum() >= LEAST_PAIRS else 0.0
    best = max(fits, key=lambda hours: fits[hours])
    return best, fits[best] - fits[0]
