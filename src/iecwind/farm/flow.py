"""What a flow model or a terrain study says of each turbine and sector."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from iecwind.climate.distribution import by_degree
from iecwind.climate.position import Position
from iecwind.climate.sector_column import DIRECTION_COLUMN, sector_column
from iecwind.core.errors import InputError, shown
from iecwind.core.types import Array
from iecwind.files.table import Table, read_table, words
from iecwind.files.text import MEGABYTE
from iecwind.terrain.layout import NAME_COLUMN, Layout

# Each column's spellings and range.
_COLUMNS = {
    "speed_up": (r"speed ?up( .*)?", 0.3, 3.0),
    "turning": (r"turn(ing)?( .*)?", -30.0, 30.0),
    "inflow": (r"(inflow|(flow )?inclination)( .*)?", -89.0, 89.0),
    "shear": (r"(shear|alpha)( .*)?", -1.0, 1.5),
    "cct": (r"c ?c ?t", 1.0, 2.0),
}


def with_flow(path: Path, layout: Layout, positions: list[Position]) -> list[Position]:
    """The positions with the table's values. It needs a row for every turbine and sector."""
    table = read_table(path, limit=50 * MEGABYTE, labels=NAME_COLUMN)
    name_column = table.need(NAME_COLUMN, "the turbine", "name")
    direction_column = table.need(DIRECTION_COLUMN, "the sector's centre", "direction")
    columns = _value_columns(table, name_column, direction_column)
    names = table.texts(name_column)
    sector, sectors, offset = sector_column(table, direction_column)

    cell = _turbine_indices(table, layout, names) * sectors + sector
    counts = np.bincount(cell, minlength=len(positions) * sectors)
    if (counts != 1).any():
        wrong = int(np.argmax(counts != 1))
        turbine, wrong_sector = divmod(wrong, sectors)
        centre = offset + wrong_sector * 360 / sectors
        raise table.error(
            f"{shown(layout.names[turbine])} has {counts[wrong]} rows at {centre:g} degrees; it needs one"
        )

    # Each quantity as [turbine, sector].
    quantities = {}
    for key, column in columns.items():
        _, low, high = _COLUMNS[key]
        quantities[key] = table.complete(column, low, high)[cell.argsort()].reshape(-1, sectors)
    changed = []
    for index, position in enumerate(positions):
        values = {key: by_degree(rows[index], offset) for key, rows in quantities.items()}
        changed.append(_with_values(position, values))
    return changed


def _value_columns(table: Table, name_column: str, direction_column: str) -> dict[str, str]:
    """The column of each quantity that the table has. Any other column of numbers is an error."""
    columns = {}
    for key, (pattern, _, _) in _COLUMNS.items():
        column = table.find_one(pattern, key)
        if column:
            columns[key] = column
    known = (name_column, direction_column, *columns.values())
    unknown = [name for name in table.names if name not in known and table.is_numeric(name)]
    if unknown or not columns:
        found = f"unknown column {unknown[0]!r}; " if unknown else ""
        raise table.error(f"{found}besides name and direction it has one or more of {', '.join(_COLUMNS)}")
    if "speed_up" in columns and re.search(r"\bpercent\b", words(table.label(columns["speed_up"]))):
        raise table.error("speed_up must be a ratio, as in 1.08, not percent")
    return columns


def _turbine_indices(table: Table, layout: Layout, names: list[str]) -> NDArray[np.intp]:
    try:
        indices = {name: layout.index(name) for name in dict.fromkeys(names)}
    except InputError as error:
        raise table.error(str(error)) from None
    return np.array([indices[name] for name in names])


def _with_values(position: Position, values: dict[str, Array]) -> Position:
    """The position with these values by degree. Cct is the highest of any direction; V50 takes the highest speed-up."""
    changes: dict[str, Any] = dict(values)
    if "cct" in values:
        changes["cct"] = float(values["cct"].max())
    if "speed_up" in values and position.climate:
        changes["climate"] = position.climate.stretched(values["speed_up"])
    if "speed_up" in values and position.v50:
        changes["v50"] = position.v50 * float(values["speed_up"].max())
    return replace(position, **changes)
