"""The numbers of one file's columns, in SI."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from iecwind.core.types import Array
from iecwind.files.table import Table
from iecwind.measurements.columns import COMPONENTS, DIAGNOSTIC, WEIGHT, Column
from iecwind.measurements.loggers.plain import LoggerFile
from iecwind.measurements.reading import units
from iecwind.measurements.reading.column_names import BEARINGS


@dataclass(frozen=True, eq=False)
class FileValues:
    """``values`` has NaN for what is impossible, and ``rejected`` counts that. ``samples`` has some values, even such.

    ``units`` is the unit that each column was read in. ``texts`` names the columns that hold no numbers.
    """

    values: dict[str, Array] = field(default_factory=dict)
    samples: dict[str, Array] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    rejected: dict[str, int] = field(default_factory=dict)
    texts: set[str] = field(default_factory=set)


def take_values(file: LoggerFile, columns: Sequence[Column]) -> FileValues:
    """Convert the columns that are wanted. They are taken out of the file's table, so that none is held twice."""
    table = file.table
    stated_units = {column.name: column.unit for column in file.columns}
    by_name = {column.name: column for column in columns}
    present = set(table.names)
    wanted = [column for column in columns if column.has_values and column.name in present]
    flags = [table.numbers(column.name) != 0 for column in wanted if column.role == DIAGNOSTIC]
    result = FileValues()
    # A statistic takes the unit of its mean, so the means go first.
    for column in sorted(wanted, key=lambda column: column.of is not None):
        if column.role == DIAGNOSTIC:
            continue
        if column.role == WEIGHT:
            result.values[column.name] = result.samples[column.name] = table.complete(column.name, 0, 1e12)
            continue
        raw = _numbers(table, column)
        del table.frame[column.name]
        if raw is None:
            result.texts.add(column.name)
            continue
        missing = np.count_nonzero(np.isnan(raw))
        owner = by_name[column.of] if column.of and column.role not in ("ti", "quality") else None
        quantity = owner.role if owner else column.role
        units.drop_codes(raw, quantity)
        unit = _unit(column, owner, stated_units.get(column.name), raw, result)
        values = units.to_si(raw, units.kind_of(quantity), unit, is_spread=column.role == "std")
        result.samples[column.name] = units.sample_of(values)
        _keep_possible(values, quantity, column.role)
        if flags and quantity in COMPONENTS:
            values[flags[0]] = np.nan
        result.values[column.name] = values
        result.units[column.name] = unit
        result.rejected[column.name] = int(np.count_nonzero(np.isnan(values)) - missing)
    return result


def _numbers(table: Table, column: Column) -> Array | None:
    """A column's numbers, or the bearings of points of the compass. None for text that only a name gave a role."""
    cells = table.frame[column.name]
    if table.is_numeric(column.name) or cells.isna().all():
        return table.numbers(column.name)
    if column.role == "direction":
        bearings = cells.astype(str).str.strip().str.lower().map(BEARINGS).to_numpy(dtype=float, copy=True)
        if np.count_nonzero(~np.isnan(bearings)) > cells.count() / 2:
            return np.asarray(bearings)
    return None if column.basis in ("name", "unit") else table.numbers(column.name)


def _unit(column: Column, owner: Column | None, in_file: str | None, raw: Array, done: FileValues) -> str:
    kind = units.kind_of(owner.role if owner else column.role)
    stated = in_file if in_file in units.UNITS[kind] and not column.unit_is_users else column.unit
    if owner is None:
        return units.unit_to_use(kind, stated, units.sample_of(raw), insist=column.unit_is_users)
    of_owner = done.units.get(owner.name) or owner.unit or next(iter(units.UNITS[kind]))
    follows_owner = stated is None or kind != "speed" or owner.unit_is_users
    return of_owner if follows_owner and not column.unit_is_users else str(stated)


def _keep_possible(values: Array, quantity: str, role: str) -> None:
    low, high = units.POSSIBLE[quantity]
    if role == "std":
        low = 0.0
    values[(values < low) | (values > high)] = np.nan
    if role == "direction":
        values[values < 0] += 360
        values[values == 360] = 0
