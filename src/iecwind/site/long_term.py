"""The site's hourly wind over the long term, and how far the campaign behind it can be trusted."""

from dataclasses import dataclass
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
from iecwind.site.series import averaged_wind, has_every_month, times
from iecwind.standard.steady import SHEAR_ONSHORE

# A better fit than this at another clock is no chance.
_TELLING_GAIN = 0.005


@dataclass(frozen=True, eq=False)
class LongTerm:
    """``wind`` has ``speed`` and ``direction``. Without a reference it is the campaign, and the rest is empty."""

    wind: pd.DataFrame
    summary: dict[str, Any] | None
    tables: dict[str, pd.DataFrame]
    pairs: pd.DataFrame | None


def long_term(
    campaign: Campaign, reference: Reference | None, options: SiteOptions, cut_in: float, notices: list[str]
) -> LongTerm:
    """The reference's hours, taken to the site by the lines of the hours that both have."""
    records = campaign.records
    measured = records.time, campaign.speed, campaign.direction, min(records.step, 3600)
    hourly = averaged_wind(*measured, "hour", options.mcp_coverage)
    if len(hourly) < 24:
        raise InputError(f"the mast has {len(hourly)} whole hours of wind speed; a climate needs far more")
    if reference is None:
        notices.append("Without --reference the climate is that of the campaign, NOT of the long term.")
        return LongTerm(hourly, None, {}, None)
    site, other = hourly, reference.wind
    if options.mcp_period != "hour":
        rule, columns = (options.mcp_period, options.mcp_coverage), other.to_numpy().T
        site = averaged_wind(*measured, *rule)
        other = averaged_wind(times(other).to_numpy(), columns[0], columns[1], 3600.0, *rule)
    offset, gain = mcp.clock_offset(hourly["speed"], reference.wind["speed"])
    if gain > _TELLING_GAIN:
        notices.append(
            f"The clocks may differ: R² is {gain:.3f} higher with --reference-shift {offset + options.reference_shift}."
        )
    fit = mcp.correlate(site, other, options.mcp_sectors, notices)
    wind = fit.predict(reference.wind)
    if not has_every_month(times(wind)) or len(wind) < 2 * len(hourly):
        notices.append(f"The reference has {len(wind) / 8766:.1f} years, which is too short for a long-term climate.")
    conditions = _conditions(campaign, reference, options.exposure, cut_in)
    if not (sufficient := sufficiency.is_sufficient(conditions)):
        lacking = "; ".join(row["condition"] for row in conditions[1:] if not row["met"])
        notices.append(f"WARNING: the campaign is under a year and has too few records in {lacking}.")
    summary = {
        "reference": reference.name,
        "reference_height": reference.height,
        "first": f"{times(wind)[0]:%Y-%m-%d}",
        "last": f"{times(wind)[-1]:%Y-%m-%d}",
        "years": len(wind) / 8766,
        "period": options.mcp_period,
        "coverage": options.mcp_coverage,
        "sectors": len(fit.table),
        "count": len(fit.pairs),
        **vars(fit.overall),
        "reference_mean": float(reference.wind["speed"].mean()),
        "concurrent_reference_mean": float(fit.pairs["speed_reference"].mean()),
        "concurrent_mean": float(fit.pairs["speed"].mean()),
        "reference_shift": options.reference_shift,
        "best_reference_shift": offset + options.reference_shift,
        "campaign_sufficient": sufficient,
    }
    return LongTerm(wind, summary, {"mcp": fit.table, "campaign": pd.DataFrame(conditions)}, fit.pairs)


def _conditions(campaign: Campaign, reference: Reference, exposure: str, cut_in: float) -> list[dict[str, Any]]:
    """A reference without ERA5's speed at 100 m and gust at 10 m gets them from the normal profile and the WMO."""

    def at(height: float) -> "pd.Series[float]":
        scaled = reference.wind["speed"] * (height / (reference.height or 100)) ** SHEAR_ONSHORE
        return reference.levels.get(height, scaled)

    gusts = at(10).to_numpy() * GUST_FACTORS[exposure][1] if reference.gust is None else reference.gust
    directions = reference.wind["direction"].to_numpy()
    sector = sector_of(campaign.direction if np.isnan(directions).all() else directions, sufficiency.SECTORS)
    prevailing = int(np.bincount(sector[sector >= 0], minlength=1).argmax())
    limits = float(at(100).quantile(0.85)), float(np.nan_to_num(pd.Series(gusts).quantile(0.9)))
    return sufficiency.enough_data(
        campaign.speed, campaign.direction, campaign.records.step, cut_in, *limits, prevailing
    )
