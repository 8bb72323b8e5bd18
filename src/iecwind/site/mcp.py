"""Measure, correlate, predict: the site's wind over the years of a reference."""

from dataclasses import asdict, dataclass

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
    notices: list[str]

    def predict(self, reference: pd.DataFrame) -> pd.DataFrame:
        """The site's speed, never below 0, with the reference's direction.

        An hour without a direction uses the line of all directions.
        """
        sector = sector_of(reference["direction"].to_numpy(), len(self.table))
        # Such an hour is in sector -1, which picks the value that is appended here.
        slope = np.append(self.table["slope"], self.overall.slope)[sector]
        offset = np.append(self.table["offset"], self.overall.offset)[sector]
        return reference.assign(speed=np.maximum(slope * reference["speed"] + offset, 0))


def orthogonal_line(x: Array, y: Array) -> Line | None:
    """The line with the least squared distance at right angles, or None unless y rises with x."""
    if len(x) < 3:
        return None
    (xx, xy), (_, yy) = np.cov(x, y)
    if not xy > 1e-12:
        return None
    slope = (yy - xx + np.hypot(yy - xx, 2 * xy)) / (2 * xy)
    offset = y.mean() - slope * x.mean()
    r2 = xy**2 / (xx * yy)
    return Line(float(slope), float(offset), float(r2))


def correlate(site: pd.DataFrame, reference: pd.DataFrame, sectors: int, *, keeps_vane: bool = False) -> Correlation:
    """Fit a line to each sector of the reference's direction, and one to all directions.

    ``site`` and ``reference`` have ``speed`` and ``direction``, averaged over the same kind of period.
    ``keeps_vane`` means that the long-term climate will have the site's directions, so a veer does not matter.
    """
    pairs = site.join(reference.add_suffix("_reference"), how="inner")
    if len(pairs) < 6:
        raise InputError(
            f"the mast ({_span(site)}) and the reference ({_span(reference)}) have {len(pairs)} periods in common; "
            "a fit needs 6 or more"
        )
    reference_speed = pairs["speed_reference"].to_numpy()
    site_speed = pairs["speed"].to_numpy()
    overall = orthogonal_line(reference_speed, site_speed)
    if overall is None:
        raise InputError("the mast's speed does not rise with the reference's; check the files and their clocks")
    notices = []
    if overall.r2 < LEAST_R2:
        notices.append(f"WARNING: R² is {overall.r2:.2f}, below {LEAST_R2}. The long-term figures are not reliable.")
    veer = _mean_veer(pairs)
    if abs(veer) > _LARGE_VEER and not keeps_vane:
        notices.append(f"The vane reads {veer:+.0f}° from the reference, whose directions the long-term climate has.")

    if sectors > 1 and pairs["direction_reference"].isna().all():
        notices.append("The reference has no directions, so one line is fitted.")
        sectors = 1
    table = _sector_table(pairs, overall, sectors)
    fallback = table["fallback"]
    if fallback.any():
        lacking = ", ".join(f"{centre:g}" for centre in table["direction"][fallback])
        days = (times(pairs)[-1] - times(pairs)[0]).days
        if fallback.all() or days < SHORT_CAMPAIGN_DAYS:
            notices.append(f"One line is fitted to all directions, since the sectors at {lacking}° have too few data.")
            table = _sector_table(pairs, overall, 1)
        else:
            notices.append(f"The sectors at {lacking}° have too few data, and take the line of all directions.")
    return Correlation(overall, table, pairs, notices)


def _span(wind: pd.DataFrame) -> str:
    time = times(wind)
    return f"{time[0]:%Y-%m-%d} to {time[-1]:%Y-%m-%d}" if len(time) else "none"


def _mean_veer(pairs: pd.DataFrame) -> float:
    """The mean angle from the reference's direction to the site's, from −180 to 180 degrees."""
    veers = angle_between(pairs["direction"].to_numpy(), pairs["direction_reference"].to_numpy())
    return float(angle_between(circular_mean(veers), 0.0))


def _sector_table(pairs: pd.DataFrame, overall: Line, sectors: int) -> pd.DataFrame:
    """A row for each sector. One that cannot have its own line falls back on that of all directions."""
    if sectors == 1:
        row = {"direction": 0.0, "count": len(pairs), **asdict(overall), "veer": _mean_veer(pairs), "fallback": False}
        return pd.DataFrame([row])
    sector = sector_of(pairs["direction_reference"].to_numpy(), sectors)
    rows = []
    for index in range(sectors):
        inside = pairs[sector == index]
        line = None
        if len(inside) >= LEAST_PAIRS:
            line = orthogonal_line(inside["speed_reference"].to_numpy(), inside["speed"].to_numpy())
        rows.append(
            {
                "direction": index * 360 / sectors,
                "count": len(inside),
                **asdict(line or overall),
                "veer": _mean_veer(inside),
                "fallback": line is None,
            }
        )
    return pd.DataFrame(rows)


def clock_offset(site: "pd.Series[float]", reference: "pd.Series[float]") -> tuple[int, float]:
    """The hours to add to the reference's clock for the best correlation of hourly speeds, and the gain in R²."""
    site_speed = np.asarray(site, dtype=float)
    r2 = {}
    # The smallest offsets come first, so that they win a tie.
    for hours in sorted(range(-LARGEST_OFFSET, LARGEST_OFFSET + 1), key=abs):
        reference_times = times(site) - pd.Timedelta(hours=hours)
        shifted = np.asarray(reference.reindex(reference_times), dtype=float)
        known = ~np.isnan(shifted)
        line = orthogonal_line(shifted[known], site_speed[known])
        r2[hours] = line.r2 if line and known.sum() >= LEAST_PAIRS else 0.0
    best = max(r2, key=lambda hours: r2[hours])
    return best, r2[best] - r2[0]
