"""``iecwind init``."""

from pathlib import Path
from typing import Annotated

import typer

from iecwind.cli import options
from iecwind.core.errors import InputError
from iecwind.files.templates import render
from iecwind.files.transaction import write_file
from iecwind.formats import project_file
from iecwind.loadset.basis import DEFAULT_TURBINE, resolve
from iecwind.loadset.settings import Settings
from iecwind.standard.editions import SMALL, edition_name
from iecwind.standard.turbine import REFERENCE_TITLES, reference_name

EXAMPLE = "iecwind init --class IA --turbine iea15mw"


def command(
    context: typer.Context,
    output: Annotated[Path, typer.Option("--output", "-o", help="The file to write.")] = Path(project_file.NAME),
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    wind_class: options.ClassOption = None,
    edition: options.EditionOption = None,
    vref: options.VrefOption = None,
    vave: options.VaveOption = None,
    iref: options.IrefOption = None,
    ti_slope: options.TiSlopeOption = None,
    turbine: options.TurbineOption = None,
) -> None:
    """Write an iecwind.toml that lists every key with a remark. Edit it, then run iecwind gen."""
    flags = options.given_settings(context.params, Settings.__dataclass_fields__)
    if wind_class is None and vref is None:
        flags["wind_class"] = "II" if iref is not None or edition_name(edition or 4) == SMALL else "IIB"
    design = resolve(Settings(**flags)).design
    path = output / project_file.NAME if output.is_dir() else output
    if path.suffix.lower() != ".toml":
        raise InputError(f"{path}: a project file's name must end in .toml")
    if path.exists() and not force:
        raise InputError(f"{path}: exists; --force replaces it")
    text = render(
        "iecwind.toml",
        wind_class=design.wind_class.name,
        edition=design.wind_class.edition,
        stated=flags,
        turbine=design.turbine,
        title=REFERENCE_TITLES[reference_name(turbine or DEFAULT_TURBINE)],
    )
    write_file(path, text.encode())
    print(f"Wrote {path}. Put in your turbine, then run: iecwind gen {path} --dry-run")
    print("With an OpenFAST model we recommend lean = true, which saves most of the disk and some of the time.")
