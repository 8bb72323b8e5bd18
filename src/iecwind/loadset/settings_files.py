"""Settings from an iecwind.toml or an IECWind input."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from iecwind.core.errors import InputError
from iecwind.formats import manifest
from iecwind.loadset.basis import resolve
from iecwind.loadset.conditions import parse_codes
from iecwind.loadset.settings import Settings

_DEFAULT_INPUTS = ("iec.ipt", "iecwind.toml")
_OTHER_KINDS = {
    ".json": "a site.json goes to --site",
    ".fst": "an OpenFAST model goes to --model",
    ".htc": "a HAWC2 model goes to --htc, with --target hawc2",
    ".csv": "a time series goes to --series, and a table of turbulence to --ti-table",
    ".wnd": "iecwind check audits a wind file, and --series puts one into a set",
}


def default_inputs(folder: Path) -> list[Path]:
    """The files in ``folder`` that ``gen`` picks up unasked, in any letter case."""
    return sorted(path for path in folder.iterdir() if path.name.lower() in _DEFAULT_INPUTS)


def is_project_file(path: Path) -> bool:
    """Whether ``path`` is read as TOML rather than as an IECWind input."""
    return path.suffix.lower() == ".toml"


def read_settings(path: str | os.PathLike[str], **overrides: Any) -> Settings:
    """The settings in a .toml project file or an IECWind .ipt, with ``overrides`` put over them."""
    path = Path(path)
    _refuse_other_kinds(path)
    if not is_project_file(path):
        return _from_ipt(path, overrides)
    from iecwind.loadset.project import read_project

    return read_project(path).overridden(**overrides)


def _refuse_other_kinds(path: Path) -> None:
    """Say what a file is that users mistake for the input of ``gen``."""
    suffix = path.suffix.lower()
    if path.name == manifest.NAME or (path / manifest.NAME).is_file():
        raise InputError(
            f"{path}: is a set that gen wrote, and no input for it. Name its iecwind.toml or .ipt, "
            "and the set with -o; iecwind check audits a set"
        )
    if suffix in _OTHER_KINDS and path.is_file():
        raise InputError(f"{path}: is not an iecwind.toml or an IECWind input; {_OTHER_KINDS[suffix]}")


def _from_ipt(path: Path, overrides: Mapping[str, Any]) -> Settings:
    from iecwind.formats.ipt import read_ipt

    values, codes = read_ipt(path)
    fields: dict[str, Any] = {"wind_class": values.pop("class"), **values}
    own = tuple(code for _, code in codes)
    settings = Settings(**fields, case=own).overridden(**overrides)
    # The codes are tried here, where their line numbers are still known.
    winds = resolve(settings).winds
    if settings.case != own:
        return settings
    for number, code in codes:
        try:
            parse_codes(code, winds)
        except InputError as error:
            raise InputError(f"{path}: line {number}: {error}") from None
    return settings
