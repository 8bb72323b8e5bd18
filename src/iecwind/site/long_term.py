"""The site's hourly wind over the long term, and how far the campaign behind it can be trusted."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from iecwind.core.directions import sector_of
from iecwind.core.errors import InputError
from iecwind.measurements.campaign import Campaign
from iecwind.site import coarse, mcp, sufficiency
from iecwind.site.extremes import GUST_FACTORS
from iecwind.site.gaps import Filled, with_gaps_filled
from iecwind.site.hold_out import HoldOut, hold_out
from iecwind.site.options import SiteOptions
from iecwind.site.reference import Reference
from iecwind.site.series import HOURS_A_YEAR, averaged_wind, has_every_month, season_imbalance, season_weights, times
from iecwind.standard.steady import SHEAR_ONSHORE

# If shifting the reference's clock raises R² by more than this, the two clocks probably differ.
_TELLING_GAIN = 0.005
_PERIOD_HOURS = {"hour": 1.0, "day": 24.0, "month": HOURS_A_YEAR / 12}


@dataclass(frozen=True, eq=False)
class Basis:
    """What the long-term mean rests on: so many ``years``, of which the complete ones have ``yearly_means``.

    An imbalance is the share of a yearly cycle that is left in a mean. The campaign is the part that was correlated.
    ``gap_change`` is the share by which filling gaps changed the campaign's mean.
    """

    years: float
    yearly_means: "pd.Series[float]"
    imbalance: float
    gap_change: float
    campaign_years: float = 0.0
    campaign_imbalance: float = 0.0


@dataclass(frozen=True, eq=False)
class LongTerm:
    """``wind`` has the hourly ``speed`` and ``direction``, and ``pairs`` the periods that were correlated.

    Without a reference, ``wind`` is the campaign's own, and there are no summary, tables, pairs or hold-out test.
    With a coarse reference it is the campaign's own too, scaled to the long-term mean.
    """

    wind: pd.DataFrame
    summary: dict[str, Any] | None
    tables: dict[str, pd.DataFrame]
    pairs: pd.DataFrame | None
    notices: list[str]
    basis: Basis
    hold_out: HoldOut | None = None


def long_term(campaign: Campaign, reference: Reference | None, options: SiteOptions, cut_in: float) -> LongTerm:
    """Predict the site's wind in every period of the reference, from lines fitted to the time that both have."""
    notices = campaign.step_notices()
    records = _filled(campaign)
    notices += records.notices
    # Each hour that has a record stands for so many.
    span = max(campaign.records.step / 3600, 1.0)
    hourly = _averaged_campaign(campaign, records, "hour", options.mcp_coverage)
    if len(hourly) < 24:
        raise InputError(f"the mast has {len(hourly)} whole hours of wind speed; a climate needs far more")
    if reference is None:
        wind = _every_hour(campaign, records)
        notices.append("Without --reference the climate is that of the campaign, NOT of the long term.")
        return LongTerm(wind, None, {}, None, notices, _basis(wind.assign(hours=span), records.change))

    best_shift = None
    if not reference.is_coarse:
        offset, gain = mcp.clock_offset(hourly["speed"], reference.wind["speed"])
        best_shift = offset + options.reference_shift
        if gain > _TELLING_GAIN:
            notices.append(f"The clocks may differ: R² is {gain:.3f} higher with --reference-shift {best_shift}.")

    fit, period = _correlated(campaign, records, hourly, reference, options)
    notices += fit.notices
    wind = fit.predict(reference.wind)
    periods = wind if reference.is_coarse else wind.assign(hours=1.0)
    weights, _ = coarse.period_weights(periods)
    test = hold_out(fit, reference.wind, weights)
    basis = replace(
        _basis(periods, records.change),
        campaign_years=len(fit.pairs) * max(_hours_of(period, reference), span) / HOURS_A_YEAR,
        campaign_imbalance=season_imbalance(times(fit.pairs)),
    )
    if basis.imbalance or basis.years < 2 * span * len(hourly) / HOURS_A_YEAR:
        notices.append(f"The reference has {basis.years:.1f} years, which is too short for a long-term climate.")

    tables = {"mcp": fit.table, "hold-out": test.table}
    hourly_reference = reference
    if reference.is_coarse:
        mean = float(weights @ periods["speed"])
        wind, scale_notices = _scaled(_every_hour(campaign, records), mean, reference)
        notices += scale_notices
        tables["years"] = _year_table(basis.yearly_means, mean)
        # The percentiles of smoothed means would ask too little of the campaign.
        hourly_reference = replace(reference, wind=wind, height=campaign.height, levels={}, gust=None)

    conditions = _campaign_conditions(campaign, hourly_reference, options.exposure, cut_in)
    tables["campaign"] = pd.DataFrame(conditions)
    sufficient = sufficiency.is_sufficient(conditions)
    if not sufficient:
        lacking = "; ".join(row["condition"] for row in conditions[1:] if not row["met"])
        notices.append(f"WARNING: the campaign is under a year and has too few records in {lacking}.")

    summary = {
        "reference": reference.name,
        "reference_height": reference.height,
        "first": f"{times(periods)[0]:%Y-%m-%d}",
        "last": f"{times(periods)[-1]:%Y-%m-%d}",
        "years": basis.years,
        "period": period,
        "coverage": options.mcp_coverage,
        "sectors": len(fit.table),
        "count": len(fit.pairs),
        **asdict(fit.overall),
        "reference_mean": float(reference.wind["speed"].mean()),
        "concurrent_reference_mean": float(fit.pairs["speed_reference"].mean()),
        "concurrent_mean": float(fit.pairs["speed"].mean()),
        "reference_shift": options.reference_shift,
        "best_reference_shift": best_shift,
        "campaign_sufficient": sufficient,
        **test.summary,
    }
    return LongTerm(wind, summary, tables, fit.pairs, notices, basis, test)


