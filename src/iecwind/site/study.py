"""From a mast and a reference to a site's design conditions."""

import copy
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from iecwind.core.errors import InputError
from iecwind.core.study import Study
from iecwind.farm.curve_files import read_curves
from iecwind.farm.suitability import assessed_edition
from iecwind.formats import site_json
from iecwind.formats.asos import read_airport
from iecwind.measurements.campaign import Campaign, make_campaign
from iecwind.measurements.category import shortfall, usual_range
from iecwind.measurements.columns import column_table
from iecwind.measurements.intervals import DAY, LEVEL
from iecwind.measurements.options import MastOptions
from iecwind.measurements.records import Files, Records, read_records
from iecwind.measurements.study import Binning, TurbulenceStudy, study_campaign
from iecwind.site import uncertainty
from iecwind.site.air import with_density
from iecwind.site.climate_tables import climate_tables, distribution, sector_table
from iecwind.site.clocks import Alignment, alignment, moved
from iecwind.site.energy import site_energy, terms_of_energy
from iecwind.site.environment import Environment, environment
from iecwind.site.extremes import LEAST_YEARS, Extremes, extreme_speeds, reference_at
from iecwind.site.hazards import hazards
from iecwind.site.long_term import LongTerm, long_term, long_term_speed
from iecwind.site.options import SiteOptions
from iecwind.site.position import Evidence, site_class, site_position, stored_arrays
from iecwind.site.precipitation import winter_weather
from iecwind.site.reference import Reference, read_reference
from iecwind.site.series import complete_years, season_weights, times
from iecwind.standard.classes import wind_class

_DEFAULT_CUT_IN = 3.0
_TURBULENCE_TABLES = ("ti", "shear-bands", "filters", "columns")


@dataclass(frozen=True, eq=False)
class SiteStudy(Study):
    """``summary`` is the content of site.json. ``wind`` is the long-term hourly ``speed`` and ``direction``."""

    wind: pd.DataFrame
    _pairs: pd.DataFrame | None = field(repr=False)
    _turbulence: TurbulenceStudy = field(repr=False)


