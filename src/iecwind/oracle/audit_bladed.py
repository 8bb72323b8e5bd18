"""Audit of the table of values that a Bladed user enters for each case, and of a series' history."""

import csv
import math
import posixpath
from collections.abc import Mapping
from pathlib import Path

from .manifest import Case, Manifest
from .report import BadFileError, Log, show
from .standard import Condition
from .stated import Stated
from .targets import amplitudes, intensity_of, number_of, run_cases
from .text import is_close, read_lines, to_number
from .wnd import read_wnd

TABLE = "bladed.csv"

_COLUMNS = (
    *("id", "wind", "wind_file", "wind_speed", "reference_height", "shear_exponent", "wind_direction"),
    *("flow_inclination", "nominal_ti", "ti_file", "shape", "transient_start", "transient_period", "speed_amplitude"),
    *("direction_amplitude", "vertical_shear_amplitude", "horizontal_shear_amplitude", "output_start", "run_time"),
    "to_set",
)
_HISTORY_COLUMNS = ("time", "speed", "direction")
_SHAPES = {"EOG": "iec2", "EDC": "half", "ECD": "half", "ECG": "half", "EWS": "full"}

Cells = dict[str, str | float]


def audit_bladed(log: Log, manifest: Manifest) -> None:
    try:
        rows = _read_table(manifest.path.parent / TABLE, _COLUMNS)
    except BadFileError as error:
        log.unreadable(TABLE, error)
        return
    inputs = Stated(manifest.inputs, manifest.path)
    slope = inputs.number("slope", (-90.0, 90.0))
    by_id = {row["id"]: row for row in rows}
    run = [str(case.get("id")) for case in manifest.cases if case.get("left_out") is None]
    if [row["id"] for row in rows] != run:
        odd = next((name for name in (*run, *by_id) if (name in by_id) != (name in run)), None)
        found = f"{len(rows)}, which differ in {show(odd)}" if odd else f"{len(rows)}, repeated or in another order"
        log.add(TABLE, "id", f"a row for each of the {len(run)} cases that are run", found)
    for case, condition in run_cases(manifest):
        row = by_id.get(str(case.get("id")))
        if row:
            _audit_row(log, case, row, _cells(manifest, case, condition, slope))
        if condition is None and isinstance(case.get("wind_file"), str):
            _audit_history(log, manifest.path.parent, case, slope, inputs.number("decimals", (0.0, 17.0)))


def _read_table(path: Path, columns: tuple[str, ...]) -> list[dict[str, str]]:
    lines = list(read_lines(path))
    try:
        rows = [next(csv.reader([line])) for _, line in lines]
    except csv.Error as error:
        raise BadFileError(path, f"not CSV: {error}") from None
    if not rows or tuple(rows[0]) != columns:
        raise BadFileError(path, f"the heading must be {','.join(columns)}", 1)
    for (number, _), row in zip(lines, rows, strict=True):
        if len(row) != len(columns):
            raise BadFileError(path, f"{len(row)} values under {len(columns)} names", number)
    return [dict(zip(columns, row, strict=True)) for row in rows[1:]]


def _history_file(case: Case) -> str:
    return posixpath.splitext(str(case.get("wind_file")))[0] + ".csv"


def _cells(manifest: Manifest, case: Case, condition: Condition | None, slope: float) -> Cells:
    """Those that are not empty."""
    cells: Cells = {
        "id": str(case.get("id")),
        "reference_height": manifest.basics.hub_height,
        "shear_exponent": condition.exponent if condition else number_of(case, "shear"),
        "wind_direction": number_of(case, "yaw"),
        "flow_inclination": slope,
        "output_start": number_of(case, "analysis_start"),
        "run_time": number_of(case, "run_time"),
        "to_set": str(case.get("to_set") or ""),
    }
    if condition is None or manifest.order is None:
        return cells | {"wind": "history", "wind_file": _history_file(case)}
    cells["wind_speed"] = condition.hub_speed
    if condition.turbulent:
        files: Cells = {"wind_file": f"{case.code}.wnd", "ti_file": f"{case.code}.sum"}
        return cells | files | {"wind": "turbulent", "nominal_ti": 100 * intensity_of(case, condition)}
    if not condition.duration:
        return cells | {"wind": "steady"}
    size = amplitudes(condition)
    # The standard's shear reaches S at one blade tip and -S at the other.
    across = 2 * size.shear
    return cells | {
        "wind": "transient",
        "shape": _SHAPES[condition.model],
        "transient_start": manifest.order.start,
        "transient_period": condition.duration,
        "speed_amplitude": size.speed,
        "direction_amplitude": size.turn,
        "vertical_shear_amplitude": across if condition.vertical else 0.0,
        "horizontal_shear_amplitude": 0.0 if condition.vertical else across,
    }


def _audit_row(log: Log, case: Case, row: Mapping[str, str], cells: Cells) -> None:
    for column, found in row.items():
        expected = cells.get(column, "")
        if not (found == expected if isinstance(expected, str) else is_close(found, expected)):
            wanted = show(None if expected == "" else expected)
            log.add(TABLE, column, wanted, f"{show(found or None)} (case {case.label})")


def _audit_history(log: Log, folder: Path, case: Case, slope: float, decimals: float) -> None:
    """A history has the wind of the series' uniform file, with the speed along the inclined flow.

    Its direction is unwrapped. The yaw is not in it, but in the table's `wind_direction`.
    """
    name = _history_file(case)
    try:
        rows = _read_table(folder / name, _HISTORY_COLUMNS)
        uniform = read_wnd(folder / str(case.get("wind_file"))).rows
    except BadFileError as error:
        log.unreadable(name, error)
        return
    if len(rows) != len(uniform):
        log.add(name, "rows", str(len(uniform)), str(len(rows)))
        return
    level = max(math.cos(math.radians(slope)), 1e-6)
    unit = math.pow(10, -decimals) + 1e-7
    direction: float | None = None
    for row, wind in zip(rows, uniform, strict=True):
        direction = _unwrapped(wind.direction, direction, to_number(row["direction"]), unit)
        expected = (wind.time, (wind.speed + wind.gust) / level, direction)
        for column, value, tolerance in zip(_HISTORY_COLUMNS, expected, (unit, 1.5 * unit / level, unit), strict=True):
            found = to_number(row[column])
            if found is None or not abs(found - value) <= tolerance:
                log.add(name, column, f"{value:.6g}", show(row[column]), wind.time)


def _unwrapped(direction: float, before: float | None, found: float | None, unit: float) -> float:
    """The series' `direction`, reached the short way round from the right direction of the row `before`.

    Half a turn, to the series' rounding `unit`, is as short either way. Only then does the history's `found` choose.
    """
    if before is None or not math.isfinite(direction - before):
        return direction
    step = math.remainder(direction - before, 360)
    short = before + step
    other = short - math.copysign(360, step)
    is_half_turn = 180 - abs(step) <= unit
    if is_half_turn and found is not None and abs(found - other) < abs(found - short):
        return other
    return short
