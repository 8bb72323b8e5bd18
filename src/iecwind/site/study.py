"""From a mast and a reference to a site's design conditions."""

import copy
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import pandas as pd

from iecwind.core.errors import InputError
from iecwind.core.study import Study
from iecwind.farm.curve_files import read_curves
from iecwind.farm.curves import Curves
from iecwind.farm.inputs import read_farm
from iecwind.farm.model import Farm
from iecwind.farm.options import FarmOptions
from iecwind.farm.park import wake_decay_of
from iecwind.farm.suitability import assessed_edition
from iecwind.formats import site_json
from iecwind.formats.asos import read_airport
from iecwind.measurements.campaign import Campaign, make_campaign
from iecwind.measurements.category import usual_range
from iecwind.measurements.options import MastOptions
from iecwind.measurements.records import Files, Records, read_records
from iecwind.measurements.study import Binning, TurbulenceStudy, study_campaign
from iecwind.site.air import with_density
from iecwind.site.climate_tables import climate_tables, distribution, sector_table
from iecwind.site.environment import Environment, environment
from iecwind.site.extremes import LEAST_YEARS, extreme_speeds, reference_at
from iecwind.site.hazards import hazards
from iecwind.site.long_term import long_term
from iecwind.site.options import SiteOptions
from iecwind.site.position import site_class, site_position, stored_arrays
from iecwind.site.precipitation import winter_weather
from iecwind.site.production import production
from iecwind.site.reference import Reference, read_reference
from iecwind.site.series import complete_years, season_weights, times
from iecwind.standard.classes import wind_class

_DEFAULT_CUT_IN = 3.0
_TURBULENCE_TABLES = ("ti", "shear-bands", "filters")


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
        raise InputError("the anemometer's height is not in its name; give it with --height")
    reference = _reference(options, hub_height)

    air = _environment(campaign.records, reference, options, hub_height)
    density = air.summary["air_density"] or {}
    hub_density = options.air_density or density.get("hub")
    curves = read_curves(Path(options.curves), hub_density) if options.curves else None

    series = long_term(campaign, reference, options, curves.cut_in if curves else _DEFAULT_CUT_IN)
    turbulence = study_campaign(campaign, options.mast, binning)
    shear = _shear_exponent(turbulence, options.mast)
    extremes = _no_data()
    if _has_extremes(series.wind, reference, options):
        extremes = _extremes(raw_records, campaign, shear, reference, options)

    weights = season_weights(times(series.wind))
    climate = distribution(series.wind["speed"].to_numpy(), weights)
    if climate["scale"] is None:
        raise InputError("the wind speeds are too much alike to make a climate")
    position = site_position(campaign, series.wind, weights, options, extremes.summary.get("v50"), hub_density)
    verdict, checks = site_class(position, turbulence.tables["ti"], curves, edition)
    turbulence = _judged_for_class(turbulence, verdict["checked_class"], edition)

    measured = _measured(campaign, turbulence, options.sectors)
    energy = _no_data()
    if curves:
        energy = _energy(series.wind, curves, air, options, hub_height, turbulence.summary["ti_mean"])

    notices = [
        *turbulence.notices,
        *(reference.notices if reference else []),
        *air.notices,
        *series.notices,
        *extremes.notices,
        *energy.notices,
    ]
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
        **stored_arrays(position, turbulence, options.sectors),
        "notices": notices,
    }
    tables = {
        **air.tables,
        **extremes.tables,
        "checks": checks,
        **measured.tables,
        **energy.tables,
        **series.tables,
        **climate_tables(series.wind, weights, options.sectors),
        **{name: turbulence.tables[name] for name in _TURBULENCE_TABLES if name in turbulence.tables},
    }
    tables = {name: frame for name, frame in tables.items() if not frame.empty}
    return SiteStudy(summary, tables, notices, series.wind, series.pairs, turbulence)


def _no_data() -> Study:
    return Study(summary={}, tables={}, notices=[])


def _campaign(records: Records, options: MastOptions) -> Campaign:
    has_sigma = any("std" in sensor.columns for sensor in records.of("speed"))
    return make_campaign(records, options, needs_sigma=has_sigma)


def _reference(options: SiteOptions, hub_height: float) -> Reference | None:
    if not options.reference:
        return None
    paths = [Path(path) for path in options.reference]
    reference = read_reference(paths, hub_height, options.mast.date_order)
    return reference.shifted(options.reference_shift)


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
    air = environment(mast, other_sources, hub_height, despike=not options.mast.no_filter)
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
    raw_records: Records, campaign: Campaign, shear: float | None, reference: Reference | None, options: SiteOptions
) -> Study:
    """The extreme speeds, from the anemometer's own records and one factor from there to the hub.

    If each record were taken to the hub with its own shear, V50 could fall with height.
    """
    hub_height = campaign.height or 1.0
    anemometer_height = campaign.anemometers[0].height or 1.0
    # These two filters mistake the strongest storms for faults.
    skipped = (*options.mast.skip_filter, "range", "maximum")
    mast = replace(options.mast, skip_filter=skipped, hub_height=anemometer_height, shear=None)
    with_storms = _campaign(raw_records, mast)
    hourly_speed = long_term(with_storms, reference, options, _DEFAULT_CUT_IN).wind["speed"]
    to_hub = (hub_height / anemometer_height) ** max(shear or 0, 0)
    return extreme_speeds(with_storms, hourly_speed, to_hub, reference_at(reference, hub_height), options.exposure)


def _judged_for_class(turbulence: TurbulenceStudy, class_name: str, edition: str) -> TurbulenceStudy:
    """The same study, with the range of speeds over which this class is judged."""
    speed_range = usual_range(edition, wind_class(class_name, edition=edition))
    return replace(turbulence, verdict=replace(turbulence.verdict, speed_range=speed_range))


def _measured(campaign: Campaign, turbulence: TurbulenceStudy, sectors: int) -> Study:
    """The campaign's own climate, before the long-term correction."""
    speed = campaign.speed
    table = sector_table(speed, campaign.direction, None, sectors)
    summary = {key: turbulence.summary[key] for key in ("anemometers", "first", "last", "ti_mean")}
    summary["recovery"] = campaign.recovery()["speed"]
    summary |= distribution(speed[~np.isnan(speed)])
    return Study(summary, {"measured-sectors": table}, notices=[])


def _energy(
    wind: pd.DataFrame, curves: Curves, air: Environment, options: SiteOptions, hub_height: float, ti: float | None
) -> Study:
    """The energy of one turbine, or of the layout if there is one."""
    diameter = options.mast.diameter or curves.diameter
    farm = None
    notices: list[str] = []
    if options.layout:
        farm, notices = _farm(options, diameter, hub_height, curves.air_density, ti)
    curves.require_fit(diameter, options.curves)
    monthly_density = None if options.air_density else air.monthly_density
    summary, tables = production(wind, curves, monthly_density, farm)
    return Study(summary, tables, notices)


def _farm(
    options: SiteOptions, diameter: float | None, hub_height: float, air_density: float, ti: float | None
) -> tuple[Farm, list[str]]:
    farm_options = FarmOptions(
        layout=options.layout,
        curves=options.curves,
        diameter=diameter,
        hub_height=hub_height,
        air_density=air_density,
        no_mirror=options.no_mirror,
    )
    farm, notices = read_farm(farm_options)
    farm = replace(farm, wake_decay=wake_decay_of(options.wake_decay, ti))
    # The farm is read without a climate, because the site's own wind takes its place.
    return farm, [notice for notice in notices if "--climate" not in notice]
