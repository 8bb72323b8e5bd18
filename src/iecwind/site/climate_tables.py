"""A wind climate as tables: by year, month, hour and sector."""

from typing import Any

import numpy as np
import pandas as pd

from iecwind.climate.weibull import energy_fit, likelihood_fit
from iecwind.core.directions import sector_of
from iecwind.core.types import Array
from iecwind.site.series import complete_years, month_by_hour, times

ROSE_SECTORS = 36


def distribution(speed: Array, weights: Array | None = None) -> dict[str, Any]:
    """The ``count``, the ``speed_mean``, and the Weibull's ``scale`` and ``shape``. Measurements have no weights."""
    fit = likelihood_fit(speed) if weights is None else energy_fit(speed, weights)
    mean = float(np.average(speed, weights=weights)) if len(speed) else None
    return {"count": len(speed), "speed_mean": mean, "scale": fit and fit.scale, "shape": fit and fit.shape}


def sector_table(speed: Array, direction: Array, weights: Array | None, sectors: int) -> pd.DataFrame:
    """Each sector's shares of time and energy, and its distribution, from the records that have a direction."""
    sector = np.where(np.isnan(speed), -1, sector_of(direction, sectors))
    shares = _shares(speed, sector, np.ones_like(speed) if weights is None else weights, sectors)
    rows = [distribution(speed[sector == s], None if weights is None else weights[sector == s]) for s in range(sectors)]
    return pd.concat([shares, pd.DataFrame(rows)], axis=1) if (sector >= 0).any() else shares.iloc[:0]


def _shares(speed: Array, sector: Any, weights: Array, sectors: int) -> pd.DataFrame:
    known = sector >= 0
    columns = {"direction": np.arange(sectors) * 360 / sectors}
    for name, values in (("frequency", weights), ("energy", weights * speed**3)):
        sums = np.bincount(sector[known], values[known], sectors)
        columns[name] = sums / (sums.sum() or 1)
    return pd.DataFrame(columns)


def climate_tables(wind: pd.DataFrame, weights: Array, sectors: int) -> dict[str, pd.DataFrame]:
    """The tables of an hourly series. In ``roses``, month 0 is the whole year."""
    speed, direction, time = wind["speed"].to_numpy(), wind["direction"].to_numpy(), times(wind)
    year, month, mean = np.asarray(time.year), np.asarray(time.month), weights @ speed
    years = [
        {"year": y, **distribution(speed[year == y], weights[year == y])} for y in complete_years(wind["speed"]).index
    ]
    rose = sector_of(direction, ROSE_SECTORS)
    roses = [
        _shares(speed, np.where((month == m) | (m == 0), rose, -1), weights, ROSE_SECTORS).assign(month=m)
        for m in (0, *np.unique(month))
    ]
    return {
        "years": pd.DataFrame([row | {"variation_percent": 100 * (row["speed_mean"] / mean - 1)} for row in years]),
        "months": pd.DataFrame(
            [{"month": m, **distribution(speed[month == m], weights[month == m])} for m in np.unique(month)]
        ),
        "sectors": sector_table(speed, direction, weights, sectors),
        "roses": pd.concat(roses)[["month", "direction", "frequency", "energy"]].iloc[
            : None if (rose >= 0).any() else 0
        ],
        "speed-12x24": month_by_hour(wind["speed"]),
    }
