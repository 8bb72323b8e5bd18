"""Audit of wind files that have no manifest: iecwind's say in their header what was ordered."""

import os
from pathlib import Path

from .audit_foreign import audit_foreign
from .audit_inflow import audit_inflow
from .audit_series import audit_series
from .audit_wind import audit_header, audit_layout, audit_rows, header_values, note_encoding
from .codes import CodeError, EditionError, code_parts, is_code, is_series, read_code
from .given import Given
from .inflow import InflowInput, read_inflow
from .order import Basics, Order, read_basics, read_order
from .report import BadFileError, Log, show
from .standard import Condition
from .stated import Stated, audit_stated
from .text import is_number
from .velocity import Frame
from .wnd import FORMAT, WindFile, read_wnd


def audit_lone(log: Log, path: Path, name: str, given: Given, inflow: InflowInput | None = None) -> None:
    """Check a wind file with the given InflowWind input, or else the one beside it."""
    wind = read_wnd(path)
    if "iecwind" not in wind.header:
        audit_foreign(log, path, name, wind, given, inflow or _inflow_beside(log, path))
        return
    note_encoding(log, path, name)
    code, stated = _code(path, wind), Stated(wind.header, path, wind.header_lines)
    _audit_given(log, name, wind, code, given)
    if is_series(code):
        basics = read_basics(stated)
        if is_code(path.stem):
            log.add(name, "code", f"{path.stem.upper()}, as the file is named", show(code))
        _frame(log, path, name, inflow, basics)
        audit_series(log, name, wind, code, basics)
        return

    order = read_order(wind.header, path, wind.header_lines)
    try:
        condition = read_code(code, order)
    except EditionError as error:
        log.add(name, "code", str(error), show(code))
        audit_layout(log, name, wind)
        return
    except CodeError as error:
        raise BadFileError(path, str(error), wind.header_lines["code"]) from None
    if condition.turbulent:
        raise stated.refuse("code", "that of a uniform wind")
    if is_code(path.stem) and not _names(path.stem, condition, order):
        log.add(name, "code", f"{path.stem.upper()}, as the file is named", show(code))
    audit_header(log, name, wind, code, header_values(order, condition))
    frame = _frame(log, path, name, inflow, order.basics)
    audit_rows(log, name, wind, condition, order, [frame] if frame else [])


def _code(path: Path, wind: WindFile) -> str:
    header, lines = wind.header, wind.header_lines
    if not is_number(header["iecwind"], FORMAT):
        cause = f"header format {show(header['iecwind'])} is not known; expected {FORMAT}"
        raise BadFileError(path, cause, lines["iecwind"])
    if "code" not in header:
        raise BadFileError(path, "the header has no code", lines["iecwind"])
    return header["code"]


def _audit_given(log: Log, name: str, wind: WindFile, code: str, given: Given) -> None:
    """The rows are held against the header, so the header must say what the caller says."""
    values = given.spelt_as_written()
    if code.upper().startswith("EWM") or code_parts(code).get("shear"):
        values.pop("shear", None)  # such a header has the wind's own exponent
    if is_series(code):
        values = {key: value for key, value in values.items() if key in wind.header}
    audit_stated(log, name, wind.header, values)
    if given.case and given.case != code.upper():
        log.add(name, "code", given.case, show(code))


def _frame(log: Log, path: Path, name: str, inflow: InflowInput | None, basics: Basics) -> Frame | None:
    inflow = inflow or _inflow_beside(log, path)
    frame = audit_inflow(log, inflow.path.name, inflow, path, basics) if inflow else None
    if frame is None and not basics.english:
        height, length = show(basics.hub_height), show(basics.diameter)
        log.note(f"no usable InflowWind input; assumed RefHt_Uni = {height} and RefLength = {length}", name)
    return frame


def _names(code: str, condition: Condition, order: Order) -> bool:
    try:
        return read_code(code, order) == condition
    except CodeError:
        return False


def _inflow_beside(log: Log, wind_path: Path) -> InflowInput | None:
    path = wind_path.with_name(f"{wind_path.stem}_InflowWind.dat")
    try:
        return read_inflow(path) if os.path.lexists(path) else None
    except BadFileError as error:
        log.unreadable(path.name, error)
        return None
