"""Extreme speeds from annual maxima (One Energy, Wind Resource Assessment Methodology, 7B)."""

import math
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from iecwind.core.errors import InputError
from iecwind.core.study import Study
from iecwind.core.types import Array
from iecwind.measurements.campaign import Campaign
from iecwind.site.reference import Reference
from iecwind.site.series import complete_years, times
from iecwind.standard.distribution import Gumbel

LEAST_YEARS = 5
USUAL_YEARS = 15
# Gust factors are measured if the campaign has eight months of hours, and records at most 11 minutes apart.
MEASURED_HOURS = 8 * 730
_LONGEST_STEP = 660


class GustFactors(NamedTuple):
    """The factors from a mean speed to the highest mean over a shorter time. A gust lasts 3 s."""

    hour_to_10_minutes: float
    hour_to_gust: float
    ten_minutes_to_gust: float


# WMO/TD-No. 1555, at 10 m, by exposure.
GUST_FACTORS = {
    "in-land": GustFactors(1.08, 1.75, 1.66),
    "off-land": GustFactors(1.06, 1.60, 1.52),
    "off-sea": GustFactors(1.05, 1.45, 1.38),
    "at-sea": GustFactors(1.03, 1.30, 1.23),
}


def fit_annual_maxima(maxima: Array) -> Gumbel:
    """The Gumbel distribution of annual maxima. Too few years are an error."""
    if len(maxima) < LEAST_YEARS:
        raise InputError(
            f"the extreme speeds need {LEAST_YEARS} or more complete calendar years, and there are {len(maxima)}; "
            "give a longer --reference, or do without them with --no-extremes"
        )
    return Gumbel.fitted(maxima)


def extreme_speeds(
    campaign: Campaign, series: "pd.Series[float]", to_hub: float, reference: "pd.Series[float] | None", exposure: str
) -> Study:
    """The 1- and 50-year speeds at the hub, with the annual maxima as the table ``maxima``.

    The campaign and its long-term hourly ``series`` are at the anemometer; the factor ``to_hub`` takes both to the
    hub. ``reference`` is a reanalysis's own speed at the hub.
    """
    notices = []
    series = to_hub * series
    measured = _measured_at_hub(campaign, to_hub)
    hours = _hourly_maxima(measured, series)
    source = "the long-term series"
    if len(hours) >= MEASURED_HOURS and campaign.records.step <= _LONGEST_STEP:
        to_10_minutes, to_gust, method = _measured_factors(hours, exposure)
    else:
        to_10_minutes = GUST_FACTORS[exposure].hour_to_10_minutes
        to_gust = GUST_FACTORS[exposure].hour_to_gust
        method = f"WMO, {exposure}"
        notices.append(
            f"With under eight months of 10-minute data, the extremes use the WMO's {exposure} gust factors."
        )
        # One Energy uses the reference alone here. That misses a hill under the mast, so the higher of the two is used.
        if reference is not None and _fifty_year_speed(reference) > _fifty_year_speed(series):
            series = reference
            source = "the reference, taken to the hub"

    maxima = complete_years(series)["max"]
    fit = fit_annual_maxima(maxima.to_numpy())
    if len(maxima) < USUAL_YEARS:
        notices.append(f"The 50-year speed rests on {len(maxima)} years only.")
    highest_measured = float(measured["speed"].max())
    summary: dict[str, Any] = {
        "v1": to_10_minutes * float(fit.level(1)),
        "v50": to_10_minutes * float(fit.level(50)),
        "ve1": to_gust * float(fit.level(1)),
        "ve50": to_gust * float(fit.level(50)),
        "years": len(maxima),
        "cov": float(maxima.std() / maxima.mean()),
        "gumbel_mode": to_10_minutes * float(fit.mode),
        "gumbel_scale": to_10_minutes * float(fit.scale),
        "factor_10_minutes": to_10_minutes,
        "factor_gust": to_gust,
        "factors": method,
        "maxima_of": source,
        "highest_measured": highest_measured,
    }
    if highest_measured > summary["v50"]:
        notices.append(f"WARNING: the mast measured {highest_measured:.1f} m/s, more than the 50-year speed.")
    table = pd.DataFrame({"hourly": maxima, "ten_minutes": to_10_minutes * maxima, "gust": to_gust * maxima})
    return Study(summary, {"maxima": table.reset_index()}, notices)


def _measured_at_hub(campaign: Campaign, to_hub: float) -> pd.DataFrame:
    """The ``speed`` and ``gust`` of each record."""
    columns = {"speed": campaign.speed, "gust": campaign.gust}
    measured = to_hub * pd.DataFrame(columns, index=pd.DatetimeIndex(campaign.records.time))
    # The filters on the maximum are off here, so this limit keeps out the spikes of a faulty channel.
    plausible = measured["gust"] <= 2 * measured["speed"] + 10
    measured["gust"] = measured["gust"].where(plausible)
    return measured


def _hourly_maxima(measured: pd.DataFrame, series: "pd.Series[float]") -> pd.DataFrame:
    """The highest measured ``speed`` and ``gust`` of each hour, beside the long-term series as ``hourly``."""
    maxima = measured.groupby(times(measured).floor("h")).max()
    return maxima.dropna(subset="speed").join(series.rename("hourly"), how="inner")


def _measured_factors(hours: pd.DataFrame, exposure: str) -> tuple[float, float, str]:
    """The factors from an hour to ten minutes and to a gust, and how they were found."""
    to_10_minutes = _ratio_of_maxima(hours, "speed")
    hours_with_gust = hours.dropna(subset="gust")
    if len(hours_with_gust) >= MEASURED_HOURS:
        return to_10_minutes, _ratio_of_maxima(hours_with_gust, "gust"), "measured"
    to_gust = to_10_minutes * GUST_FACTORS[exposure].ten_minutes_to_gust
    return to_10_minutes, to_gust, f"measured; the gust by WMO, {exposure}"


def _ratio_of_maxima(hours: pd.DataFrame, column: str) -> float:
    """The mean annual maximum of a measured column, divided by that of the hourly series over the same hours.

    Years are counted from the start of the campaign. A remainder of under four months is added to the last year.
    """
    time = times(hours)
    days = np.asarray((time - time[0]).days)
    last_year = max((days[-1] - 120) // 365, 0)
    maxima = hours.groupby(np.minimum(days // 365, last_year)).max()
    return float(maxima[column].mean() / maxima["hourly"].mean())


def _fifty_year_speed(series: "pd.Series[float]") -> float:
    maxima = complete_years(series)["max"].to_numpy()
    return float(fit_annual_maxima(maxima).level(50))


def reference_at(reference: Reference | None, height: float) -> "pd.Series[float] | None":
    """The reference's speed at a height, or None unless it has two or more levels.

    Each hour has its own power law, through the lowest and the highest level.
    """
    if reference is None or len(reference.levels) < 2:
        return None
    levels = reference.levels
    low = min(levels)
    high = max(levels)
    speed_ratio = levels[high].clip(lower=0.1) / levels[low].clip(lower=0.1)
    exponent = pd.Series(np.log(speed_ratio)) / math.log(high / low)
    speed = levels[high] * (height / high) ** exponent.clip(-1, 1)
    return speed.dropna()
