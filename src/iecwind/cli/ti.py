"""``iecwind ti``."""

from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from iecwind.cli import lasting_imports, options
from iecwind.cli.options import CLASS_KEYS, option
from iecwind.cli.output import Format, FormatOption, print_rows, save_rows
from iecwind.core.errors import InputError

EXAMPLE = "iecwind ti examples/mast.csv -o site_ti.csv --plot site_ti.png"


def command(
    context: typer.Context,
    data: Annotated[
        list[Path] | None, typer.Argument(metavar="[DATA]...", help="Measurement files of one mast, lidar or sonic.")
    ] = None,
    style: FormatOption = "table",
    table: Annotated[
        str | None,
        typer.Option(
            help="Print one table: ti, sector, shear-bands, shear-sector, filters, columns, periods, spectra, mann."
        ),
    ] = None,
    output: options.TableFileOption = None,
    plot: Annotated[Path | None, typer.Option(help="Also draw the curves to a .png, .svg or .pdf.")] = None,
    wind_class: options.ClassOption = None,
    edition: options.EditionOption = None,
    vref: options.VrefOption = None,
    vave: options.VaveOption = None,
    iref: options.IrefOption = None,
    ti_slope: options.TiSlopeOption = None,
    speeds: options.SpeedsOption = None,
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
    hub_height: options.HubHeightOption = None,
    diameter: options.DiameterOption = None,
    shear: options.SiteShearOption = None,
    shear_method: options.ShearMethodOption = None,
    min_speed: options.MinSpeedOption = None,
    min_count: options.MinCountOption = None,
    sectors: options.SectorsOption = None,
    cct: options.CctOption = None,
    speed_range: options.SpeedRangeOption = None,
    export: Annotated[Path | None, option("High-rate records", "Write one period as a set to this folder.")] = None,
    export_speed: Annotated[float | None, option("High-rate records", "That period's mean speed, m/s.")] = None,
    openfast: options.OpenfastOption = None,
) -> None:
    """Turbulence by wind speed: a class's NTM and ETM, or a site's curves and the category that covers them.

    σ is in m/s and TI is a fraction. The site's CSV goes into gen --ti-table as it is.
    """
    flags = options.given_settings(context.params, set(context.params) - {"data", "style"})
    if data:
        with lasting_imports():
            from iecwind.cli.ti_measurements import site_curves

        site_curves(data, flags, style)
    else:
        _class_curves(flags, style, output, plot)


def _class_curves(flags: dict[str, Any], style: Format, output: Path | None, plot: Path | None) -> None:
    from iecwind.loadset.basis import resolve
    from iecwind.loadset.settings import Settings
    from iecwind.loadset.speeds import hub_speeds
    from iecwind.standard.ti_curves import class_curves

    unused = sorted(set(flags) - {*CLASS_KEYS, "speeds", "output", "plot"})
    if unused:
        raise InputError(f"--{unused[0].replace('_', '-')} needs a file of measurements")
    if "wind_class" not in flags and "vref" not in flags:
        raise InputError("name a file of measurements, or a class as in --class IIB")
    basis = resolve(Settings(**{key: flags[key] for key in CLASS_KEYS if key in flags}))
    design = basis.design.wind_class
    curves = class_curves(design, np.array(hub_speeds(flags.get("speeds", ("3:25:1",)), basis.design)))
    columns = np.round(list(curves.values()), 9)
    rows = [dict(zip(curves, values, strict=True)) for values in columns.T.tolist()]
    labelled = [row | {"class": design.name, "edition": design.edition} for row in rows]
    if output:
        save_rows(output, labelled, labelled)
    if plot:
        from iecwind.report.figures import save
        from iecwind.report.ti_plot import class_figure

        save(class_figure(design, curves["wind_speed"]), plot)
    if style == "table":
        print(f"Class {design.name}, {design.rules.title}. NTM is the 90 % quantile; σ in m/s, TI as a fraction.")
        print_rows(rows, style)
    else:
        print_rows(labelled, style)
