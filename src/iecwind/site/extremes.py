"""Extreme speeds from annual maxima (One Energy, Wind Resource Assessment Methodology, 7B)."""

import math
from typing import Any

import numpy as np
import pandas as pd

from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.measurements.campaign import Campaign
from iecwind.site.reference import Reference
from iecwind.site.series import complete_years, times
from iecwind.standard.distribution import Gumbel

LEAST_YEARS = 5
USUAL_YEARS = 15
MEASURED_HOURS = 8 * 730
# WMO/TD-No. 1555, at 10 m: from an hour to ten minutes and to 3 s, and from ten minutes to 3 s.
GUST_FACTORS = {
    "in-land": (1.08, 1.75, 1.66),
    "off-land": (1.06, 1.60, 1.52),
    "off-sea": (1.05, 1.45, 1.38),
    "at-sea": (1.03, 1.30, 1.23),
}


def fit_annual_maxima(maxima: Array) -> Gumbel:
    """Their Gumbel distribution, if they are enough for one."""
    if len(maxima) < LEAST_YEARS:
        raise InputError(
            f"the extreme speeds need {LEAST_YEARS} or more complete calendar years, and there are {len(maxima)}; "
            "give a longer --reference, or do without them with --no-extremes"
        )
    return Gumbel.fitted(maxima)


def extreme_speeds(
    campaign: Campaign,
    series: "pd.Series[float]",
    to_hub: float,
    reference: "pd.Series[float] | None",
    exposure: str,
    notices: list[str],
) -> tuple[dict[str, Any], pd.DataFrame]:
    """The 1- and 50-year speeds at the hub, and the annual maxima.

    The campaign and its long-term hourly ``series`` are at the anemometer, and ``to_hub`` takes both up.
    ``reference`` is a reanalysis's own speed at the hub.
    """
    series, columns = to_hub * series, {"speed": campaign.speed, "gust": campaign.gust}
    measured = to_hub * pd.DataFrame(columns, index=pd.DatetimeIndex(campaign.records.time))
    # With the filters on the maximum off, this keeps out the spikes of a faulty channel.
    measured["gust"] = measured["gust"].where(measured["gust"] <= 2 * measured["speed"] + 10)
    hours = (
        measured.groupby(times(measured).floor("h"))
        .max()
        .dropna(subset="speed")
        .join(series.rename("hourly"), how="inner")
    )
    to_10_minutes, to_gust, gust_over_mean = GUST_FACTORS[exposure]
    method, source = "measured", "the long-term series"
    if len(hours) >= MEASURED_HOURS and campaign.records.step <= 660:
        to_10_minutes = _ratio(hours, "speed")
        if (gusts := hours.dropna(subset="gust")).shape[0] >= MEASURED_HOURS:
            to_gust = _ratio(gusts, "gust")
        else:
            to_gust, method = to_10_minutes * gust_over_mean, f"measured; the gust by WMO, {exposure}"
    else:
        method = f"WMO, {exposure}"
        notices.append(
            f"With under eight months of 10-minute data, the extremes use the WMO's {exposure} gust factors."
        )
        # The source takes the reference alone, which knows nothing of a hill under the mast.
        if reference is not None and _fifty_years(reference) > _fifty_years(series):
            series, source = reference, "the reference, taken to the hub"
    maxima = complete_years(series)["max"]
    fit = fit_annual_maxima(maxima.to_numpy())
    if len(maxima) < USUAL_YEARS:
        notices.append(f"The 50-year speed rests on {len(maxima)} years only.")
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
        "highest_measured": float(measured["speed"].max()),
    }
    if summary["highest_measured"] > summary["v50"]:
        notices.append(
            f"WARNING: the mast measured {summary['highest_measured']:.1f} m/s, more than the 50-year speed."
        )
    table = pd.DataFrame({"hourly": maxima, "ten_minutes": to_10_minutes * maxima, "gust": to_gust * maxima})
    return summary, table.reset_index()


def _ratio(hours: pd.DataFrame, column: str) -> float:
    """The mean of the campaign years' measured maxima over that of the hourly series in the same hours.

    A rest of less than four months belongs to the last year.
    """
    days = np.asarray((times(hours) - times(hours)[0]).days)
    maxima = hours.groupby(np.minimum(days // 365, max((days[-1] - 120) // 365, 0))).max()
    return float(maxima[column].mean() / maxima["hourly"].mean())


def _fifty_years(series: "pd.Series[float]") -> float:
    return float(fit_annual_maxima(complete_years(series)["max"].to_numpy()).level(50))


def reference_at(reference: Reference | None, height: float) -> "pd.Series[float] | None":
    """Its speed by each hour's power law through the lowest and the highest level, if it has two."""
    if reference is None or len(levels := reference.levels) < 2:
        return None
    low, high = min(levels), max(levels)
    exponent = pd.Series(np.log(levels[high].clip(lower=0.1) / levels[low].clip(lower=0.1))) / math.log(high / low)
    return (levels[high] * (height / high) ** exponent.clip(-1, 1)).dropna()
