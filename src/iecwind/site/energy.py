"""A site's energy as part of its study: one turbine or a layout, with the terms of its uncertainty."""

from dataclasses import replace

import pandas as pd

from iecwind.core.study import Study
from iecwind.farm.curves import Curves
from iecwind.farm.inputs import read_farm
from iecwind.farm.model import Farm
from iecwind.farm.options import FarmOptions
from iecwind.farm.park import wake_decay_of
from iecwind.measurements.campaign import Campaign
from iecwind.site import uncertainty
from iecwind.site.environment import Environment
from iecwind.site.long_term import LongTerm
from iecwind.site.options import SiteOptions
from iecwind.site.production import production
from iecwind.site.terms import Term


def site_energy(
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


def terms_of_energy(series: LongTerm, campaign: Campaign, energy: Study, options: SiteOptions) -> list[Term]:
    height_ratio = (campaign.height or 1.0) / (campaign.anemometers[0].height or 1.0)
    wake_loss = (energy.summary["wake_loss_percent"] or 0.0) if options.layout else None
    return uncertainty.energy_terms(series, options.uncertainty, height_ratio, wake_loss)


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
