"""Tell what a path is and start the audit that fits."""

import os
import re
from pathlib import Path

from .audit_inflow import FULL_FIELD, UNIFORM
from .audit_lone import audit_lone
from .audit_set import audit_set
from .inflow import read_inflow
from .manifest import read_manifest
from .report import BadFileError, Log, OracleError, Report
from .text import is_number, read_text
from .wnd import starts_with_row

_MANIFEST = "manifest.json"
_NEEDS_SET = "does not say what was ordered; check the set's folder instead"


def check(path: str | os.PathLike[str]) -> Report:
    """Audit a set's folder, its manifest, a wind file, an InflowWind input or a folder of wind files.

    Raises OracleError if the input cannot be audited at all.
    """
    target, log = Path(path), Log()
    try:
        if target.is_dir():
            _check_folder(log, target)
        elif not os.path.lexists(target):
            raise OracleError(f"{target}: no such file or folder")
        elif target.suffix.lower() == ".json":
            audit_set(log, read_manifest(target))
        elif target.suffix.lower() in (".wnd", ".hh") or starts_with_row(target):
            audit_lone(log, target, target.name)
        elif _is_turbsim(target):
            raise OracleError(f"{target}: a TurbSim input {_NEEDS_SET}")
        else:
            _check_inflow(log, target)
    except OSError as error:
        raise OracleError(f"{target}: cannot be read: {error.strerror}") from None
    return log.report()


def _check_folder(log: Log, folder: Path) -> None:
    if os.path.lexists(folder / _MANIFEST):
        audit_set(log, read_manifest(folder / _MANIFEST))
        return
    paths = sorted(path for path in folder.iterdir() if path.suffix.lower() == ".wnd")
    if not paths:
        raise OracleError(f"{folder}: no {_MANIFEST} and no .wnd file in it")
    log.note(f"no {_MANIFEST}: each file was checked against its own header")
    if any(path.suffix.lower() == ".inp" for path in folder.iterdir()):
        log.note(f"no {_MANIFEST}: the TurbSim inputs were not checked")
    for path in paths:
        try:
            audit_lone(log, path, path.name)
        except BadFileError as error:
            log.unreadable(path.name, error)


def _is_turbsim(path: Path) -> bool:
    """InflowWind inputs are sometimes named .inp too, so the labels decide first."""
    labels = set(re.findall(r"\b(?:windtype|randseed1)\b", read_text(path).lower()))
    return "windtype" not in labels and (bool(labels) or path.suffix.lower() == ".inp")


def _check_inflow(log: Log, path: Path) -> None:
    inflow = read_inflow(path)
    if is_number(inflow.values.get("WindType"), FULL_FIELD):
        raise OracleError(f"{path}: the input for a turbulent box (WindType 3) {_NEEDS_SET}")
    wind_path = inflow.named("FileName_Uni")
    if wind_path is None:
        raise BadFileError(path, "no FileName_Uni, so there is no wind file to check")
    if not os.path.lexists(wind_path):
        uniform = is_number(inflow.values.get("WindType"), UNIFORM)
        cause = f"FileName_Uni names {wind_path}: no such file" if uniform else "WindType is not 2 (uniform)"
        raise BadFileError(path, cause)
    audit_lone(log, wind_path, inflow.values["FileName_Uni"], inflow)
