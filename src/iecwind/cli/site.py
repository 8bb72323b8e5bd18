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
    reference: Annotated[
        list[Path] | None, option("Long term", "A reanalysis or a long record. May be repeated.")
    ] = None,
    reference_shift: Annotated[
        int | None, option("Long term", "Hours to add to its clock. Default: by the zones that the files state.")
    ] = None,
    reference_columns: Annotated[Path | None, option("Long term", "A column map for the reference.")] = None,
    write_reference_columns: Annotated[Path | None, option("Long term", "Write such a map to edit, and stop.")] = None,
    reference_sheet: Annotated[str | None, option("Long term", "Its sheet, by title or number.")] = None,
    reference_node: Annotated[int | None, option("Long term", "Its node of a grid, counted from 1.")] = None,
    reference_position: Annotated[
        list[str] | None, option("Long term", "Take its node nearest to LATITUDE,LONGITUDE.")
    ] = None,
    mcp_sectors: Annotated[int | None, option("Long term", "Sectors with a line of their own. Default 16.")] = None,
    mcp_period: Annotated[
        str | None, option("Long term", "Fit the means of each hour (default), day or month.")
    ] = None,
    mcp_coverage: Annotated[
        float | None, option("Long term", "The share of records a period needs. Default 0.9.")
    ] = None,
    exposure: Annotated[str | None, option("Long term", "in-land (default), off-land, off-sea or at-sea.")] = None,
    no_extremes: Annotated[bool | None, option("Long term", "Do without extreme speeds.", "--no-extremes")] = None,
    year_start: Annotated[
        int | None, option("Long term", "The month that starts a year of maxima: 7 for July to June. Default 1.")
    ] = None,
    uncertainty: Annotated[
        list[str] | None, option("Long term", "Other terms in percent, as in anemometer=1.5,power_curve=4.")
    ] = None,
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
    ti_column: options.TiColumnOption = None,
    direction: options.DirectionColumnOption = None,
    height: options.HeightOption = None,
    speed_unit: options.SpeedUnitOption = None,
    temperature_unit: options.TemperatureUnitOption = None,
    pressure_unit: options.PressureUnitOption = None,
    columns: options.ColumnsOption = None,
    write_columns: options.WriteColumnsOption = None,
    sheet: options.SheetOption = None,
    short_rows: options.ShortRowsOption = None,
    node: options.NodeOption = None,
    position: options.PositionOption = None,
    utc_offset: options.UtcOffsetOption = None,
    data_model: options.DataModelOption = None,
    date_order: options.DateOrderOption = None,
    no_filter: options.NoFilterOption = None,
    skip_filter: options.SkipFilterOption = None,
    cleaning: options.CleaningOption = None,
    min_quality: options.MinQualityOption = None,
    no_fill: options.NoFillOption = None,
    calm: options.CalmOption = None,
    write_series: options.WriteSeriesOption = None,
    write_records: options.WriteRecordsOption = None,
    write_tab: options.WriteTabOption = None,
    plot_records: options.PlotRecordsOption = None,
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
    table: Annotated[str | None, typer.Option(help="Print one table, such as checks, columns or uncertainty.")] = None,
    output: options.ResultsOption = None,
    force: options.ForceOption = False,
) -> None:
    """The long-term climate, extremes, environment and energy of a site, and the lowest class that covers it.

    With -o it writes site.json, for gen --site and farm --climate, with tables and a page.
    """
    from iecwind.cli.measurement_files import RECORD_FILES, require_record_names
    from iecwind.cli.site_output import columns_only, print_study, write_records_of, write_study
    from iecwind.core.errors import require_choice
    from iecwind.measurements.options import MastOptions
    from iecwind.site.hazards import MapValues
    from iecwind.site.options import SiteOptions
    from iecwind.site.study import study_site

    def flags_for(kind: Any) -> dict[str, Any]:
        names = {entry.name for entry in fields(kind)} - {"reference", "uncertainty"}
        return options.given_settings(context.params, names)

    mast = MastOptions(**flags_for(MastOptions))
    maps = MapValues(**flags_for(MapValues))
    terms = options.named_numbers("uncertainty", uncertainty, "anemometer=1.5")
    flags = flags_for(SiteOptions)
    site_options = SiteOptions(**flags, reference=reference or (), uncertainty=terms, mast=mast, maps=maps)
    record_flags = options.given_settings(context.params, RECORD_FILES)
    require_record_names(record_flags, [*data, *(reference or ()), cleaning, curves, layout, airport])
    lone_table = None if output or record_flags else table
    if columns_only(data, site_options, lone_table, (write_columns, write_reference_columns), style):
        return
    study = study_site(data, site_options)
    require_choice("table for this data", table or "checks", study.tables)
    if output:
        write_study(study, output, force)
    write_records_of(study, record_flags, site_options.sectors)
    print_study(study, style, table, output)
