"""From a mast and a reference to a site's design conditions."""

import copy
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from iecwind.core.errors import InputError
from iecwind.core.study import Study
from iecwind.farm.curve_files import read_curves
from iecwind.farm.curves import Curves
from iecwind.farm.inputs import read_farm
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
from iecwind.site.long_term import LongTerm, long_term
from iecwind.site.options import SiteOptions
from iecwind.site.precipitation import winter_weather
from iecwind.site.production import production
from iecwind.site.reference import Reference, read_reference
from iecwind.site.series import complete_years, season_weights, times
from iecwind.site.site_class import site_class
from iecwind.site.site_position import site_position, stored_arrays
from iecwind.standard.classes import wind_class

_CUT_IN = 3.0


@dataclass(frozen=True, eq=False)
class SiteStudy(Study):
    """``summary`` is the content of site.json. ``wind`` is the long-term hourly ``speed`` and ``direction``."""

    wind: pd.DataFrame
    _pairs: pd.DataFrame | None = field(repr=False)
    _turbulence: TurbulenceStudy = field(repr=False)


def study_site(paths: Files, options: SiteOptions | None = None) -> SiteStudy:
    """A part that has no data is None in the summary, and has no table."""
    options = options or SiteOptions()
    edition, maps, notices = assessed_edition(options.edition), hazards(options.maps), list[str]()
    binning = Binning(edition=edition, cct=options.cct, sectors=options.sectors)
    records = read_records(paths, options.mast)
    if not records.timed:
        raise InputError("the mast's file has no column of dates and times")
    raw = copy.deepcopy(records)
    campaign = _campaign(records, options.mast)
    if not (height := campaign.height):
        raise InputError("the anemometer's height is not in its name; give it with --height")
    reference = _reference(options, height, notices)
    air, winter, tables = _environment(campaign.records, reference, options, height, notices)
    density = options.air_density or (air.summary["air_density"] or {}).get("hub")
    curves = read_curves(Path(options.curves), density) if options.curves else None
    series = long_term(campaign, reference, options, curves.cut_in if curves else _CUT_IN, notices)
    turbulence, extremes = study_campaign(campaign, options.mast, binning), None
    shear = turbulence.summary["shear"] if turbulence.summary.get("shear_records") else None
    shear = shear if options.mast.shear is None else options.mast.shear
    if not options.no_extremes and (reference or len(complete_years(series.wind["speed"])) >= LEAST_YEARS):
        extremes, tables["maxima"] = _extremes(raw, campaign, shear, reference, options, notices)
    weights = season_weights(times(series.wind))
    if (climate := distribution(series.wind["speed"].to_numpy(), weights))["scale"] is None:
        raise InputError("the wind speeds are too much alike to make a climate")
    position = site_position(campaign, series, weights, options, extremes["v50"] if extremes else None, density)
    verdict, tables["checks"] = site_class(position, turbulence.tables["ti"], curves, edition)
    judged = usual_range(edition, wind_class(verdict["checked_class"], edition=edition))
    turbulence = replace(turbulence, verdict=replace(turbulence.verdict, speed_range=judged))
    summary = {
        "format": site_json.FORMAT,
        "long_term_mean": climate["speed_mean"],
        "v50": position.v50,
        "air_density": options.air_density or (air.summary["air_density"] or {}).get("mean"),
        "shear": shear,
        "hub_height": height,
        "hub_air_density": density,
        "edition": edition,
        "cct": options.cct,
        **verdict,
        "weibull": {key: climate[key] for key in ("scale", "shape")},
        "measured": _measured(campaign, turbulence, options.sectors, tables),
        "mcp": series.summary,
        "extremes": extremes,
        "environment": air.summary | {"winter": winter} | maps,
        "energy": _energy(series, curves, air, options, height, turbulence, tables, notices),
        **stored_arrays(position, turbulence, options.sectors),
        "notices": (notices := [*turbulence.notices, *notices]),
    }
    tables |= series.tables | climate_tables(series.wind, weights, options.sectors)
    tables |= {name: turbulence.tables[name] for name in ("ti", "shear-bands", "filters") if name in turbulence.tables}
    tables = {name: frame for name, frame in tables.items() if not frame.empty}
    return SiteStudy(summary, tables, notices, series.wind, series.pairs, turbulence)