def study_site(paths: Files, options: SiteOptions | None = None) -> SiteStudy:
    """Work out a site's long-term climate, extremes, environment, energy and class from the files of one mast.

    A part that has no data is None in the summary, and has no table.
    """
    options = options or SiteOptions()
    edition = assessed_edition(options.edition)
    binning = Binning(edition=edition, cct=options.cct, sectors=options.sectors)

    records = read_records(paths, options.mast)
    if not records.timed:
        raise InputError("the mast's file has no column of dates and times")
    # Making a campaign cleans the records in place, and the extremes need them with fewer filters.
    raw_records = copy.deepcopy(records)
    campaign = _campaign(records, options.mast)
    hub_height = campaign.height
    if not hub_height:
        raise InputError("the file does not state the anemometer's height; give it with --height")
    turbulence = study_campaign(campaign, options.mast, binning)
    reference, shifts = _reference(campaign, options, hub_height)
    options = replace(options, reference_shift=shifts.reference_hours)
    campaign = moved(campaign, shifts.mast_seconds)

    air = _environment(campaign.records, reference, options, hub_height)
    density = air.summary["air_density"] or {}
    hub_density = options.air_density or density.get("hub")
    curves = read_curves(Path(options.curves), hub_density) if options.curves else None

    series = long_term(campaign, reference, options, curves.cut_in if curves else _DEFAULT_CUT_IN)
    shear = _shear_exponent(turbulence, options.mast)
    hourly_reference = None if reference and reference.is_coarse else reference
    if _has_extremes(series.wind, hourly_reference, options):
        extremes = _extremes(raw_records, campaign, shear, hourly_reference, options, series)
    else:
        unused = ["--year-start is not used, since there are no extreme speeds."] if options.year_start != 1 else []
        extremes = Extremes(summary={}, tables={}, notices=unused, terms=[])

    weights = season_weights(times(series.wind))
    climate = distribution(series.wind["speed"].to_numpy(), weights)
    if climate["scale"] is None:
        raise InputError("the wind speeds are too much alike to make a climate")
    position = site_position(campaign, series.wind, weights, options, extremes.summary.get("v50"), hub_density)
    mean_terms = uncertainty.mean_terms(series, options.uncertainty)
    evidence = Evidence(
        mean_factors=uncertainty.mean_interval(1.0, mean_terms),
        v50=[extremes.summary.get("v50_low"), extremes.summary.get("v50_high")],
        speeds_lacking=_speeds_lacking(campaign),
        sigmas_lacking=turbulence.verdict.lacking,
    )
    verdict, checks = site_class(position, turbulence.tables["ti"], curves, edition, evidence)
    turbulence = _judged_for_class(turbulence, verdict["checked_class"], edition)

    measured = _measured(campaign, turbulence, options.sectors)
    energy = Study(summary={}, tables={}, notices=[])
    energy_terms = []
    if curves:
        energy = site_energy(series.wind, curves, air, options, hub_height, turbulence.summary["ti_mean"])
        energy_terms = terms_of_energy(series, campaign, energy, options)
        net_gwh = energy.summary["net_gwh"]
        energy.summary.update(uncertainty.exceedance(net_gwh, energy.summary["sensitivity"], mean_terms + energy_terms))
    groups = {"mean, energy" if curves else "mean": mean_terms, "energy": energy_terms, "v50": extremes.terms}
    terms = uncertainty.term_table(groups, energy.summary.get("sensitivity"))

    notices = [
        *turbulence.notices,
        *(reference.notices if reference else []),
        *shifts.notices,
        *air.notices,
        *series.notices,
        *extremes.notices,
        *energy.notices,
        *uncertainty.unused_notices(options.uncertainty, mean_terms + energy_terms + extremes.terms),
    ]
    if verdict["lacking"]:
        notices.append(
            f"WARNING: no {'category' if verdict['speed_class'] else 'class'} is named: {verdict['lacking']}."
        )
    summary = {
        "format": site_json.FORMAT,
        "long_term_mean": climate["speed_mean"],
        "v50": position.v50,
        "air_density": options.air_density or density.get("mean"),
        "shear": shear,
        "hub_height": hub_height,
        "hub_air_density": hub_density,
        "edition": edition,
        "cct": options.cct,
        **verdict,
        "weibull": {"scale": climate["scale"], "shape": climate["shape"]},
        "measured": measured.summary,
        "mcp": series.summary,
        "extremes": extremes.summary or None,
        "environment": air.summary,
        "energy": energy.summary or None,
        "uncertainty": {
            "level": LEVEL,
            "long_term_mean": [climate["speed_mean"] * factor for factor in evidence.mean_factors],
            "v50": evidence.v50 if position.v50 else None,
            "terms": terms.replace({np.nan: None}).to_dict("records"),
        },
        **stored_arrays(position, turbulence, options.sectors),
        "notices": notices,
    }
    tables = {
        **air.tables,
        **extremes.tables,
        "checks": checks,
        **measured.tables,
        **energy.tables,
        "uncertainty": terms,
        **climate_tables(series.wind, weights, options.sectors),
        **series.tables,
        **{name: turbulence.tables[name] for name in _TURBULENCE_TABLES if name in turbulence.tables},
        "reference-columns": column_table(reference.columns if reference else []),
    }
    tables = {name: frame for name, frame in tables.items() if not frame.empty}
    return SiteStudy(summary, tables, notices, series.wind, series.pairs, turbulence)


def _speeds_lacking(campaign: Campaign) -> str | None:
    """Why the campaign is too short for a class, if it is."""
    days = np.count_nonzero(~np.isnan(campaign.speed)) * campaign.records.step / DAY
    return shortfall(days, campaign.recovery()["speed"], "a speed")


def _campaign(records: Records, options: MastOptions) -> Campaign:
    has_sigma = any("std" in sensor.columns for sensor in records.of("speed"))
    return make_campaign(records, options, needs_sigma=has_sigma)