def long_term_speed(campaign: Campaign, reference: Reference | None, options: SiteOptions) -> "pd.Series[float]":
    """The hourly speed of ``long_term`` alone, for a reference that is not coarse."""
    records = _filled(campaign)
    if reference is None:
        return _every_hour(campaign, records)["speed"]
    hourly = _averaged_campaign(campaign, records, "hour", options.mcp_coverage)
    fit, _ = _correlated(campaign, records, hourly, reference, options)
    return fit.predict(reference.wind)["speed"]


def _filled(campaign: Campaign) -> Filled:
    return with_gaps_filled(campaign.records.time, campaign.speed, campaign.direction, campaign.records.step)


def _averaged_campaign(campaign: Campaign, records: Filled, period: str, coverage: float) -> pd.DataFrame:
    step = min(campaign.records.step, 3600)
    return averaged_wind(records.time, records.speed, records.direction, step, period, coverage)


def _every_hour(campaign: Campaign, records: Filled) -> pd.DataFrame:
    """Each hour that has a record. The whole hours alone may be windier or calmer than the campaign."""
    return _averaged_campaign(campaign, records, "hour", coverage=0)


def _correlated(
    campaign: Campaign, records: Filled, hourly: pd.DataFrame, reference: Reference, options: SiteOptions
) -> tuple[mcp.Correlation, str]:
    """The fit, and the name of the periods whose means it is of: those asked for, or the reference's if longer."""
    coverage = options.mcp_coverage
    period = reference.period if options.mcp_period == "hour" else options.mcp_period
    reference_means = reference.wind
    if period == "hour":
        site_means = hourly
    elif period == reference.period:
        site_means = coarse.over_periods(hourly, reference.wind, coverage)
    elif _PERIOD_HOURS[period] * 3600 > reference.step:
        site_means = _averaged_campaign(campaign, records, period, coverage)
        reference_means = _averaged_reference(reference, period, coverage)
    else:
        raise InputError(f"--mcp-period {period} is shorter than the reference's {reference.period}s; leave it out")
    return mcp.correlate(site_means, reference_means, options.mcp_sectors, keeps_vane=reference.is_coarse), period


