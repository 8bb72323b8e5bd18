"""``iecwind terrain``."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from iecwind.cli import options
from iecwind.cli.options import option
from iecwind.cli.output import (
    FormatOption,
    Row,
    document_of,
    notify,
    print_json,
    print_rows,
    require_new_names,
    rows_of,
    save_rows,
)
from iecwind.core.errors import InputError, require_choice, shown
from iecwind.files.text import parse_number, plain

EXAMPLE = "iecwind terrain examples/hill.grd --layout examples/layout.csv --hub-height 90 --plot terrain.png"
_TABLES = ("positions", "planes", "inflow")
_MAST_TABLES = ("excluded", "sectors", "terrain-test")
_TEST = "Power-curve test"
_COMPLEXITY = {
    "4": "Complexity. TSI in degrees and TVI in %, for the circle and for sectors of 5, 10 and 20 hub heights",
    "3": "Complexity, from the share of energy in the sectors that fail",
}
_TEST_SECTIONS = {
    "excluded": "Disturbed wind directions (Annex A), in m and degrees",
    "sectors": "Measurement sectors, clockwise",
    "terrain_test": "Terrain (Annex B), in m and %",
}


def command(
    context: typer.Context,
    path: Annotated[Path, typer.Argument(metavar="MAP", help="Elevations: a GeoTIFF or a Surfer grid.")],
    hub_height: Annotated[float, option("Turbine", "Hub height, m.")],
    layout: options.LayoutOption = None,
    at: Annotated[
        list[str] | None, option("Site", "A position in the map's coordinates; may be repeated.", metavar="X,Y")
    ] = None,
    position: Annotated[str | None, option("Site", "Assess this turbine alone.", metavar="NAME")] = None,
    climate: options.ClimateOption = None,
    edition: Annotated[str, option("Site", "4 (default) or 3 of IEC 61400-1.")] = "4",
    epsg: Annotated[int | None, option("Map", "Its coordinate system, if it states none. Default: metres.")] = None,
    elevation_unit: Annotated[str | None, option("Map", "m or ft, if it states none. Default m.")] = None,
    mast: Annotated[str | None, option(_TEST, "The mast, in the map's coordinates.", metavar="X,Y")] = None,
    diameter: options.DiameterOption = None,
    obstacles: Annotated[Path | None, option(_TEST, "A table of name, x, y, height and width.")] = None,
    style: FormatOption = "table",
    table: Annotated[
        str | None, typer.Option(help=f"Print one table: {', '.join(_TABLES)}; with a mast, {', '.join(_MAST_TABLES)}.")
    ] = None,
    output: options.TableFileOption = None,
    plot: Annotated[Path | None, typer.Option(help="Also draw the site to a .png, .svg or .pdf.")] = None,
) -> None:
    """Terrain complexity, Cct and inflow angles from an elevation map; with a mast, the sectors of a power-curve test.

    The CSV of --table inflow goes into farm --flow as it is.
    """
    from iecwind.terrain.study import TerrainOptions, surveyed

    if table in _MAST_TABLES and mast is None:
        raise InputError(f"--table {table} needs --mast and --diameter")
    name = table or "positions"
    require_choice("table", name, (*_TABLES, *_MAST_TABLES))
    require_new_names((output, plot), (path, layout, climate, obstacles))
    flags = options.given_settings(context.params, set(TerrainOptions.__dataclass_fields__) - {"at", "mast"})
    flags["at"] = [_point("--at", text) for text in at or ()]
    flags["mast"] = None if mast is None else _point("--mast", mast)
    with surveyed(path, TerrainOptions(**flags)) as survey:
        notify(survey.study.notices)
        if plot:
            from iecwind.report.figures import save
            from iecwind.report.terrain_plot import terrain_figure

            save(terrain_figure(survey.assessment, survey.test, survey.neighbours), plot)
    rows = rows_of(survey.study.tables[name])
    whole = document_of(survey.study)
    if output:
        save_rows(output, rows, rows if table else whole)
    if table or style == "csv":
        print_rows(rows, style)
    elif style == "json":
        print_json(whole)
    else:
        _print_report(whole)


def _point(flag: str, text: str) -> tuple[float, float]:
    parts = plain(text).split(",")
    if len(parts) != 2:
        raise InputError(f"{flag} is {shown(text)}; it must be X,Y with decimal points, as in {flag} 750.5,600")
    x = parse_number(parts[0].strip(), f"a value of {flag}")
    y = parse_number(parts[1].strip(), f"a value of {flag}")
    return x, y


def _print_report(whole: dict[str, Any]) -> None:
    """Print a study's document for reading."""
    print(
        "{map}: {coordinates}; cells of {cell_size:.3g} m; elevations in {elevation_unit}.\n"
        "Hub height {hub_height:g} m, IEC 61400-1 edition {edition}, directions from {north} north.".format(**whole)
    )
    positions = whole["positions"]
    inflow = [key for key in positions[0] if key.startswith(("inflow", "direction"))]
    complexity = [key for key in positions[0] if key not in ("x", "y", *inflow)]
    _print_section(_COMPLEXITY[whole["edition"]], positions, complexity)
    _print_section(
        "Inflow in degrees, positive upwards: weighted means, and the extreme sectors", positions, ["name", *inflow]
    )
    if "mast_distance" in whole:
        print(f"\nPower-curve test by IEC 61400-12-1:2005, with the mast {whole['mast_distance']:.0f} m away.")
        for name, title in _TEST_SECTIONS.items():
            _print_section(title, whole[name], list(whole[name][0]))
        print(f"\nThe terrain calls for {'a' if whole['needs_site_calibration'] else 'no'} site calibration.")


def _print_section(title: str, rows: Sequence[Row], keys: Sequence[str]) -> None:
    print(f"\n{title}")
    print_rows([{key: _short(key, row[key]) for key in keys} for row in rows], "table")


def _short(key: str, value: object) -> object:
    decimals = 3 if key in ("cct", "failing_energy") else 2
    return round(value, decimals) + 0.0 if isinstance(value, float) else value
