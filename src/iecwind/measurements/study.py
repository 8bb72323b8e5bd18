"""From measurement files to a site's TI curves and the category that covers them."""

from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from iecwind.core.errors import InputError, require_range
from iecwind.core.study import Study
from iecwind.core.types import Array
from iecwind.measurements import high_rate, shear
from iecwind.measurements.campaign import Campaign, make_campaign
from iecwind.measurements.category import Verdict, judge, lowest_categories, shortfall, usual_range
from iecwind.measurements.columns import column_table
from iecwind.measurements.filters import Removal
from iecwind.measurements.intervals import DAY, representative_factors
from iecwind.measurements.measured_spectra import spectra_table
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.clock import TEN_MINUTES
from iecwind.measurements.records import Files, Records, read_records, time_text
from iecwind.measurements.series import hub_series
from iecwind.measurements.ti_bins import MIN_COUNT, ti_by_sector, ti_by_speed
from iecwind.standard.classes import wind_class
from iecwind.standard.editions import NEWEST, edition_name
from iecwind.standard.turbulence import turbulence_scale

_MAST_ONLY = ("skip_filter", "cleaning", "whip", "recalibrate", "shear", "shear_method", "calm", "min_quality")


@dataclass(frozen=True, eq=False)
class TurbulenceStudy(Study):
    """The turbulence and shear of one station, and the category that covers it.

    ``tables`` has ``ti``, ``sector`` and ``columns``, and as the data allows ``filters``, ``shear-bands``,
    ``shear-sector``, ``periods``, ``spectra``, ``spectra-fit`` and ``mann``. ``speed`` and ``sigma`` are the records
    used.
    """

    verdict: Verdict
    speed: Array
    sigma: Array
    periods: list[high_rate.Period]
    _campaign: Campaign | None = field(default=None, repr=False)

    def series(self) -> pd.DataFrame:
        """The cleaned speed, σ, gust and direction of every record, by time, with the filters' ``flags``."""
        if self._campaign is None:
            raise InputError('samples have no such series; tables["periods"] has their 10-minute statistics')
        return hub_series(self._campaign)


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
        if self.speed_range:
            rising = len(self.speed_range) == 2 and 0 <= self.speed_range[0] <= self.speed_range[1] < 150
            if not rising:
                raise InputError("speed_range needs two rising speeds in m/s, as in 7,25")


class _Series(NamedTuple):
    """Records at rising ``seconds``, each of which stands for ``step`` seconds."""

    seconds: Array
    step: float
    speed: Array
    sigma: Array
    direction: Array


def study_turbulence(
    paths: Files, options: MastOptions | None = None, binning: Binning | None = None
) -> TurbulenceStudy:
    """Read, clean and bin the measurements of one station."""
    options = options or MastOptions()
    binning = binning or Binning()
    return study_records(read_records(paths, options), options, binning, lean=True)


def study_records(records: Records, options: MastOptions, binning: Binning, *, lean: bool) -> TurbulenceStudy:
    """Clean and bin records. Unless ``lean``, the study keeps every statistic of every sensor."""
    if high_rate.is_high_rate(records):
        return _study_samples(records, options, binning)
    return study_campaign(make_campaign(records, options, lean=lean), options, binning)


def study_campaign(campaign: Campaign, options: MastOptions, binning: Binning) -> TurbulenceStudy:
    """Bin and judge 10-minute records that have been cleaned already."""
    summary: dict[str, Any] = {
        "anemometers": [sensor.name for sensor in campaign.anemometers],
        "height": campaign.height,
        "recovery": campaign.recovery(),
        "calm": campaign.calm_share(),
        "filled": int(campaign.filled.sum()),
    }
    removal_columns = [entry.name for entry in fields(Removal)]
    tables = {"filters": pd.DataFrame(map(asdict, campaign.removals), columns=removal_columns)}
    profile = campaign.profile
    if profile:
        exponent, count = shear.mean_profile_exponent(profile.speeds, profile.heights, options.min_speed)
        summary["shear"] = exponent
        summary["shear_records"] = count
        summary["shear_heights"] = profile.heights.tolist()
        summary["shear_method"] = profile.method
        tables["shear-bands"] = shear.percentiles(profile.exponents, campaign.speed, options.min_speed)
        tables["shear-sector"] = shear.by_speed_and_sector(
            profile.exponents, campaign.speed, campaign.direction, binning.sectors, options.min_speed
        )
    time = campaign.records.time
    seconds = (time - time[0]) / np.timedelta64(1, "s")
    series = _Series(seconds, campaign.records.step, campaign.speed, campaign.sigma, campaign.direction)
    study = _binned(campaign.records, series, options, binning, summary, tables, periods=[])
    return replace(study, _campaign=campaign)


