"""``iecwind farm``."""

from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any

import typer

from iecwind.cli import options
from iecwind.cli.options import option
from iecwind.cli.output import FormatOption
from iecwind.core.errors import InputError, require_choice
from iecwind.files.text import parse_number

EXAMPLE = (
    "iecwind farm --layout examples/layout.csv --curves examples/curves.csv --climate examples/climate.csv "
    "--diameter 90 --hub-height 90 --ti 0.13 --class IIB -o farm"
)
TABLES = ("turbines", "checks", "ti", "directions")


def command(
    context: typer.Context,
    layout: options.LayoutOption = None,
    conditions: Annotated[Path | None, option("Turbine", "An IEC 61400-15-1 file, for layout and wind.")] = None,
    curves: options.CurvesOption = None,
    diameter: options.DiameterOption = None,
    hub_height: options.HubHeightOption = None,
    cut_in: Annotated[float | None, option("Turbine", "Without curves, m/s. Default 3.")] = None,
    rated: Annotated[float | None, option("Turbine", "Rated speed, m/s. Default: the curves'.")] = None,
    cut_out: Annotated[float | None, option("Turbine", "Without curves, m/s. Default 25.")] = None,
    shutdown: Annotated[Path | None, option("Turbine", "A table of shut-down rules.")] = None,
    climate: options.ClimateOption = None,
    flow: Annotated[
        Path | None, option("Site", "Speed-up, turning, inflow, shear or Cct by turbine and sector.")
    ] = None,
    ti: options.AmbientTiOption = None,
    ti_std: options.AmbientTiStdOption = None,
    ti_table: options.AmbientTableOption = None,
    cct: options.CctOption = None,
    v50: Annotated[float | None, option("Site", "The 50-year 10-minute speed, m/s.")] = None,
    shear: Annotated[float | None, option("Site", "The mean shear exponent.")] = None,
    slope: Annotated[float | None, option("Site", "The inflow angle, degrees upwards.")] = None,
    air_density: Annotated[float | None, option("Site", "The mean, kg/m³. It corrects the curves.")] = None,
    speed: options.SpeedColumnOption = None,
    std: options.StdColumnOption = None,
    ti_column: options.TiColumnOption = None,
    direction: options.DirectionColumnOption = None,
    height: options.HeightOption = None,
    speed_unit: options.SpeedUnitOption = None,
    temperature_unit: options.TemperatureUnitOption = None,
    pressure_unit: options.PressureUnitOption = None,
    columns: options.ColumnsOption = None,
    sheet: options.SheetOption = None,
    short_rows: options.ShortRowsOption = None,
    node: options.NodeOption = None,
    position: options.PositionOption = None,
    data_model: options.DataModelOption = None,
    date_order: options.DateOrderOption = None,
    no_filter: options.NoFilterOption = None,
    skip_filter: options.SkipFilterOption = None,
    cleaning: options.CleaningOption = None,
    min_quality: options.MinQualityOption = None,
    no_fill: options.NoFillOption = None,
    calm: options.CalmOption = None,
    wake_decay: options.WakeDecayOption = None,
    no_mirror: options.NoMirrorOption = None,
    speed_bins: Annotated[str | None, option("Wakes", "Bin centres for energy, as in 3:25:1. Default: finer.")] = None,
    wind: Annotated[list[str] | None, option("Wakes", "Add the waked speeds in one wind, as in 8,270.")] = None,
    ti_model: Annotated[str | None, option("Wakes", "frandsen (default), 2005 or one-energy.")] = None,
    wohler: Annotated[list[str] | None, option("Wakes", "Wöhler slopes; the highest is judged. Default 4,10.")] = None,
    no_large_farm: Annotated[bool | None, option("Wakes", "No large-farm correction.", "--no-large-farm")] = None,
    uniform_directions: Annotated[
        bool | None, option("Wakes", "All directions count alike for TI.", "--uniform-directions")
    ] = None,
    waked_thrust: Annotated[bool | None, option("Wakes", "TI from Ct at the waked speed.", "--waked-thrust")] = None,
    wind_class: options.ClassOption = None,
    edition: options.EditionOption = None,
    vref: options.VrefOption = None,
    vave: options.VaveOption = None,
    iref: options.IrefOption = None,
    ti_slope: options.TiSlopeOption = None,
    limit: Annotated[list[str] | None, option("Wind", "Other limits, as in shear_max=0.3,inflow=10.")] = None,
    style: FormatOption = "table",
    table: Annotated[str | None, typer.Option(help="Print one table: turbines, checks, ti or directions.")] = None,
    output: options.ResultsOption = None,
    force: options.ForceOption = False,
) -> None:
    """Effective turbulence, energy and an IEC 61400-1 verdict for each turbine of a layout.

    With -o it writes the tables, a page, and each turbine's TI curve for gen --ti-table.
    """
    from iecwind.cli.farm_output import print_study, write_study
    from iecwind.farm.options import FarmOptions
    from iecwind.farm.study import study_farm
    from iecwind.measurements.options import MastOptions

    require_choice("table", table or TABLES[0], TABLES)
    farm_fields = {entry.name for entry in fields(FarmOptions)}
    mast_fields = {entry.name for entry in fields(MastOptions)} - farm_fields
    flags: dict[str, Any] = options.given_settings(context.params, farm_fields)
    mast = options.given_settings(context.params, mast_fields)
    if mast and not climate:
        raise InputError(f"--{min(mast).replace('_', '-')} is for measurements in --climate")
    if speed_bins is not None:
        flags["speed_bins"] = tuple(parse_number(word, "a part of --speed-bins") for word in speed_bins.split(":"))
    flags["limit"] = options.named_numbers("limit", limit, "shear_max=0.3")
    study = study_farm(FarmOptions(**flags, mast=MastOptions(**mast)))
    if output:
        write_study(study, output, force)
    print_study(study, style, table, output)
