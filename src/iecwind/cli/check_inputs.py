"""What ``iecwind check`` is told about its files: by flags, by ``--inputs``, or by an input file beside them."""

import glob
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from iecwind.cli.output import counted
from iecwind.core.errors import InputError
from iecwind.oracle.entry import foreign_folder

if TYPE_CHECKING:
    from iecwind.loadset.settings import Settings

INPUT_KEYS = (
    *("wind_class", "edition", "vref", "iref", "ti_slope"),
    *("turbine", "hub_height", "diameter", "cut_in", "rated", "cut_out"),
    *("offshore", "shear", "slope", "start", "units"),
)
_PROJECT_FILE = "iecwind.toml"
_NAMED = 5


@dataclass(frozen=True)
class Job:
    """A folder, a manifest, or files of one folder, with the oracle's `inputs` and a `statement` of them."""

    paths: list[Path]
    inputs: dict[str, Any]
    statement: str
    notices: list[str] = field(default_factory=list)

    @property
    def folder(self) -> Path:
        return self.paths[0] if self.paths[0].is_dir() else self.paths[0].parent


def expanded(paths: list[Path]) -> list[Path]:
    """Each path once. Patterns are expanded here for the shells that pass them on."""
    found: list[Path] = []
    for path in paths:
        matches = [] if os.path.lexists(path) else sorted(glob.glob(str(path)))  # noqa: PTH207
        found += map(Path, matches or [str(path)])
    return list(dict.fromkeys(found))


def plan_jobs(paths: list[Path], source: Path | None, flags: Mapping[str, Any]) -> list[Job]:
    """Group the paths by folder, and find the inputs of each group."""
    groups: dict[tuple[Path, bool], list[Path]] = {}
    for path in paths:
        is_whole = path.is_dir() or path.suffix.lower() == ".json"
        groups.setdefault((path if is_whole else path.parent, is_whole), []).append(path)
    return [_job(group, source, flags) for group in groups.values()]


def _job(paths: list[Path], source: Path | None, flags: Mapping[str, Any]) -> Job:
    notices: list[str] = []
    folder = next(filter(None, map(foreign_folder, paths)), None)
    if source is None and folder:
        source, notices = _input_file_in(folder)
    if source is None:
        inputs = _for_oracle(flags)
        return Job(paths, inputs, _statement("the flags", inputs) if inputs else "", notices)

    settings = _read(source, flags)
    values = {key: getattr(settings, key) for key in INPUT_KEYS}
    if "offshore" in flags and "shear" not in flags:
        values["shear"] = None
    if values["shear"] is not None:
        values["offshore"] = None
    if folder and folder in paths:
        notices += _missing_conditions(source, settings, folder)
    inputs = _for_oracle(values)
    origin = f"the flags, {source}" if flags else str(source)
    return Job(paths, inputs, _statement(f"{origin} and gen's defaults", inputs), notices)


def _input_file_in(folder: Path) -> tuple[Path | None, list[str]]:
    """The one .ipt or project file. A .toml of another program is passed over."""
    found, notices = [], []
    for path in sorted(folder.iterdir()):
        if path.suffix.lower() == ".ipt" or path.name.lower() == _PROJECT_FILE:
            found.append(path)
        elif path.suffix.lower() == ".toml" and path.name != "pyproject.toml":
            try:
                _settings(path, {})
                found.append(path)
            except InputError as error:
                notices.append(f"Not read as inputs: {error}")
    if len(found) > 1:
        names = " and ".join(path.name for path in found)
        raise InputError(f"{folder} holds {names}; name the one to read, as in: --inputs {found[0]}")
    return (found[0] if found else None), notices


def _settings(source: Path, flags: Mapping[str, Any]) -> "Settings":
    from iecwind.loadset.settings_files import read_settings

    return read_settings(source, **flags)


def _read(source: Path, flags: Mapping[str, Any]) -> "Settings":
    """Refuse a file that leaves inputs to another one, which the oracle would replace with defaults."""
    settings = _settings(source, flags)
    if settings.model and not (settings.turbine or (settings.hub_height and settings.diameter)):
        raise InputError(f"{source}: check does not read the rotor from its model; give --hub-height and --diameter")
    if settings.site and not (flags.keys() & {"wind_class", "vref"} and settings.shear is not None):
        raise InputError(f"{source}: check does not read the wind from its site; give --vref, --iref and --shear")
    return settings


def _missing_conditions(source: Path, settings: "Settings", folder: Path) -> list[str]:
    # An older edition's code without a recurrence stands for files that end in one.
    stems = [path.stem.upper() for path in folder.iterdir()]
    present = {*stems, *(stem.removesuffix("_1Y").removesuffix("_50Y") for stem in stems)}
    missing = [code.upper() for code in settings.case if code.upper() not in present]
    names = ", ".join(missing[:_NAMED]) + (" and others" if len(missing) > _NAMED else "")
    return [f"{source} lists {counted(len(missing), 'condition')} with no file here: {names}"] if missing else []


def _for_oracle(values: Mapping[str, Any]) -> dict[str, Any]:
    return {"class" if key == "wind_class" else key: value for key, value in values.items() if value is not None}


def _statement(origin: str, inputs: Mapping[str, Any]) -> str:
    words = []
    for key, value in inputs.items():
        if key == "offshore":
            words.append("offshore" if value else "onshore")
        else:
            words.append(f"{key} {value:g}" if isinstance(value, float) else f"{key} {value}")
    return f"Inputs from {origin}: {', '.join(words)}."
