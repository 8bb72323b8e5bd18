"""A wind climate as tables: by year, month, hour and sector."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from iecwind.climate.weibull import energy_fit, likelihood_fit
from iecwind.core.directions import sector_of
from iecwind.core.types import Array
from iecwind.site.series import complete_years, month_by_hour, times

ROSE_SECTORS = 36


def distribution(speed: Array, weights: Array | None = None) -> dict[str, Any]:
    """The ``count``, the ``speed_mean``, and the Weibull's ``scale`` and ``shape``.

    Measurements come without weights and are fitted by maximum likelihood. With weights, the fit keeps the energy.
    """
    fit = likelihood_fit(speed) if weights is None else energy_fit(speed, weights)
    return {
        "count": len(speed),
        "speed_mean": float(np.average(speed, weights=weights)) if len(speed) else None,
        "scale": fit.scale if fit else None,
        "shape": fit.shape if fit else None,
    }


def sector_table(speed: Array, direction: Array, weights: Array | None, sectors: int) -> pd.DataFrame:
    """Each sector's shares of time and energy, and its distribution, from the records that have a direction."""
    sector = np.where(np.isnan(speed), -1, sector_of(direction, sectors))
    shares = _shares(speed, sector, np.ones_like(speed) if weights is None else weights, sectors)
    if (sector < 0).all():
        return shares.iloc[:0]
    rows = []
    for index in range(sectors):
        inside = sector == index
        rows.append(distribution(speed[inside], None if weights is None else weights[inside]))
    return pd.concat([shares, pd.DataFrame(rows)], axis=1)


def _shares(speed: Array, sector: NDArray[np.intp], weights: Array, sectors: int) -> pd.DataFrame:
    """Each sector's shares of time and energy. Records in sector -1 are left out."""
    known = sector >= 0
    columns = {"direction": np.arange(sectors) * 360 / sectors}
    for name, values in (("frequency", weights), ("energy", weights * speed**3)):
        sums = np.bincount(sector[known], values[known], sectors)
        columns[name] = sums / (sums.sum() or 1)
    return pd.DataFrame(columns)


def climate_tables(wind: pd.DataFrame, weights: Array, sectors: int) -> dict[str, pd.DataFrame]:
    """The tables of an hourly series. In ``roses``, month 0 is the whole year."""
    speed = wind["speed"].to_numpy()
    direction = wind["direction"].to_numpy()
    month = np.asarray(times(wind).month)
    return {
        "years": _year_table(wind, weights),
        "months": _month_table(speed, month, weights),
        "sectors": sector_table(speed, direction, weights, sectors),
        "roses": _rose_table(speed, direction, month, weights),
        "speed-12x24": month_by_hour(wind["speed"]),
    }


def _year_table(wind: pd.DataFrame, weights: Array) -> pd.DataFrame:
    speed = wind["speed"].to_numpy()
    year = np.asarray(times(wind).year)
    long_term_mean = weights @ speed
    rows = []
    for number in complete_years(wind["speed"]).index:
        inside = year == number
        row = {"year": number, **distribution(speed[inside], weights[inside])}
        row["variation_percent"] = 100 * (row["speed_mean"] / long_term_mean - 1)
        rows.append(row)
    return pd.DataFrame(rows)


def _month_table(speed: Array, month: NDArray[np.intp], weights: Array) -> pd.DataFrame:
    rows = []
    for number in np.unique(month):
        inside = month == number
        rows.append({"month": number, **distribution(speed[inside], weights[inside])})
    return pd.DataFrame(rows)


def _rose_table(speed: Array, direction: Array, month: NDArray[np.intp], weights: Array) -> pd.DataFrame:
    sector = sector_of(direction, ROSE_SECTORS)
    roses = [_shares(speed, sector, weights, ROSE_SECTORS).assign(month=0)]
    for number in np.unique(month):
        sector_in_month = np.where(month == number, sector, -1)
        roses.append(_shares(speed, sector_in_month, weights, ROSE_SECTORS).assign(month=number))
    table = pd.concat(roses)[["month", "direction", "frequency", "energy"]]
    has_directions = (sector >= 0).any()
    return table if has_directions else table.iloc[:0]