def _hours_of(period: str, reference: Reference) -> float:
    return _PERIOD_HOURS.get(period, reference.step / 3600)


def _basis(periods: pd.DataFrame, gap_change: float) -> Basis:
    """The basis of a series whose ``periods`` have a ``speed`` and last so many ``hours``."""
    _, balanced = coarse.period_weights(periods)
    imbalance = 0.0 if balanced else season_imbalance(times(periods))
    years = float(periods["hours"].sum()) / HOURS_A_YEAR
    return Basis(years, coarse.yearly_means(periods), imbalance, gap_change)


def _scaled(hourly: pd.DataFrame, mean: float, reference: Reference) -> tuple[pd.DataFrame, list[str]]:
    """The campaign's hours times the one factor that gives them the long-term mean, and notices."""
    factor = mean / float(season_weights(times(hourly)) @ hourly["speed"])
    notices = [
        f"The reference has a record for each {reference.period}, so it gives only the long-term mean: no extreme "
        f"speeds and no air. The distribution, the directions and the energy are of the campaign's own hours, with "
        f"their speeds times {factor:.3f}."
    ]
    if not has_every_month(times(hourly)):
        notices.append("WARNING: the campaign lacks some months, so its distribution may not be that of a year.")
    return hourly.assign(speed=factor * hourly["speed"]), notices


def _year_table(means: "pd.Series[float]", long_term_mean: float) -> pd.DataFrame:
    """The columns of an hourly series' table of years. Coarse means have no Weibull."""
    columns = {"count": None, "speed_mean": means, "scale": None, "shape": None}
    return pd.DataFrame(columns).assign(variation_percent=100 * (means / long_term_mean - 1)).reset_index()


def _averaged_reference(reference: Reference, period: str, coverage: float) -> pd.DataFrame:
    time = times(reference.wind).to_numpy()
    speed = reference.wind["speed"].to_numpy()
    direction = reference.wind["direction"].to_numpy()
    return averaged_wind(time, speed, direction, reference.step, period, coverage)


def _campaign_conditions(
    campaign: Campaign, reference: Reference, exposure: str, cut_in: float
) -> list[dict[str, Any]]:
    """The conditions on the amount of data. Their speeds come from ERA5's speed at 100 m and its gust at 10 m.

    A reference that lacks those gets them from the normal wind profile and the WMO's gust factor.
    """
    gusts = reference.gust
    if gusts is None:
        gusts = np.asarray(_speed_at(reference, 10)) * GUST_FACTORS[exposure].hour_to_gust
    gust_p90 = float(np.nan_to_num(pd.Series(gusts).quantile(0.9)))
    speed_p85 = float(_speed_at(reference, 100).quantile(0.85))
    prevailing = _prevailing_sector(campaign, reference)
    return sufficiency.enough_data(
        campaign.speed, campaign.direction, campaign.records.step, cut_in, speed_p85, gust_p90, prevailing
    )


def _speed_at(reference: Reference, height: float) -> "pd.Series[float]":
    if height in reference.levels:
        return reference.levels[height]
    factor: float = (height / (reference.height or 100)) ** SHEAR_ONSHORE
    return reference.wind["speed"] * factor


def _prevailing_sector(campaign: Campaign, reference: Reference) -> int:
    """The most frequent sector of the reference, or of the campaign if the reference has no directions."""
    direction = reference.wind["direction"].to_numpy()
    if np.isnan(direction).all():
        direction = campaign.direction
    sector = sector_of(direction, sufficiency.SECTORS)
    return int(np.bincount(sector[sector >= 0], minlength=1).argmax())
