"""Tell what a path is and start the audit that fits."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from .audit_inflow import FULL_FIELD, UNIFORM
from .audit_lone import audit_lone
from .audit_set import audit_set
from .codes import is_turbulent
from .given import Given, read_given
from .inflow import InflowInput, read_inflow
from .manifest import read_manifest
from .report import BadFileError, Log, OracleError, Report
from .stated import audit_stated
from .text import is_number, read_text
from .wnd import has_own_header, starts_with_row

AnyPath = str | os.PathLike[str]

_MANIFEST = "manifest.json"
_WIND_SUFFIXES = (".wnd", ".hh")
_ONE_CASE = "a case is the condition of one wind file; name that file alone"
_NEEDS_SET = "does not say what was ordered; check the set's folder instead"


def check(
    path: AnyPath | Sequence[AnyPath], *, inputs: Mapping[str, object] | None = None, case: str | None = None
) -> Report:
    """Audit a set's folder, its manifest, a folder of wind files, or one or several wind files or InflowWind inputs.

    `inputs` says what the files should hold, by the keys of a project file: class, edition, vref, iref, ti_slope,
    turbine, hub_height, diameter, cut_in, rated, cut_out, offshore, shear, slope, start and units. `case` is the
    condition code of a single file, in place of its name. Another tool's file is only identified unless its class
    and condition are known. Raises OracleError if the input cannot be audited at all.
    """
    targets = [Path(path)] if isinstance(path, str | os.PathLike) else list(dict.fromkeys(map(Path, path)))
    given, log = read_given(inputs or {}, case), Log()
    if not targets:
        raise OracleError("no file to check")
    for target in targets:
        if not os.path.lexists(target):
            raise OracleError(f"{target}: no such file or folder")
    try:
        if len(targets) > 1 or _is_set_or_folder(targets[0]):
            _check_several(log, targets, given)
        else:
            _check_file(log, targets[0], targets[0].name, given)
    except OSError as error:
        raise OracleError(f"{error.filename or targets[0]}: cannot be read: {error.strerror}") from None
    return log.report()


def foreign_folder(path: Path) -> Path | None:
    """The folder of the wind files at `path`, if another tool wrote any of them. Their inputs may lie there too."""
    with suppress(OracleError, OSError):  # the audit reports these
        if _is_set_or_folder(path):
            winds = [] if _manifest_of(path) else _wind_files(path)
        else:
            winds = [path if _is_wind(path) else _named_wind(read_inflow(path))]
        for wind in winds:
            with suppress(BadFileError):
                if not has_own_header(wind):
                    return wind.parent
    return None


def _is_set_or_folder(path: Path) -> bool:
    return path.is_dir() or path.suffix.lower() == ".json"


def _manifest_of(path: Path) -> Path | None:
    manifest = path / _MANIFEST if path.is_dir() else path
    return manifest if os.path.lexists(manifest) else None


def _is_wind(path: Path) -> bool:
    return path.suffix.lower() in _WIND_SUFFIXES or starts_with_row(path)


def _wind_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.suffix.lower() in _WIND_SUFFIXES)


def _check_several(log: Log, targets: list[Path], given: Given) -> None:
    whole = next(filter(_is_set_or_folder, targets), None)
    if whole is None:
        _check_files(log, targets, given)
        return
    if len(targets) > 1:
        raise OracleError(f"{whole}: a set or a folder is checked by itself, not among other paths")
    manifest_path = _manifest_of(whole)
    if manifest_path is None:
        _check_folder(log, whole, given)
        return
    if given.case:
        raise OracleError(_ONE_CASE)
    manifest = read_manifest(manifest_path)
    audit_stated(log, manifest_path.name, manifest.inputs, given.spelt_as_written())
    audit_set(log, manifest)


def _check_folder(log: Log, folder: Path, given: Given) -> None:
    paths = _wind_files(folder)
    if not paths:
        raise OracleError(f"{folder}: no {_MANIFEST} and no .wnd file in it")
    _check_files(log, paths, given)
    if log.files > len(log.identifications):
        log.note(f"no {_MANIFEST}: each of iecwind's files was checked against its own header")
    if any(path.suffix.lower() == ".inp" for path in folder.iterdir()):
        log.note(f"no {_MANIFEST}: the TurbSim inputs were not checked")
    if any(path.suffix.lower() == ".toml" and is_turbulent(path.stem) for path in folder.iterdir()):
        log.note(f"no {_MANIFEST}: the orders for boxes were not checked")


def _check_files(log: Log, paths: list[Path], given: Given) -> None:
    if given.case and len(paths) > 1:
        raise OracleError(_ONE_CASE)
    one_folder = len({path.parent for path in paths}) == 1
    for path in paths:
        name = path.name if one_folder else str(path)
        try:
            _check_file(log, path, name, given)
        except BadFileError as error:
            log.unreadable(name, error)


def _check_file(log: Log, path: Path, name: str, given: Given) -> None:
    if _is_wind(path):
        audit_lone(log, path, name, given)
    elif path.suffix.lower() == ".toml":
        raise OracleError(f"{path}: {_toml_advice(path)}")
    elif _is_turbsim(path):
        raise OracleError(f"{path}: a TurbSim input {_NEEDS_SET}")
    else:
        inflow = read_inflow(path)
        audit_lone(log, _named_wind(inflow), inflow.values["FileName_Uni"], given, inflow)


def _toml_advice(path: Path) -> str:
    if re.search(r"(?m)^\s*hub_speed\s*=", read_text(path)):
        return "an order for a box does not state its class; check the set's folder, or the box that iecwind turb makes"
    return "not a wind file; to hold wind files against a project file, name them and give it as --inputs"


def _is_turbsim(path: Path) -> bool:
    """InflowWind inputs are sometimes named .inp too, so the labels decide first."""
    labels = set(re.findall(r"\b(?:windtype|randseed1)\b", read_text(path).lower()))
    return "windtype" not in labels and (bool(labels) or path.suffix.lower() == ".inp")


def _named_wind(inflow: InflowInput) -> Path:
    path = inflow.path
    if is_number(inflow.values.get("WindType"), FULL_FIELD):
        raise OracleError(f"{path}: the input for a turbulent box (WindType 3) {_NEEDS_SET}")
    wind_path = inflow.named("FileName_Uni")
    if wind_path is None:
        raise BadFileError(path, "no FileName_Uni, so there is no wind file to check")
    if not os.path.lexists(wind_path):
        uniform = is_number(inflow.values.get("WindType"), UNIFORM)
        cause = f"FileName_Uni names {wind_path}: no such file" if uniform else "WindType is not 2 (uniform)"
        raise BadFileError(path, cause)
    return wind_path
