"""``iecwind site``."""

from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any

import typer

from iecwind.cli import options
from iecwind.cli.options import option
from iecwind.cli.output import FormatOption

EXAMPLE = "iecwind site examples/mast.csv --reference reanalysis.csv --hub-height 80 -o site"


def command(
    context: typer.Context,
    data: Annotated[list[Path], typer.Argument(metavar="DATA...", help="Measurement files of one mast or lidar.")],
    reference: Annotated[list[Path] | None, option("Long term", "MERRA-2 or ERA5 as CSV. May be repeated.")] = None,
    reference_shift: Annotated[int | None, option("Long term", "Hours to add to its clock. Default 0.")] = None,
    mcp_sectors: Annotated[int | None, option("Long term", "Sectors with a line of their own. Default 16.")] = None,
    mcp_period: Annotated[
        str | None, option("Long term", "Fit the means of each hour (default), day or month.")
    ] = None,
    mcp_coverage: Annotated[
        float | None, option("Long term", "The share of records a period needs. Default 0.9.")
    ] = None,
    exposure: Annotated[str | None, option("Long term", "in-land (default), off-land, off-sea or at-sea.")] = None,
    no_extremes: Annotated[bool | None, option("Long term", "Do without extreme speeds.", "--no-extremes")] = None,
    hub_height: options.HubHeightOption = None,
    diameter: options.DiameterOption = None,
    shear: options.SiteShearOption = None,
    shear_method: options.ShearMethodOption = None,
    curves: options.CurvesOption = None,
    layout: options.LayoutOption = None,
    wake_decay: options.WakeDecayOption = None,
    no_mirror: options.NoMirrorOption = None,
    edition: options.EditionOption = None,
    cct: options.CctOption = None,
    sectors: options.SectorsOption = None,
    min_speed: options.MinSpeedOption = None,
    speed: options.SpeedColumnOption = None,
    std: options.StdColumnOption = None,
    direction: options.DirectionColumnOption = None,
    height: options.HeightOption = None,
    data_model: options.DataModelOption = None,
    date_order: options.DateOrderOption = None,
    no_filter: options.NoFilterOption = None,
    skip_filter: options.SkipFilterOption = None,
    cleaning: options.CleaningOption = None,
    whip: options.WhipOption = None,
    recalibrate: options.RecalibrateOption = None,
    air_density: Annotated[float | None, option("Environment", "At the hub, kg/m³. Default: from the data.")] = None,
    airport: Annotated[Path | None, option("Environment", "An airport's ASOS reports as CSV.")] = None,
    airport_elevation: Annotated[float | None, option("Environment", "Its elevation, m, if the file lacks it.")] = None,
    icing_percent: Annotated[float | None, option("Environment", "Meteorological icing, % of the year.")] = None,
    ice_thickness: Annotated[float | None, option("Environment", "The design ice thickness, mm.")] = None,
    basic_wind_speed: Annotated[float | None, option("Environment", "ASCE 7's 3 s gust at 10 m, m/s.")] = None,
    hurricane_region: Annotated[str | None, option("Environment", "coast, island or none.")] = None,
    ss: Annotated[float | None, option("Environment", "The mapped acceleration at 0.2 s, g.")] = None,
    s1: Annotated[float | None, option("Environment", "The mapped acceleration at 1 s, g.")] = None,
    soil_class: Annotated[str | None, option("Environment", "ASCE 7's site class, A to E. Default D.")] = None,
    risk_category: Annotated[str | None, option("Environment", "I to IV. Default II.")] = None,
    style: FormatOption = "table",
    table: Annotated[str | None, typer.Option(help="Print one table, such as checks, mcp, months or sectors.")] = None,
    output: options.ResultsOption = None,
    force: options.ForceOption = False,
) -> None:
    """The long-term climate, extremes, environment and energy of a site, and the lowest class that covers it.

    With -o it writes site.json, for gen --site and farm --climate, with tables and a page.
    """
    from iecwind.cli.site_output import print_study, write_study
    from iecwind.core.errors import require_choice
    from iecwind.measurements.options import MastOptions
    from iecwind.site.hazards import MapValues
    from iecwind.site.options import SiteOptions
    from iecwind.site.study import study_site

    def flags_for(kind: Any) -> dict[str, Any]:
        names = {entry.name for entry in fields(kind)} - {"reference"}
        return options.given_settings(context.params, names)

    mast = MastOptions(**flags_for(MastOptions))
    maps = MapValues(**flags_for(MapValues))
    site_options = SiteOptions(**flags_for(SiteOptions), reference=reference or (), mast=mast, maps=maps)
    study = study_site(data, site_options)
    require_choice("table for this data", table or "checks", study.tables)
    if output:
        write_study(study, output, force)
    print_study(study, style, table, output)
