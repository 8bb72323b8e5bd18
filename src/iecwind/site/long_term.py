"""The site's hourly wind over the long term, and how far the campaign behind it can be trusted."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from iecwind.core.directions import sector_of
from iecwind.core.errors import InputError
from iecwind.measurements.campaign import Campaign
from iecwind.site import mcp, sufficiency
from iecwind.site.extremes import GUST_FACTORS
from iecwind.site.options import SiteOptions
from iecwind.site.reference import Reference
from iecwind.site.series import HOURS_A_YEAR, averaged_wind, has_every_month, times
from iecwind.standard.steady import SHEAR_ONSHORE

# If shifting the reference's clock raises R² by more than this, the two clocks probably differ.
_TELLING_GAIN = 0.005


@dataclass(frozen=True, eq=False)
class LongTerm:
    """``wind`` has the hourly ``speed`` and ``direction``, and ``pairs`` the periods that were correlated.

    Without a reference, ``wind`` is the campaign's own, and there are no summary, tables or pairs.
    """

    wind: pd.DataFrame
    summary: dict[str, Any] | None
    tables: dict[str, pd.DataFrame]
    pairs: pd.DataFrame | None
    notices: list[str]


def long_term(campaign: Campaign, reference: Reference | None, options: SiteOptions, cut_in: float) -> LongTerm:
    """Predict the site's wind in every hour of the reference, from lines fitted to the time that both have."""
    hourly = _averaged_campaign(campaign, "hour", options.mcp_coverage)
    if len(hourly) < 24:
        raise InputError(f"the mast has {len(hourly)} whole hours of wind speed; a climate needs far more")
    if reference is None:
        notice = "Without --reference the climate is that of the campaign, NOT of the long term."
        return LongTerm(hourly, summary=None, tables={}, pairs=None, notices=[notice])

    notices = []
    offset, gain = mcp.clock_offset(hourly["speed"], reference.wind["speed"])
    best_shift = offset + options.reference_shift
    if gain > _TELLING_GAIN:
        notices.append(f"The clocks may differ: R² is {gain:.3f} higher with --reference-shift {best_shift}.")

    if options.mcp_period == "hour":
        site_means = hourly
        reference_means = reference.wind
    else:
        site_means = _averaged_campaign(campaign, options.mcp_period, options.mcp_coverage)
        reference_means = _averaged_reference(reference, options.mcp_period, options.mcp_coverage)
    fit = mcp.correlate(site_means, reference_means, options.mcp_sectors)
    notices += fit.notices
    wind = fit.predict(reference.wind)
    years = len(wind) / HOURS_A_YEAR
    if not has_every_month(times(wind)) or len(wind) < 2 * len(hourly):
        notices.append(f"The reference has {years:.1f} years, which is too short for a long-term climate.")

    conditions = _campaign_conditions(campaign, reference, options.exposure, cut_in)
    sufficient = sufficiency.is_sufficient(conditions)
    if not sufficient:
        lacking = "; ".join(row["condition"] for row in conditions[1:] if not row["met"])
        notices.append(f"WARNING: the campaign is under a year and has too few records in {lacking}.")

    summary = {
        "reference": reference.name,
        "reference_height": reference.height,
        "first": f"{times(wind)[0]:%Y-%m-%d}",
        "last": f"{times(wind)[-1]:%Y-%m-%d}",
        "years": years,
        "period": options.mcp_period,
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
    }
    tables = {"mcp": fit.table, "campaign": pd.DataFrame(conditions)}
    return LongTerm(wind, summary, tables, fit.pairs, notices)


def _averaged_campaign(campaign: Campaign, period: str, coverage: float) -> pd.DataFrame:
    step = min(campaign.records.step, 3600)
    return averaged_wind(campaign.records.time, campaign.speed, campaign.direction, step, period, coverage)


def _averaged_reference(reference: Reference, period: str, coverage: float) -> pd.DataFrame:
    time = times(reference.wind).to_numpy()
    speed = reference.wind["speed"].to_numpy()
    direction = reference.wind["direction"].to_numpy()
    return averaged_wind(time, speed, direction, 3600.0, period, coverage)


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
