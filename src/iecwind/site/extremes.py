"""Extreme speeds from annual maxima (One Energy, Wind Resource Assessment Methodology, 7B)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from iecwind.core.errors import InputError
from iecwind.core.study import Study
from iecwind.core.types import Array
from iecwind.measurements.campaign import Campaign
from iecwind.site.reference import Reference
from iecwind.site.series import times
from iecwind.site.storms import StormRatio, annual_maxima, storm_ratio
from iecwind.site.terms import Term, assumed_term
from iecwind.standard.distribution import Gumbel

LEAST_YEARS = 5
USUAL_YEARS = 15
# Gust factors are measured if the campaign has eight months of hours, and records at most 11 minutes apart.
MEASURED_HOURS = 8 * 730
_LONGEST_STEP = 660
_DRAWS = 20_000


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


@dataclass(frozen=True, eq=False)
class Extremes(Study):
    """``terms`` are those of V50's interval."""

    terms: list[Term]


def fit_annual_maxima(maxima: Array) -> Gumbel:
    """The Gumbel distribution of annual maxima. Too few years are an error."""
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
    first_month: int,
    stated: Mapping[str, float],
    line_error: float,
) -> Extremes:
    """The 1- and 50-year speeds at the hub, with the annual maxima as the table ``maxima``.

    The campaign and its long-term hourly ``series`` are at the anemometer; the factor ``to_hub`` takes both to the
    hub. ``reference`` is a reanalysis's own speed at the hub. Years start with ``first_month``. ``stated`` has the
    user's terms of uncertainty, and ``line_error`` is the relative error that the MCP's lines have in a storm.
    """
    notices = []
    series = to_hub * series
    measured = _measured_at_hub(campaign, to_hub)
    hours = _hourly_maxima(measured, series)
    source = "the long-term series"
    maxima = annual_maxima(series, first_month)
    storms = None
    if len(hours) >= MEASURED_HOURS and campaign.records.step <= _LONGEST_STEP:
        ratio, to_gust, method = _measured_factors(hours, exposure)
        to_10_minutes = ratio.value
        storms = ratio.storms
        terms = [
            Term("storms", "v50", 100 * ratio.error, "data", f"the factor from the {storms} highest storms"),
            assumed_term("storm_factor", "v50", stated),
        ]
    else:
        to_10_minutes = GUST_FACTORS[exposure].hour_to_10_minutes
        to_gust = GUST_FACTORS[exposure].hour_to_gust
        method = f"WMO, {exposure}"
        # A measured factor makes up for an error of the lines, but this one does not.
        terms = [
            Term("lines", "v50", 100 * line_error, "data", "the strongest hours, by the fit without each block"),
            assumed_term("wmo_factor", "v50", stated),
        ]
        notices.append(
            f"With under eight months of 10-minute data, the extremes use the WMO's {exposure} gust factors."
        )
        # One Energy uses the reference alone here. That misses a hill under the mast, so the higher of the two is used.
        own_maxima = maxima if reference is None else annual_maxima(reference, first_month)
        if _fifty_year_speed(own_maxima) > _fifty_year_speed(maxima):
            maxima = own_maxima
            source = "the reference, taken to the hub"

    fit = fit_annual_maxima(np.asarray(maxima, dtype=np.float64))
    if len(maxima) < USUAL_YEARS:
        notices.append(f"The 50-year speed rests on {len(maxima)} years only.")
    factor_error = math.hypot(*(term.percent for term in terms)) / 100
    low, high = fifty_year_interval(fit, len(maxima), factor_error)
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
        "v50_low": to_10_minutes * low,
        "v50_high": to_10_minutes * high,
        "storms": storms,
        "year_start": first_month,
    }
    strongest = to_10_minutes * maxima.max()
    if strongest > summary["v50"]:
        notices.append(
            f"The strongest storm of the long-term series, {strongest:.1f} m/s in {maxima.idxmax()}, is above the "
            f"50-year speed. In {len(maxima)} years the chance of one is {1 - 0.98 ** len(maxima):.0%}."
        )
    if highest_measured > summary["v50"]:
        notices.append(f"WARNING: the mast measured {highest_measured:.1f} m/s, more than the 50-year speed.")
    table = pd.DataFrame({"hourly": maxima, "ten_minutes": to_10_minutes * maxima, "gust": to_gust * maxima})
    return Extremes(summary, {"maxima": table.reset_index()}, notices, [_fit_term(fit, len(maxima)), *terms])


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


def _measured_factors(hours: pd.DataFrame, exposure: str) -> tuple[StormRatio, float, str]:
    """The factors from an hour to ten minutes and to a gust, and how they were found."""
    to_10_minutes = storm_ratio(hours["speed"], hours["hourly"])
    with_gust = hours.dropna(subset="gust")
    if len(with_gust) >= MEASURED_HOURS:
        return to_10_minutes, storm_ratio(with_gust["gust"], with_gust["hourly"]).value, "measured"
    to_gust = to_10_minutes.value * GUST_FACTORS[exposure].ten_minutes_to_gust
    return to_10_minutes, to_gust, f"measured; the gust by WMO, {exposure}"


def _fifty_year_speed(maxima: "pd.Series[float]") -> float:
    return float(fit_annual_maxima(np.asarray(maxima, dtype=np.float64)).level(50))


def fifty_year_interval(fit: Gumbel, years: int, factor_error: float) -> tuple[float, float]:
    """The 90 % interval of the 50-year level of a fit to so many years, times a factor with that relative error.

    A fit by moments errs in the same way whatever the true mode and scale. So fits to samples of the standard Gumbel
    distribution show where the true level may lie.
    """
    # A fixed seed and the plainest of numpy's draws give the same interval everywhere.
    uniform = np.random.default_rng(0).random((years + 2, _DRAWS)).clip(1e-300)
    samples = Gumbel.fitted(-np.log(-np.log(uniform[2:])))
    normal = np.sqrt(-2 * np.log(uniform[0])) * np.cos(2 * np.pi * uniform[1])
    true_level = -math.log(-math.log(0.98))
    levels = fit.mode + fit.scale * (true_level - samples.mode) / samples.scale
    low, high = np.quantile(levels * np.exp(factor_error * normal), [0.05, 0.95])
    return float(low), float(high)


def _fit_term(fit: Gumbel, years: int) -> Term:
    """The standard error of a 50-year level that is fitted by moments, for large samples."""
    reduced = -math.log(-math.log(0.98))
    error = fit.scale * math.sqrt((1.168 + 0.192 * reduced + 1.1 * reduced**2) / years)
    return Term("gumbel", "v50", float(100 * error / fit.level(50)), "data", f"the fit to {years} annual maxima")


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
