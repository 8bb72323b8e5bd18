"""``iecwind gen``."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from iecwind.cli import options
from iecwind.cli.gen_summary import print_summary
from iecwind.cli.output import FormatOption, counted, notify, print_some
from iecwind.cli.set_flags import with_set_flags
from iecwind.core.errors import InputError
from iecwind.loadset.build import LoadSet, build_set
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
    force: options.ForceOption = False,
    style: FormatOption = "table",
    **_: Any,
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
