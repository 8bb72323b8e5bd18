"""From measurement files to a site's TI curves and the category that covers them."""

from dataclasses import asdict, dataclass, fields
from typing import Any

import numpy as np
import pandas as pd

from iecwind.core.errors import InputError, require_range
from iecwind.core.study import Study
from iecwind.core.types import Array
from iecwind.measurements import high_rate, shear
from iecwind.measurements.campaign import Campaign, make_campaign
from iecwind.measurements.category import Verdict, judge, lowest_categories, usual_range
from iecwind.measurements.filters import Removal
from iecwind.measurements.measured_spectra import spectra_table
from iecwind.measurements.options import MastOptions
from iecwind.measurements.records import Files, Records, read_records
from iecwind.measurements.sensors import describe
from iecwind.measurements.ti_bins import MIN_COUNT, ti_by_sector, ti_by_speed
from iecwind.standard.classes import wind_class
from iecwind.standard.editions import NEWEST, edition_name
from iecwind.standard.turbulence import turbulence_scale

_MAST_ONLY = ("skip_filter", "cleaning", "whip", "recalibrate", "shear", "shear_method")


@dataclass(frozen=True, eq=False)
class TurbulenceStudy(Study):
    """``tables`` has ``ti``, ``sector`` and ``columns``, and as the data allows ``filters``, ``shear-bands``,
    ``shear-sector``, ``periods``, ``spectra`` and ``spectra-fit``. ``speed`` and ``sigma`` are the records used.
    """

    verdict: Verdict
    speed: Array
    sigma: Array
    periods: list[high_rate.Period]


@dataclass(frozen=True, kw_only=True)
class Binning:
    """How records are binned and judged. ``speed_range`` defaults to Vave to 2 Vave of the edition's classes."""

    edition: str | int = NEWEST
    cct: float = 1.0
    sectors: int = 12
    min_count: int = MIN_COUNT
    speed_range: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        require_range("cct", self.cct, 1, 2)
        require_range("sectors", self.sectors, 1, 360)
        require_range("min_count", self.min_count, 2, 1e9)
        if self.speed_range and not (
            len(self.speed_range) == 2 and 0 <= self.speed_range[0] <= self.speed_range[1] < 150
        ):
            raise InputError("speed_range needs two rising speeds in m/s, as in 7,25")


def study_turbulence(
    paths: Files, options: MastOptions | None = None, binning: Binning | None = None
) -> TurbulenceStudy:
    """Read, clean and bin the measurements of one station."""
    options, binning = options or MastOptions(), binning or Binning()
    records = read_records(paths, options)
    if high_rate.is_high_rate(records):
        return _study_samples(records, options, binning)
    return study_campaign(make_campaign(records, options), options, binning)


def study_campaign(campaign: Campaign, options: MastOptions, binning: Binning) -> TurbulenceStudy:
    """The same for records that have been cleaned."""
    records, profile = campaign.records, campaign.profile
    summary: dict[str, Any] = {
        "anemometers": [sensor.name for sensor in campaign.anemometers],
        "height": campaign.height,
        "recovery": campaign.recovery(),
    }
    tables = {"filters": pd.DataFrame(map(asdict, campaign.removals), columns=[f.name for f in fields(Removal)])}
    if profile:
        exponent, count = shear.mean_profile_exponent(profile.speeds, profile.heights, options.min_speed)
        summary |= {"shear": exponent, "shear_records": count, "shear_heights": profile.heights.tolist()}
        summary["shear_method"] = profile.method
        tables["shear-bands"] = shear.percentiles(profile.exponents, campaign.speed, options.min_speed)
        tables["shear-sector"] = shear.by_speed_and_sector(
            profile.exponents, campaign.speed, campaign.direction, binning.sectors, options.min_speed
        )
    series = (campaign.speed, campaign.sigma, campaign.direction)
    return _binned(records, series, options, binning, summary, tables, [])


def _study_samples(records: Records, options: MastOptions, binning: Binning) -> TurbulenceStudy:
    if given := [name for name in _MAST_ONLY if getattr(options, name) not in (None, ())]:
        raise InputError(f"--{given[0].replace('_', '-')} is for 10-minute records; these are samples")
    sensors = high_rate.instrument(records, options)
    found = list(high_rate.periods(records, sensors))
    table, height = high_rate.period_table(found), sensors[0].height
    records.notices.append(f"Samples at {1 / records.step:.3g} Hz gave {len(found)} periods of 10 minutes.")
    if not height:
        records.notices.append("Give --height to compare the spectra at the standard's length scale as well.")
    scale = turbulence_scale(wind_class("IA", edition=binning.edition), height) if height else None
    spectra, fits = spectra_table(found, scale)
    summary = {"anemometers": [sensor.name for sensor in sensors], "height": height}
    speed, sigma, direction = (table[key].to_numpy(dtype=float) for key in ("wind_speed", "sigma_u", "direction"))
    tables = {"periods": table, "spectra": spectra, "spectra-fit": fits}
    return _binned(records, (speed, sigma, direction), options, binning, summary, tables, found)


def _binned(
    records: Records,
    series: tuple[Array, Array, Array],
    options: MastOptions,
    binning: Binning,
    summary: dict[str, Any],
    tables: dict[str, pd.DataFrame],
    found: list[high_rate.Period],
) -> TurbulenceStudy:
    speed, sigma, direction = series
    edition = edition_name(binning.edition)
    rules: dict[str, Any] = {"min_speed": options.min_speed, "cct": binning.cct, "min_count": binning.min_count}
    curves = {
        "ti": ti_by_speed(speed, sigma, **rules),
        "sector": ti_by_sector(speed, sigma, direction, binning.sectors, **rules),
    }
    for frame in curves.values():
        frame["category"] = lowest_categories(frame["wind_speed"].to_numpy(), frame["sigma_rep"].to_numpy(), edition)
        frame["edition"] = edition
    bins, notices = curves["ti"], records.notices
    if bins.empty:
        notices.append(f"No 10-minute record has a σ and a speed of {options.min_speed:g} m/s or more (--min-speed).")
    elif thin := ", ".join(f"{v:g}" for v in bins["wind_speed"][bins["thin"]]):
        notices.append(f"The bins at {thin} m/s are thin, with fewer than {binning.min_count} records.")
    used = (speed >= max(options.min_speed, 0.5)) & ~np.isnan(sigma)
    if lost := int((used & np.isnan(direction)).sum()) if not curves["sector"].empty else 0:
        notices.append(f"{lost:,} records have no direction: they count by speed, but in no sector.")
    first, last = (str(time)[:19].replace("T", " ") if records.timed else None for time in records.time[[0, -1]])
    summary = {"records": len(records.time), "first": first, "last": last, "used": int(used.sum()), **summary, **rules}
    summary["ti_mean"] = float((sigma / np.where(used, speed, 1))[used].mean()) if used.any() else None
    verdict = judge(bins, edition, binning.speed_range or usual_range(edition, None))
    tables = {**curves, "columns": pd.DataFrame(describe(records.sensors)), **tables}
    return TurbulenceStudy(summary, tables, notices, verdict, speed[used], sigma[used], found)
