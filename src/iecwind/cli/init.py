"""``iecwind init``."""

import os
from pathlib import Path
from typing import Annotated, Any

import typer

from iecwind.cli import options
from iecwind.cli.set_flags import with_set_flags
from iecwind.core.errors import InputError
from iecwind.files.templates import render
from iecwind.files.transaction import write_file
from iecwind.formats import project_file
from iecwind.loadset.basis import DEFAULT_TURBINE
from iecwind.loadset.build import build_set
from iecwind.loadset.settings import DIMENSIONS, Settings
from iecwind.standard.editions import SMALL, edition_name
from iecwind.standard.turbine import REFERENCE_TITLES, REFERENCE_TURBINES, reference_name

EXAMPLE = "iecwind init --class IA --turbine iea15mw"


@with_set_flags
def command(
    context: typer.Context,
    output: Annotated[Path, typer.Option("--output", "-o", help="The file to write.")] = Path(project_file.NAME),
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    **_: Any,
) -> None:
    """Write an iecwind.toml that lists every key with a remark. Edit it, then run iecwind gen.

    It takes the flags of gen, and writes them into the file.
    """
    flags = options.given_settings(context.params, set(Settings.__dataclass_fields__) - {"output"})
    if not {"wind_class", "vref", "site"} & set(flags):
        is_small = edition_name(flags.get("edition", 4)) == SMALL
        flags["wind_class"] = "II" if "iref" in flags or is_small else "IIB"
    path = output / project_file.NAME if output.is_dir() else output
    # What gen would refuse is refused now.
    settings = Settings(**flags, output=path.parent / "wind")
    inputs = build_set(settings).inputs
    flags = {key: getattr(settings, key) for key in flags}
    if path.suffix.lower() != ".toml":
        raise InputError(f"{path}: a project file's name must end in .toml")
    if path.exists() and not force:
        raise InputError(f"{path}: exists; --force replaces it")
    write_file(path, _project_text(flags, inputs, path.parent).encode(errors="backslashreplace"))
    print(f"Wrote {path}. Put in your turbine, then run: iecwind gen {path} --dry-run")
    if "target" not in inputs:
        print("With an OpenFAST model we recommend lean = true, which saves most of the disk and some of the time.")


def _project_text(flags: dict[str, Any], inputs: dict[str, Any], folder: Path) -> str:
    """The template, with the flags in force. The turbine's dimensions are spelt out, unless a file gives them."""
    name = reference_name(flags.get("turbine", DEFAULT_TURBINE))
    reference = REFERENCE_TURBINES[name]
    text = render("iecwind.toml", turbine=reference, title=REFERENCE_TITLES[name])
    values: dict[str, Any] = {key: inputs[key] for key in DIMENSIONS} | {"edition": inputs["edition"]}
    # Without the key, gen scales the default turbine's overhang to the diameter.
    if "diameter" not in flags or name != DEFAULT_TURBINE:
        values["overhang"] = round(reference.overhang * values["diameter"] / reference.diameter, 2)
    if "wind_class" in flags or "site" not in flags:
        values["class"] = inputs["class"]
    if "site" in flags and "turbine" not in flags:
        del values["hub_height"]
    if "model" in flags:
        values = {key: value for key, value in values.items() if key not in ("hub_height", "diameter", "overhang")}
    for key, value in flags.items():
        if key not in ("wind_class", "edition", "turbine"):
            values[key] = _from_folder(value, folder) if isinstance(value, Path) else value
    return project_file.with_values(text, values)


def _from_folder(path: Path, folder: Path) -> str:
    """A project file's paths start at its folder."""
    if path.is_absolute():
        return path.as_posix()
    return Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve())).as_posix()
