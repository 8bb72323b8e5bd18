"""Turbulence statistics by wind speed and sector, from 10-minute records."""

import numpy as np
import pandas as pd

from iecwind.core.directions import sector_of
from iecwind.core.types import Array
from iecwind.standard.turbulence import QUANTILE_90

MIN_COUNT = 30


def ti_by_speed(
    speed: Array, sigma: Array, *, min_speed: float = 3.0, cct: float = 1.0, min_count: int = MIN_COUNT
) -> pd.DataFrame:
    """One row for each bin [n - 0.5, n + 0.5) m/s that has records.

    The ``ti_`` columns are statistics of each record's σ/U, as fractions. ``sigma_rep`` is what IEC 61400-1
    compares with NTM: Cct (mean σ + 1.28 sd of σ). ``ti_iec`` is that over the bin's speed.
    """
    return _statistics(_frame(speed, sigma, min_speed), ["wind_speed"], cct, min_count)


def ti_by_sector(
    speed: Array, sigma: Array, direction: Array, sectors: int, *, min_speed: float, cct: float, min_count: int
) -> pd.DataFrame:
    """The statistics of ``ti_by_speed`` for each sector that has records. ``direction`` in the result is its centre."""
    sector = sector_of(direction, sectors)
    frame = _frame(speed, np.where(sector >= 0, sigma, np.nan), min_speed)
    frame["direction"] = sector[frame.index] * 360 / sectors
    return _statistics(frame, ["wind_speed", "direction"], cct, min_count)


def _frame(speed: Array, sigma: Array, min_speed: float) -> pd.DataFrame:
    frame = pd.DataFrame({"speed": np.asarray(speed, dtype=float), "sigma": np.asarray(sigma, dtype=float)})
    # The bin around 0 m/s has no TI, so it is always left out.
    frame = frame[(frame["speed"] >= max(min_speed, 0.5)) & frame["sigma"].notna()]
    return frame.assign(ti=frame["sigma"] / frame["speed"], wind_speed=np.floor(frame["speed"] + 0.5))


def _statistics(frame: pd.DataFrame, keys: list[str], cct: float, min_count: int) -> pd.DataFrame:
    groups = frame.groupby(keys)[["speed", "sigma", "ti"]]
    mean = groups.mean()
    std = groups.std(ddof=1)
    p90 = groups.quantile(0.9)
    count = groups.size()
    sigma_rep = cct * (mean["sigma"] + QUANTILE_90 * std["sigma"])
    columns = {
        "count": count,
        "ti_mean": mean["ti"],
        "ti_std": std["ti"],
        "ti_char": mean["ti"] + std["ti"],
        "ti_rep": mean["ti"] + QUANTILE_90 * std["ti"],
        "ti_p90": p90["ti"],
        "speed_mean": mean["speed"],
        "sigma_mean": mean["sigma"],
        "sigma_std": std["sigma"],
        "sigma_p90": p90["sigma"],
        "cct": cct,
        "sigma_rep": sigma_rep,
        "ti_iec": sigma_rep / mean.index.get_level_values("wind_speed"),
        "thin": count < min_count,
    }
    return pd.DataFrame(columns).reset_index()