def _reference(options: SiteOptions, height: float, notices: list[str]) -> Reference | None:
    if not options.reference:
        return None
    reference = read_reference([Path(path) for path in options.reference], height, options.mast.date_order)
    notices += reference.notices
    return reference.shifted(options.reference_shift)


def _environment(
    mast: Records, reference: Reference | None, options: SiteOptions, height: float, notices: list[str]
) -> tuple[Environment, dict[str, Any] | None, dict[str, pd.DataFrame]]:
    others, winter, tables = {}, None, {}
    if options.airport:
        reports, more = read_airport(Path(options.airport), options.mast.date_order, options.airport_elevation)
        notices += more
        others["airport"], (winter, tables["winter"]) = with_density(reports), winter_weather(reports)
    if reference:
        others["reference"] = reference.weather
    air = environment(mast, others, height, not options.mast.no_filter, notices)
    return air, winter, tables | {"air": air.table}


def _extremes(
    raw: Records,
    campaign: Campaign,
    shear: float | None,
    reference: Reference | None,
    options: SiteOptions,
    notices: list[str],
) -> tuple[dict[str, Any], pd.DataFrame]:
    """Fitted at the anemometer and taken up as a whole: with each record's own shear, V50 can fall with height."""
    hub, level = campaign.height or 1.0, campaign.anemometers[0].height or 1.0
    # Two of the filters take the strongest storms for faults.
    filters = (*options.mast.skip_filter, "range", "maximum")
    storms = _campaign(raw, replace(options.mast, skip_filter=filters, hub_height=level, shear=None))
    series = long_term(storms, reference, options, _CUT_IN, []).wind["speed"]
    to_hub = (hub / level) ** max(shear or 0, 0)
    return extreme_speeds(storms, series, to_hub, reference_at(reference, hub), options.exposure, notices)


def _campaign(records: Records, options: MastOptions) -> Campaign:
    return make_campaign(records, options, needs_sigma=any("std" in sensor.columns for sensor in records.of("speed")))


def _measured(
    campaign: Campaign, turbulence: TurbulenceStudy, sectors: int, tables: dict[str, pd.DataFrame]
) -> dict[str, Any]:
    speed = campaign.speed
    tables["measured-sectors"] = sector_table(speed, campaign.direction, None, sectors)
    about = {key: turbulence.summary[key] for key in ("anemometers", "first", "last", "ti_mean")}
    return about | {"recovery": campaign.recovery()["speed"], **distribution(speed[~np.isnan(speed)])}


def _energy(
    series: LongTerm,
    curves: Curves | None,
    air: Environment,
    options: SiteOptions,
    height: float,
    turbulence: TurbulenceStudy,
    tables: dict[str, pd.DataFrame],
    notices: list[str],
) -> dict[str, Any] | None:
    if not curves:
        return None
    farm, diameter = None, options.mast.diameter or curves.diameter
    if options.layout:
        order = FarmOptions(layout=options.layout, curves=options.curves, diameter=diameter, hub_height=height)
        remarks: list[str] = []
        farm = read_farm(replace(order, air_density=curves.air_density, no_mirror=options.no_mirror), remarks)
        farm = replace(farm, wake_decay=wake_decay_of(options.wake_decay, turbulence.summary["ti_mean"]))
        notices += [remark for remark in remarks if "--climate" not in remark]
    curves.require_fit(diameter, options.curves)
    summary, more = production(series.wind, curves, None if options.air_density else air.monthly_density, farm)
    tables |= more
    return summary
