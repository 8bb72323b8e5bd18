"""What a flow model or a terrain study says of each turbine and sector."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from iecwind.climate.distribution import by_degree
from iecwind.climate.position import Position
from iecwind.climate.sector_column import DIRECTION_COLUMN, sector_column
from iecwind.core.errors import InputError, shown
from iecwind.files.table import read_table, words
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
    label = table.need(NAME_COLUMN, "the turbine", "name")
    direction = table.need(DIRECTION_COLUMN, "the sector's centre", "direction")
    columns = {key: name for key, (pattern, *_) in _COLUMNS.items() if (name := table.find_one(pattern, key))}
    strangers = [name for name in table.names if name not in (label, direction, *columns.values())]
    strangers = list(filter(table.is_numeric, strangers))
    if strangers or not columns:
        found = f"unknown column {strangers[0]!r}; " if strangers else ""
        raise table.error(f"{found}besides name and direction it has one or more of {', '.join(_COLUMNS)}")
    if "speed_up" in columns and re.search(r"\bpercent\b", words(table.label(columns["speed_up"]))):
        raise table.error("speed_up must be a ratio, as in 1.08, not percent")
    names, (sector, sectors, offset) = table.texts(label), sector_column(table, direction)
    try:
        places = {name: layout.index(name) for name in dict.fromkeys(names)}
    except InputError as error:
        raise table.error(str(error)) from None
    cell = np.array([places[name] for name in names]) * sectors + sector
    counts = np.bincount(cell, minlength=len(positions) * sectors)
    if (counts != 1).any():
        turbine, place = divmod(wrong := int(np.argmax(counts != 1)), sectors)
        centre = offset + place * 360 / sectors
        raise table.error(
            f"{shown(layout.names[turbine])} has {counts[wrong]} rows at {centre:g} degrees; it needs one"
        )
    values = {key: table.complete(name, *_COLUMNS[key][1:])[cell.argsort()] for key, name in columns.items()}
    changed = []
    for index, position in enumerate(positions):
        own: dict[str, Any] = {key: by_degree(rows.reshape(-1, sectors)[index], offset) for key, rows in values.items()}
        if "cct" in own:
            own["cct"] = float(own["cct"].max())
        if "speed_up" in own and position.climate:
            own["climate"] = position.climate.stretched(own["speed_up"])
        if "speed_up" in own and position.v50:
            own["v50"] = position.v50 * float(own["speed_up"].max())
        changed.append(replace(position, **own))
    return changed
