"""``iecwind plot``."""

from pathlib import Path
from typing import Annotated

import typer

from iecwind.cli import options
from iecwind.cli.output import notify
from iecwind.core.errors import InputError
from iecwind.files.transaction import read_whole, write_file
from iecwind.formats import manifest

EXAMPLE = "iecwind plot wind/EOGO.wnd -o gust.png"


def command(
    path: Annotated[Path, typer.Argument(help="A .wnd, a box or an InflowWind input, ours or not, or a set.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="A .png, .svg or .pdf; for a set an .html. Default: beside the input."),
    ] = None,
    hub_height: options.HubHeightOption = None,
    diameter: options.DiameterOption = None,
) -> None:
    """Plot a wind file or a box, or write one HTML page with a set's inputs, cases, TI curves and transients."""
    from iecwind.formats.box_sources import leads_to_box
    from iecwind.loadset.wind_geometry import named_wind

    folder = manifest.set_folder(path)
    inflow_file = None
    wind_file = None if folder or leads_to_box(path) else named_wind(path)
    if wind_file:
        notify([f"{path} is an InflowWind input; showing {wind_file}, before any PropagationDir or VFlowAng."])
        inflow_file, path = path, wind_file
    if folder:
        if hub_height is not None or diameter is not None:
            raise InputError("--hub-height and --diameter are for a single file; a set has its own")
        output = _plot_set(folder, output)
    elif leads_to_box(path):
        if hub_height is not None:
            raise InputError("a box has its own hub height")
        output = _plot_box(path, output, diameter)
    else:
        output = _plot_wind(path, output, hub_height, diameter, inflow_file)
    print(f"Wrote {output}")


def _plot_set(folder: Path, output: Path | None) -> Path:
    from iecwind.report.set_page import PAGE, set_page

    output = output or folder / PAGE
    if output.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{output}: a set is shown as a page, so the name must end in .html")
    page = read_whole(folder / manifest.NAME, lambda: set_page(folder))
    write_file(output, page.encode(errors="replace"))
    return output


def _plot_box(path: Path, output: Path | None, diameter: float | None) -> Path:
    from iecwind.formats.box_sources import open_source
    from iecwind.loadset.wind_geometry import rotor_reach
    from iecwind.report.box_plot import box_figure
    from iecwind.report.figures import save
    from iecwind.turbulence.box_audit import audit_box

    source = open_source(path)
    path = source.file.path
    reach = rotor_reach(path, diameter)
    report = audit_box(source.file, reach)
    notify([*source.notices, *report.notes])
    output = output or path.with_suffix(".png")
    save(box_figure(report, 2 * reach[1] if reach else None, path.name), output)
    return output


def _plot_wind(
    path: Path, output: Path | None, hub_height: float | None, diameter: float | None, inflow_file: Path | None
) -> Path:
    from iecwind.formats.wnd import read_wnd
    from iecwind.loadset.wind_geometry import rotor_of
    from iecwind.report.figures import save
    from iecwind.report.wind_plot import wind_figure

    wind, header = read_wnd(path)
    hub_height, diameter, notices = rotor_of(path, header, hub_height, diameter, inflow_file)
    notify(notices)
    output = output or path.with_suffix(".png")
    title = f"{path.name}: hub {hub_height:g} m, rotor {diameter:g} m"
    save(wind_figure(wind, hub_height, diameter, title), output)
    return output
