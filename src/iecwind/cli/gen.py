"""``iecwind gen``."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from iecwind.cli import options
from iecwind.cli.options import option
from iecwind.cli.output import Format, FormatOption, Row, counted, notify, print_rows, print_some
from iecwind.core.errors import InputError
from iecwind.loadset.build import LoadSet, build_set
from iecwind.loadset.folder import write_set
from iecwind.loadset.settings import Settings
from iecwind.loadset.settings_files import default_inputs, is_project_file, read_settings

EXAMPLE = "iecwind gen --class IIB --turbine iea15mw --offshore -o wind"
DEFAULT_FOLDER = "wind"


def command(
    context: typer.Context,
    source: Annotated[
        Path | None,
        typer.Argument(
            metavar="[INPUT]",
            help="An iecwind.toml or an IECWind .ipt. Without it and --class: the one in this folder.",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="The set's folder. Default: wind, or beside an .ipt."),
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Print the table of cases and stop.")] = False,
    check: Annotated[bool, typer.Option("--check", help="Write nothing; exit 1 if the folder differs.")] = False,
    force: options.ForceOption = False,
    style: FormatOption = "table",
    wind_class: options.ClassOption = None,
    edition: options.EditionOption = None,
    vref: options.VrefOption = None,
    vave: options.VaveOption = None,
    iref: options.IrefOption = None,
    ti_slope: options.TiSlopeOption = None,
    offshore: Annotated[bool | None, option("Wind", "Exponent 0.14, or 0.2 (default).", "--offshore/--onshore")] = None,
    shear: Annotated[float | None, option("Wind", "Any other exponent of the normal profile.")] = None,
    slope: Annotated[float | None, option("Wind", "Upward inclination of the flow, degrees. Default 0.")] = None,
    direction: Annotated[float | None, option("Wind", "Turn the whole wind clockwise, degrees. Default 0.")] = None,
    weibull: Annotated[list[str] | None, option("Wind", "Scale,shape for fatigue weights. Default: Rayleigh.")] = None,
    turbine: options.TurbineOption = None,
    hub_height: options.HubHeightOption = None,
    diameter: options.DiameterOption = None,
    cut_in: Annotated[float | None, option("Turbine", "Cut-in wind speed, m/s.")] = None,
    rated: Annotated[float | None, option("Turbine", "Rated wind speed, m/s.")] = None,
    cut_out: Annotated[float | None, option("Turbine", "Cut-out wind speed, m/s.")] = None,
    overhang: Annotated[float | None, option("Turbine", "From the yaw axis to the rotor, m.")] = None,
    model: Annotated[
        Path | None, option("Turbine", "Your OpenFAST .fst: gives the rotor, and a .fst for each case.")
    ] = None,
    controller: Annotated[Path | None, option("Turbine", "The controller library, in place of DLL_FileName.")] = None,
    operating_table: Annotated[Path | None, option("Turbine", "Starting rotor speed and pitch by wind speed.")] = None,
    fixed_pitch: Annotated[
        bool | None, option("Turbine", "The blades cannot pitch. Default: by PCMode.", "--fixed-pitch/--variable-pitch")
    ] = None,
    dlc: options.DlcOption = None,
    case: Annotated[list[str] | None, option("Cases", "Single conditions, as in EOGR+2.0,EWM50.")] = None,
    series: Annotated[Path | None, option("Cases", "A table of time, speed and, optionally, direction.")] = None,
    speeds: options.SpeedsOption = None,
    seeds: Annotated[int | None, option("Cases", "Seeds at each speed. Default: each DLC's own.")] = None,
    yaw: Annotated[list[str] | None, option("Cases", "Yaw errors where the standard is open. Default 0.")] = None,
    azimuth: Annotated[list[str] | None, option("Cases", "Rotor positions to sweep, as in 0,30,60,90.")] = None,
    ewm: Annotated[str | None, option("Cases", "DLC 6.1 to 6.3: turbulent, steady or both (default).")] = None,
    maintenance_speed: Annotated[float | None, option("Cases", "Wind speed of DLC 8.1, m/s. Default 18.")] = None,
    site: Annotated[Path | None, option("Site", "A site.json: class S with its wind, shear and turbulence.")] = None,
    ti_table: Annotated[Path | None, option("Site", "A table of TI or σ by speed, in place of NTM.")] = None,
    ti_column: Annotated[str | None, option("Site", "The table's column to use.")] = None,
    ti_unit: Annotated[str | None, option("Site", "That column holds: fraction, percent or sigma.")] = None,
    ti_kind: Annotated[str | None, option("Site", "That column is: representative or mean.")] = None,
    ti_outside: Annotated[str | None, option("Site", "Beyond its speeds: error (default), class or hold.")] = None,
    master_seed: Annotated[int | None, option("Boxes", "All seeds derive from this one. Default 1.")] = None,
    spectrum: Annotated[str | None, option("Boxes", "kaimal (default) or von-karman.")] = None,
    scale_iec: Annotated[
        int | None, option("Boxes", "σ: 0 by chance, 1 exact at the hub (default), 2 everywhere.")
    ] = None,
    duration: Annotated[float | None, option("Boxes", "Analysed time after the start-up, s. Default 600.")] = None,
    box_length: Annotated[float | None, option("Boxes", "Length of a box, s. Default: start + duration.")] = None,
    box_dt: Annotated[float | None, option("Boxes", "Time step of a box, s. Default 0.05.")] = None,
    margin: Annotated[float | None, option("Boxes", "Room for a floater's motion on each side, m.")] = None,
    grid_points: Annotated[list[str] | None, option("Boxes", "31, or 31,25 across and up. Default: the IEC's.")] = None,
    grid_width: Annotated[float | None, option("Boxes", "Width of the grid, m. Default: from the rotor.")] = None,
    grid_height: Annotated[float | None, option("Boxes", "Height of the grid, m. Default: from the rotor.")] = None,
    start: Annotated[float | None, option("Files", "Start-up time, s. Default 60.")] = None,
    dt: Annotated[float | None, option("Files", "Time step of a transient, s. Default 0.1.")] = None,
    decimals: Annotated[int | None, option("Files", "Decimals in a .wnd, 2 to 8. Default 3.")] = None,
    upflow_column: Annotated[
        bool | None, option("Files", "Add the ninth column, for FAST.Farm.", "--upflow-column")
    ] = None,
    units: Annotated[str | None, option("Files", "si (default), or english for .wnd files in ft/s.")] = None,
    openfast: options.OpenfastOption = None,
    lean: Annotated[
        bool | None, option("Files", "Short fault runs, binary output, no box kept.", "--lean/--no-lean")
    ] = None,
    after_stop: Annotated[
        float | None, option("Files", "A lean run ends this long after a stop, s. Default 60.")
    ] = None,
) -> None:
    """Write a load-case set: wind files, TurbSim and InflowWind inputs, cases.csv and manifest.json.

    Flags are in SI and degrees, and override the input file.
    """
    if check and dry_run:
        raise InputError("--check and --dry-run exclude each other")
    flags = options.given_settings(context.params, Settings.__dataclass_fields__)
    source = source or _picked_up(flags)
    settings = read_settings(source, **flags) if source else Settings(**flags)
    folder = settings.output or _default_folder(source)
    load_set = build_set(replace(settings, output=folder))
    notify(load_set.notices)
    if check:
        raise typer.Exit(_compare(load_set, folder))
    if not dry_run:
        notify(write_set(load_set, folder, force=force))
    files = counted(len(load_set.files), "file")
    _print_summary(load_set, style, f"{'Would write' if dry_run else 'Wrote'} {files} to {folder}")


def _picked_up(flags: dict[str, Any]) -> Path | None:
    found = default_inputs(Path())
    names = " and ".join(map(str, found))
    if {"wind_class", "vref", "site"} & set(flags):
        if found:
            notify([f"Not reading {names}, because a class or site is given. To start from a file, name it."])
        return None
    if len(found) > 1:
        raise InputError(f"this folder holds {names}; name the one to read, as in: iecwind gen {found[0]}")
    if found:
        notify([f"Reading {names}."])
    return found[0] if found else None


def _default_folder(source: Path | None) -> Path:
    if source is None:
        return Path(DEFAULT_FOLDER)
    return source.parent / DEFAULT_FOLDER if is_project_file(source) else source.parent


def _compare(load_set: LoadSet, folder: Path) -> int:
    from iecwind.loadset.compare import TIMING_CORRECTION, compare_set, lacks_added_timings, without_added_timings

    differences = compare_set(load_set, folder)
    is_older = bool(differences) and lacks_added_timings(load_set, folder)
    if is_older and not compare_set(without_added_timings(load_set), folder):
        print(f"The only difference is a correction. {TIMING_CORRECTION}")
    else:
        print_some(differences)
        if is_older:
            print(f"Some of these come from a correction. {TIMING_CORRECTION}")
    if differences:
        print(f"FAILED: {counted(len(differences), 'difference')} in {folder}. Nothing was written.")
    else:
        print(f"OK: the {len(load_set.files):,} files in {folder} are as they would be written.")
    return 1 if differences else 0


_ANALYSES = {"ultimate": "U", "fatigue": "F", "both": "F, U"}


def _print_summary(load_set: LoadSet, style: Format, outcome: str) -> None:
    """The inputs, defaults included, and the cases of each DLC as a product of their factors."""
    if style != "table":
        print_rows([_plain_row(count) if style == "csv" else count for count in load_set.counts], style)
        return
    shown = {key: value for key, value in load_set.inputs.items() if isinstance(value, str | int | float)}
    words = [f"{key}={value:g}" if isinstance(value, float) else f"{key}={value}" for key, value in shown.items()]
    weibull = load_set.inputs["weibull"]
    if any(case.weight is not None for case in load_set.cases):
        words.append("weibull=" + (f"{weibull[0]:g},{weibull[1]:g}" if weibull else "Rayleigh"))
    print(textwrap.fill("  ".join(words), 110), end="\n\n")
    print_rows([_row(count) for count in load_set.counts], style)
    print(f"\n{outcome}: {counted(len(load_set.cases), 'case')}.")
    if "model" in load_set.inputs:
        runnable = sum(case.fst_file is not None for case in load_set.cases)
        print(
            f"{runnable:,} have an .fst in runs/, {len(load_set.cases) - runnable:,} are left out. Next: iecwind run."
        )
    boxes = len({case.turbsim_file for case in load_set.cases} - {None})
    if boxes:
        print(textwrap.fill(_boxes(boxes, load_set.inputs), 110))


def _plain_row(count: dict[str, Any]) -> Row:
    lengths = {key: len(count[key]) for key in ("speeds", "yaws")}
    return count | lengths | {"sweep": " x ".join(_sweep_factors(count))}


def _sweep_factors(count: dict[str, Any]) -> list[str]:
    return [f"{size} {axis}" for axis, size in count["sweep"].items()]


def _row(count: dict[str, Any]) -> Row:
    factors = [str(len(count["speeds"])), str(count["seeds"]), str(len(count["yaws"]))]
    wind_variants = count["variants"] // math.prod(count["sweep"].values())
    if wind_variants > 1:
        factors.append(f"{wind_variants} variants")
    return {
        "DLC": count["dlc"],
        "wind": count["model"],
        "turbine": count["turbine"],
        "type": f"{_ANALYSES[count['analysis']]} {count['safety_factor']:g}",
        "m/s": _span(count["speeds"]),
        "yaw": _span(count["yaws"]),
        "speeds x seeds x yaws": " x ".join([*factors, *_sweep_factors(count)]),
        "cases": count["cases"],
    }


def _span(values: Sequence[float]) -> str:
    return ",".join(f"{value:g}" for value in values) if len(values) <= 4 else f"{min(values):g} to {max(values):g}"


def _boxes(boxes: int, inputs: dict[str, Any]) -> str:
    ny, nz = inputs["grid_points"]
    half = inputs["grid_height"] / 2
    megabytes = 6e-6 * ny * nz * inputs["box_length"] / inputs["box_dt"]
    return (
        f"{counted(boxes, 'turbulence box')} to make: {ny} x {nz} points, {inputs['grid_width']:g} m wide, "
        f"from {inputs['hub_height'] - half:g} to {inputs['hub_height'] + half:g} m up, "
        f"ScaleIEC {inputs['scale_iec']}; "
        f"about {megabytes:.3g} MB each, {boxes * megabytes / 1000:.3g} GB in all. Next: iecwind turb."
    )