def _reference(campaign: Campaign, options: SiteOptions, hub_height: float) -> tuple[Reference | None, Alignment]:
    """The reference on the mast's clock, and the shifts that this takes."""
    reference = None
    if options.reference:
        reference = read_reference([Path(path) for path in options.reference], hub_height, options.for_reference())
    records = campaign.records
    shifts = alignment(records.clock, records.step, reference.clock if reference else None, options.reference_shift)
    return reference.shifted(shifts.reference_hours) if reference else None, shifts


def _environment(mast: Records, reference: Reference | None, options: SiteOptions, hub_height: float) -> Environment:
    """The air, with the airport's winter weather and the hazards from maps."""
    other_sources = {}
    winter = None
    tables = {}
    notices: list[str] = []
    if options.airport:
        reports, notices = read_airport(Path(options.airport), options.mast.date_order, options.airport_elevation)
        other_sources["airport"] = with_density(reports)
        winter, tables["winter"] = winter_weather(reports)
    if reference:
        other_sources["reference"] = reference.weather
    air = environment(
        mast,
        other_sources,
        hub_height,
        reference.barometer_height if reference else None,
        despike=not options.mast.no_filter,
    )
    summary = {**air.summary, "winter": winter, **hazards(options.maps)}
    return Environment(summary, tables | air.tables, notices + air.notices, air.monthly_density)


def _shear_exponent(turbulence: TurbulenceStudy, mast: MastOptions) -> float | None:
    """The exponent that the user stated, or else the measured one."""
    if mast.shear is not None:
        return mast.shear
    return turbulence.summary["shear"] if turbulence.summary.get("shear_records") else None


def _has_extremes(wind: pd.DataFrame, reference: Reference | None, options: SiteOptions) -> bool:
    """Extreme speeds need a reference, or a campaign that has enough complete years itself."""
    if options.no_extremes:
        return False
    return reference is not None or len(complete_years(wind["speed"])) >= LEAST_YEARS


def _extremes(
    raw_records: Records,
    campaign: Campaign,
    shear: float | None,
    reference: Reference | None,
    options: SiteOptions,
    series: LongTerm,
) -> Extremes:
    """The extreme speeds, from the anemometer's own records and one factor from there to the hub.

    If each record were taken to the hub with its own shear, V50 could fall with height.
    """
    hub_height = campaign.height or 1.0
    anemometer_height = campaign.anemometers[0].height or 1.0
    # These two filters mistake the strongest storms for faults.
    skipped = (*options.mast.skip_filter, "range", "maximum")
    mast = replace(options.mast, skip_filter=skipped, hub_height=anemometer_height, shear=None)
    with_storms = _campaign(raw_records, mast)
    with_storms.records.time = campaign.records.time
    hourly_speed = long_term_speed(with_storms, reference, options)
    to_hub = (hub_height / anemometer_height) ** max(shear or 0, 0)
    line_error = series.hold_out.storm_error if series.hold_out else 0.0
    own_speed = reference_at(reference, hub_height)
    return extreme_speeds(
        with_storms,
        hourly_speed,
        to_hub,
        own_speed,
        options.exposure,
        options.year_start,
        options.uncertainty,
        line_error,
    )


def _judged_for_class(turbulence: TurbulenceStudy, class_name: str, edition: str) -> TurbulenceStudy:
    """The same study, with the range of speeds over which this class is judged."""
    speed_range = usual_range(edition, wind_class(class_name, edition=edition))
    return replace(turbulence, verdict=replace(turbulence.verdict, speed_range=speed_range))


def _measured(campaign: Campaign, turbulence: TurbulenceStudy, sectors: int) -> Study:
    """The campaign's own climate, before the long-term correction."""
    speed = campaign.speed
    table = sector_table(speed, campaign.direction, None, sectors)
    table["calm"] = campaign.calm_share()
    summary = {key: turbulence.summary[key] for key in ("anemometers", "first", "last", "ti_mean", "calm", "filled")}
    summary["recovery"] = campaign.recovery()["speed"]
    summary |= distribution(speed[~np.isnan(speed)])
    return Study(summary, {"measured-sectors": table}, notices=[])