def _study_samples(records: Records, options: MastOptions, binning: Binning) -> TurbulenceStudy:
    """Cut high-rate samples into 10-minute periods, then bin and judge those."""
    for name in _MAST_ONLY:
        if getattr(options, name) not in (None, ()):
            raise InputError(f"--{name.replace('_', '-')} is for 10-minute records; these are samples")
    sensors = high_rate.instrument(records, options)
    periods = list(high_rate.periods(records, sensors))
    table = high_rate.period_table(periods)
    records.notices.append(f"Samples at {1 / records.step:.3g} Hz gave {len(periods)} periods of 10 minutes.")
    height = sensors[0].height
    if height:
        scale = turbulence_scale(wind_class("IA", edition=binning.edition), height)
    else:
        scale = None
        records.notices.append("Give --height to compare the spectra at the standard's length scale as well.")
    spectra, fits = spectra_table(periods, scale)
    summary = {"anemometers": [sensor.name for sensor in sensors], "height": height}
    tables = {"periods": table, "spectra": spectra, "spectra-fit": fits}
    if len(sensors) == 3:
        # Only a sonic is worth the loading of scipy.
        from iecwind.measurements.mann_fit import mann_table

        tables["mann"] = mann_table(periods, options.min_speed)
    speed = table["wind_speed"].to_numpy(dtype=float)
    sigma = table["sigma_u"].to_numpy(dtype=float)
    direction = table["direction"].to_numpy(dtype=float)
    starts = table["start"].to_numpy(dtype="datetime64[s]")
    seconds = (starts - records.time[0]) / np.timedelta64(1, "s")
    series = _Series(seconds, TEN_MINUTES, speed, sigma, direction)
    return _binned(records, series, options, binning, summary, tables, periods)


def _binned(
    records: Records,
    series: _Series,
    options: MastOptions,
    binning: Binning,
    own_summary: dict[str, Any],
    own_tables: dict[str, pd.DataFrame],
    periods: list[high_rate.Period],
) -> TurbulenceStudy:
    """The study of 10-minute speeds, σ and directions. The caller's own summary and tables become part of it."""
    seconds, step, speed, sigma, direction = series
    edition = edition_name(binning.edition)
    rules: dict[str, Any] = {"min_speed": options.min_speed, "cct": binning.cct, "min_count": binning.min_count}
    bins = ti_by_speed(speed, sigma, **rules)
    sector_bins = ti_by_sector(speed, sigma, direction, binning.sectors, **rules)
    for frame in (bins, sector_bins):
        frame["category"] = lowest_categories(frame["wind_speed"].to_numpy(), frame["sigma_rep"].to_numpy(), edition)
        frame["edition"] = edition
    used = (speed >= max(options.min_speed, 0.5)) & ~np.isnan(sigma)

    records.notices.extend(_bin_notices(bins, options.min_speed, binning.min_count))
    without_direction = int((used & np.isnan(direction)).sum())
    if without_direction and not sector_bins.empty:
        records.notices.append(
            f"{without_direction:,} records have no direction: they count by speed, but in no sector."
        )

    used_speed = speed[used]
    used_sigma = sigma[used]
    low, high = representative_factors(seconds[used], used_speed, used_sigma, step)
    bins["ti_iec_low"] = bins["ti_iec"] * low
    bins["ti_iec_high"] = bins["ti_iec"] * high
    summary = {
        "records": len(records.time),
        "first": time_text(records.time[0]) if records.timed else None,
        "last": time_text(records.time[-1]) if records.timed else None,
        "used": len(used_speed),
        **own_summary,
        **rules,
        "ti_mean": float((used_sigma / used_speed).mean()) if used.any() else None,
    }
    lacking = _lacking(series) if records.timed else None
    verdict = judge(bins, edition, binning.speed_range or usual_range(edition, None), lacking)
    tables = {"ti": bins, "sector": sector_bins, "columns": column_table(records.columns), **own_tables}
    return TurbulenceStudy(summary, tables, records.notices, verdict, used_speed, used_sigma, periods)


def _lacking(series: _Series) -> str | None:
    """Why the records are too few for a category, if they are."""
    covered = np.count_nonzero(~np.isnan(series.speed + series.sigma)) * series.step
    span = series.step + (np.ptp(series.seconds) if len(series.seconds) else 0)
    return shortfall(covered / DAY, covered / span, "a σ")


def _bin_notices(bins: pd.DataFrame, min_speed: float, min_count: int) -> list[str]:
    if bins.empty:
        return [f"No 10-minute record has a σ and a speed of {min_speed:g} m/s or more (--min-speed)."]
    thin_speeds = bins["wind_speed"][bins["thin"]]
    if thin_speeds.empty:
        return []
    listed = ", ".join(f"{speed:g}" for speed in thin_speeds)
    return [f"The bins at {listed} m/s are thin, with fewer than {min_count} records."]
