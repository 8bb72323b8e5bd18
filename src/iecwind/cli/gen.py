"""``iecwind gen``."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from iecwind.cli import options
from iecwind.cli.gen_summary import print_summary
from iecwind.cli.options import option
from iecwind.cli.output import FormatOption, notify
from iecwind.cli.set_flags import with_set_flags
from iecwind.core.errors import InputError
from iecwind.loadset.build import build_set
from iecwind.loadset.folder import write_set
from iecwind.loadset.settings import Settings
from iecwind.loadset.settings_files import default_inputs, is_project_file, read_settings

EXAMPLE = "iecwind gen --class IIB --turbine iea15mw --offshore -o wind"
DEFAULT_FOLDER = "wind"


@with_set_flags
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
    values: Annotated[bool, option("Check", "Compare only the numbers of the .wnd files.", "--values")] = False,
    tolerance: Annotated[
        float | None, option("Check", "Largest difference that --values accepts. Default: the last digit.")
    ] = None,
    junit: Annotated[Path | None, option("Check", "Also write the result as JUnit XML, to an .xml.")] = None,
    plot: Annotated[Path | None, option("Check", "Plot old against new winds, to a .png, .svg or .pdf.")] = None,
    force: options.ForceOption = False,
    style: FormatOption = "table",
    **_: Any,
) -> None:
    """Write a load-case set: wind files, TurbSim and InflowWind inputs, cases.csv and manifest.json.

    With --target the winds are for HAWC2 or Bladed. Flags are in SI and degrees, and override the input file.
    """
    if check and dry_run:
        raise InputError("--check and --dry-run exclude each other")
    if not check and (values or tolerance is not None or junit or plot):
        raise InputError("--values, --tolerance, --junit and --plot belong to --check; add it")
    flags = options.given_settings(context.params, Settings.__dataclass_fields__)
    source = source or _picked_up(flags)
    settings = read_settings(source, **flags) if source else Settings(**flags)
    folder = settings.output or _default_folder(source)
    load_set = build_set(replace(settings, output=folder))
    notify(load_set.notices)
    if check:
        from iecwind.cli.gen_check import check_set

        raise typer.Exit(check_set(load_set, folder, style, values=values, tolerance=tolerance, junit=junit, plot=plot))
    if not dry_run:
        notify(write_set(load_set, folder, force=force))
    print_summary(load_set, style, folder, is_written=not dry_run)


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
