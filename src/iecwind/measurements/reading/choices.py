"""What the user says of the columns: a data model, then a column map, then flags. Each beats those before it."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from iecwind.core.errors import InputError, require_range
from iecwind.formats.iea43 import read_data_model
from iecwind.measurements.columns import (
    COMPONENTS,
    DIAGNOSTIC,
    STATISTICS,
    TIME,
    UNUSED,
    WEIGHT,
    Column,
    column_named,
    without_orphans,
)
from iecwind.measurements.options import MastOptions
from iecwind.measurements.reading.column_names import parse_name
from iecwind.measurements.reading.units import UNITS, kind_of, measured_quantity, stated_unit, unit_named

if TYPE_CHECKING:
    from iecwind.measurements.reading.column_map import Entry

_Columns = dict[str, Column]


def with_choices(
    found: list[Column], labels: Mapping[str, str], entries: "Mapping[str, Entry]", options: MastOptions
) -> list[Column]:
    """The columns as the user wants them, with those that flags name first. ``labels`` has the names with units."""
    columns = {column.name: column for column in found}
    if options.data_model:
        columns = _by_data_model(columns, labels, Path(options.data_model))
    try:
        _apply_map(columns, labels, entries)
    except InputError as error:
        raise InputError(f"{options.columns}: {error}") from None
    named = _apply_column_flags(columns, labels, options)
    _apply_unit_flags(columns, options)
    first = [columns.pop(name) for name in named]
    return without_orphans([*first, *columns.values()])


def _by_data_model(columns: _Columns, labels: Mapping[str, str], path: Path) -> _Columns:
    points, remote = read_data_model(path)
    spellings = {name.lower(): name for name in columns}
    why = "by the data model"
    result = {}
    for name, column in columns.items():
        result[name] = (
            column if column.role in (TIME, DIAGNOSTIC, WEIGHT) else column.dropped("the data model lacks it")
        )
    for point in points:
        present = {role: spellings[name.lower()] for name, role in point.columns.items() if name.lower() in spellings}
        mean = present.pop("mean", None)
        if mean is None:
            continue
        column = _in_role(columns[mean], point.quantity, None, labels[mean], why)
        is_remote = remote and point.quantity in ("speed", "direction")
        result[mean] = replace(column, height=point.height, boom=point.boom, remote=is_remote)
        for statistic, name in present.items():
            result[name] = _in_role(columns[name], statistic, result[mean], labels[name], why)
    return result


def _in_role(column: Column, role: str, owner: Column | None, label: str, why: str) -> Column:
    """The column in the role that the user gives it. If that is a new one, its unit and height come from its name."""
    of = owner.name if owner else None
    if (column.role, column.of) == (role, of):
        return replace(column, basis="user", why=why)
    if role in (UNUSED, TIME, DIAGNOSTIC):
        return Column(column.name, role, why, "user")
    kind = kind_of(measured_quantity(role, owner))
    unit = column.unit if column.unit in UNITS[kind] else stated_unit(kind, label)
    meaning = parse_name(column.name)
    height = column.height or (meaning.height if meaning else None)
    return Column(column.name, role, why, "user", of=of, unit=unit, height=None if owner else height)


def _apply_map(columns: _Columns, labels: Mapping[str, str], stated: "Mapping[str, Entry]") -> None:
    entries = {column_named(text, list(columns)): entry for text, entry in stated.items()}
    if any(entry.role == TIME for entry in entries.values()):
        for name, column in columns.items():
            if column.role == TIME and name not in entries:
                columns[name] = column.dropped("the map names other columns for the time")

    def rank(name: str) -> int:
        """A column comes after the one that it belongs to."""
        role = entries[name].role or columns[name].role
        return (role in STATISTICS) + (role == "quality")

    for name in sorted(entries, key=rank):
        try:
            columns[name] = _mapped(columns[name], entries[name], columns, labels[name])
        except InputError as error:
            raise InputError(f"{name!r}: {error}") from None
    for name in entries:
        _displace_rivals(columns, columns[name], keep=set(entries))


def _mapped(column: Column, entry: "Entry", columns: _Columns, label: str) -> Column:
    role = entry.role or column.role
    if role == UNUSED and entry.role is None:
        raise InputError("iecwind has no use for this column; give it a role")
    if role == UNUSED == column.role:
        return column
    owner = _owner(column, role, entry.of, columns)
    if owner and not owner.has_values:
        return column.dropped(f"it belongs to {owner.name!r}, which is not used")
    column = _in_role(column, role, owner, label, "by the map")
    if not column.has_values or role == DIAGNOSTIC:
        return column
    if entry.unit is not None:
        kind = kind_of(measured_quantity(role, owner))
        column = replace(column, unit=unit_named(kind, entry.unit), unit_is_users=True, doubt=None)
    if owner and (entry.height, entry.boom, entry.instrument) != (None, None, None):
        raise InputError(f"the height, the boom and the instrument go with {owner.name!r}")
    if entry.height is not None:
        column = replace(column, height=entry.height)
    if entry.boom is not None:
        column = replace(column, boom=None if isinstance(entry.boom, str) else entry.boom % 360)
    if entry.instrument is not None:
        column = replace(column, remote=entry.instrument == "remote")
    return column


def _owner(column: Column, role: str, of: str | None, columns: _Columns) -> Column | None:
    """The column that a statistic belongs to: the one that is named, or was found, or else the only speed."""
    if role not in STATISTICS:
        if of is not None:
            raise InputError(f"a {role} belongs to no other column; remove 'of'")
        return None
    name = column.of if of is None else column_named(of, list(columns))
    if name is None and role == "gust":
        return None
    speeds = [other.name for other in columns.values() if other.role == "speed" and other.name != column.name]
    if name is None and len(speeds) != 1:
        raise InputError(f'say which column this is the {role} of, as in of = "Spd 80"')
    owner = columns[name or speeds[0]]
    allowed = {"ti": ("speed",), "gust": ("speed",), "quality": ("speed", "direction", "ti")}.get(role)
    fits = owner.role in allowed if allowed else owner.is_mean
    if owner.name == column.name or (owner.role != UNUSED and not fits):
        raise InputError(f"{owner.name!r} is a {owner.role}, which has no {role}")
    return owner


def _displace_rivals(columns: _Columns, chosen: Column, keep: set[str]) -> None:
    """Leave unused any other column that is the same statistic of the same sensor. A σ and a TI are such rivals."""
    if chosen.of is None:
        return
    roles = ("std", "ti") if chosen.role in ("std", "ti") else (chosen.role,)
    for name, column in columns.items():
        if name == chosen.name or column.of != chosen.of or column.role not in roles:
            continue
        if name in keep:
            raise InputError(f"{chosen.name!r} and {name!r} both give the {roles[0]} of {chosen.of!r}; keep one")
        columns[name] = column.dropped(f"{chosen.name!r} is used instead")


def _apply_column_flags(columns: _Columns, labels: Mapping[str, str], options: MastOptions) -> list[str]:
    """Apply --speed, --std, --ti-column, --direction and --height. Return the sensors that they name."""
    names = list(columns)
    if options.std and options.ti_column:
        raise InputError("give --std or --ti-column, not both")
    spread_text = options.std or options.ti_column
    spread_flag = "--std" if options.std else "--ti-column"
    spread = column_named(spread_text, names) if spread_text else None
    speed = column_named(options.speed, names) if options.speed else None
    direction = column_named(options.direction, names) if options.direction else None
    if spread and not speed:
        speed = _speed_of(columns, spread)
    if speed and speed in (spread, direction):
        raise InputError(f"--speed and {spread_flag if speed == spread else '--direction'} name the same column")
    if speed:
        why = "by --speed" if options.speed else columns[speed].why
        columns[speed] = _in_role(columns[speed], "speed", None, labels[speed], why)
    if speed and spread:
        role = "std" if options.std else "ti"
        columns[spread] = _in_role(columns[spread], role, columns[speed], labels[spread], f"by {spread_flag}")
        _displace_rivals(columns, columns[spread], keep=set())
    if direction:
        columns[direction] = _in_role(columns[direction], "direction", None, labels[direction], "by --direction")
    return [name for name in (speed, direction) if name]


def _speed_of(columns: _Columns, spread: str) -> str:
    """The column of speeds that a column of σ or TI belongs to."""
    speeds = [name for name, column in columns.items() if column.role == "speed" and name != spread]
    owner = columns[spread].of
    if owner in speeds:
        return str(owner)
    if len(speeds) != 1:
        raise InputError(f"which speed does {spread!r} belong to? Name it with --speed")
    return speeds[0]


def _apply_unit_flags(columns: _Columns, options: MastOptions) -> None:
    flags = {"speed": options.speed_unit, "temperature": options.temperature_unit, "pressure": options.pressure_unit}
    for kind, text in flags.items():
        if text is None:
            continue
        unit = unit_named(kind, text)
        means = [column for column in columns.values() if column.is_mean and kind_of(column.role) == kind]
        if not means and kind != "speed":
            raise InputError(f"--{kind}-unit is given, but no column is a {kind}; --table columns shows them")
        for column in means:
            was = f", not {column.unit} as stated" if column.unit not in (None, unit) else ""
            column = column.noting(f"{unit} by --{kind}-unit{was}")
            columns[column.name] = replace(column, unit=unit, unit_is_users=True, doubt=None)


def with_height(columns: list[Column], options: MastOptions) -> list[Column]:
    """The columns, with --height given to the one anemometer or the one that flags name, and to a sonic."""
    if options.height is None:
        return columns
    require_range("height", options.height, 0.1, 1000, "m")
    speeds = [column.name for column in columns if column.role == "speed"]
    if len(speeds) > 1 and not options.names_anemometer:
        raise InputError("--height is the height of one anemometer; name that with --speed")
    result = []
    for column in columns:
        if column.name in speeds[:1] or column.role in COMPONENTS:
            column = replace(column, height=options.height).noting("its height by --height")
        result.append(column)
    return result
