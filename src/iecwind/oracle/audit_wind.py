"""Audit of one wind file: header, times, columns and the velocities they give."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping
from itertools import pairwise
from pathlib import Path

from .expected import expected_row, expected_times, expected_velocity
from .order import Order
from .report import Log, show
from .standard import Condition
from .stated import audit_stated
from .text import foreign_encoding, is_number
from .velocity import Frame, rounding_bound, velocity
from .wnd import COLUMNS, FORMAT, Row, WindFile

_SLACK = 1e-7
_VELOCITY_SLACK = 1e-6

Pair = tuple[Row, Row]  # the exact row in SI units, and the file's


def header_values(order: Order, condition: Condition) -> dict[str, str | float | None]:
    """A header states the exponent that its own rows hold, and no mean speed."""
    values = {**order.values, "shear": condition.exponent}
    values.pop("vave", None)
    return values


def audit_header(log: Log, name: str, wind: WindFile, code: str, values: Mapping[str, str | float | None]) -> None:
    if not is_number(wind.header.get("iecwind"), FORMAT):
        log.add(name, "iecwind", f"a header of format {FORMAT}", show(wind.header.get("iecwind")))
        return
    if wind.header.get("code", "").upper() != code.upper():
        log.add(name, "code", show(code), show(wind.header.get("code")))
    audit_stated(log, name, wind.header, values)


def note_encoding(log: Log, path: Path, name: str) -> None:
    """A file of iecwind's that an editor has saved again may have the right rows, and yet be of no use."""
    encoding = foreign_encoding(path)
    if encoding:
        log.note(f"saved as {encoding}, on which InflowWind stops; gen --force writes it again", name)


def audit_rows(
    log: Log,
    name: str,
    wind: WindFile,
    condition: Condition,
    order: Order,
    frames: Iterable[Frame],
    width: int | None = None,
) -> None:
    """Check every row. With no `frames` the right one is assumed; with no `width`, the first row's."""
    audit_layout(log, name, wind, width)
    matched = _match_times(log, name, wind.rows, expected_times(condition, order))
    pairs = [(expected_row(condition, order, time), row) for time, row in matched]
    _audit_columns(log, name, pairs, order)
    right = Frame(order.turbine.hub_height, order.turbine.diameter)
    for frame in dict.fromkeys(frames) or [right]:
        _audit_velocities(log, name, pairs, condition, order, frame, right)


def audit_layout(log: Log, name: str, wind: WindFile, width: int | None = None) -> None:
    """Count the file and check what InflowWind needs of any rows."""
    log.files += 1
    log.rows += len(wind.rows)
    for line in wind.garbled:
        log.add(name, "row", "8 or 9 numbers", line)
    for row, found in zip(wind.rows, wind.widths, strict=True):
        if found != (expected := width or wind.widths[0]):
            log.add(name, "columns", str(expected), str(found), row.time)
    for before, after in pairwise(wind.rows):
        if after.time <= before.time:
            log.add(name, "time", f"later than {show(before.time)}", show(after.time), after.time)


def _match_times(log: Log, name: str, rows: list[Row], times: list[float]) -> list[tuple[float, Row]]:
    """Give each row its due time, so that one lost row does not make all later ones look wrong."""
    if len(rows) == len(times):
        return list(zip(times, rows, strict=True))
    log.add(name, "rows", str(len(times)), str(len(rows)))
    midpoints = [(before + after) / 2 for before, after in pairwise(times)]
    matched = [(times[bisect_left(midpoints, row.time)], row) for row in rows]
    present = {time for time, _ in matched}
    for time in times:
        if time not in present:
            log.add(name, "time", "a row", "no row", round(time, 9))
    return matched


def _half_unit(order: Order) -> float:
    return 0.5 * 10.0**-order.decimals + _SLACK


def _fixed(value: float, decimals: int) -> str:
    return f"{value:z.{decimals}f}" if abs(value) < 1e9 else show(value)


def _audit_columns(log: Log, name: str, pairs: list[Pair], order: Order) -> None:
    tolerance = _half_unit(order)
    for exact, row in pairs:
        for column, expected, found in zip(COLUMNS, exact.scaled(order.speed_unit), row, strict=True):
            if not abs(found - expected) <= tolerance:  # written so that NaN fails
                finer = abs(round(found, order.decimals) - found) > 0  # more digits than ordered
                digits = order.decimals + 3 if finer else order.decimals
                log.add(name, column, _fixed(expected, digits), _fixed(found, digits), round(exact.time, 9))


def _audit_velocities(
    log: Log, name: str, pairs: list[Pair], condition: Condition, order: Order, frame: Frame, right: Frame
) -> None:
    hub, radius = right.height, right.length / 2
    points = [(0.0, hub), (radius, hub), (-radius, hub), (0.0, hub + radius), (0.0, hub - radius)]
    error, to_si, digits = _half_unit(order), 1 / order.speed_unit, order.decimals + 1
    for exact, row in pairs:
        si_row = row.scaled(to_si)
        for y, z in points:
            wanted = expected_velocity(condition, order, y, z, exact.time)
            rebuilt = velocity(si_row, frame, y, z)
            bounds = rounding_bound(exact, right, y, z, error, error * to_si)
            for axis, expected, found, bound in zip("uvw", wanted, rebuilt, bounds, strict=True):
                if not abs(found - expected) <= bound + _VELOCITY_SLACK:
                    column = f"{axis} at y={y:g} z={z:g}"
                    time = round(exact.time, 9)
                    log.add(name, column, _fixed(expected, digits), _fixed(found, digits), time)
