"""Rules that stop a turbine in some directions and speeds."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.files.table import Table, read_table, words
from iecwind.files.text import MEGABYTE
from iecwind.files.units import speed_factor
from iecwind.terrain.layout import NAME_COLUMN, Layout

MAX_RULES = 50
_DIRECTION = "(wind )?(direction|dir|sector)|wd"
_SPEED = "(wind )?speed|ws"
_FROM = "from|start|min|low"
_TO = "to|end|stop|max|high"


def _in_either_order(quantity: str, end: str) -> str:
    return rf"({quantity}) ({end})( .*)?|({end}) ({quantity})( .*)?"


_COLUMNS = {
    "direction_from": _in_either_order(_DIRECTION, _FROM),
    "direction_to": _in_either_order(_DIRECTION, _TO),
    "speed_from": _in_either_order(_SPEED, _FROM),
    "speed_to": _in_either_order(_SPEED, _TO),
}


@dataclass(frozen=True, eq=False)
class Rules:
    """``table`` is [rule, turbine, 4]: the sector's start and clockwise width, and the lowest and highest speed."""

    table: Array

    def stops(self, turbine: NDArray[np.intp] | int, direction: Array, speed: Array) -> NDArray[np.bool_]:
        """Whether a turbine is stopped in its local wind. ``speed`` has one more axis than ``direction``."""
        stopped = np.zeros(speed.shape, dtype=bool)
        for rule in self.table:
            start, width, low, high = np.moveaxis(rule[turbine], -1, 0)[..., None]
            in_sector = (direction[..., None] - start) % 360 < width
            stopped |= in_sector & (speed >= low - 1e-9) & (speed <= high + 1e-9)
        return stopped


def read_rules(path: Path, layout: Layout) -> Rules:
    """A row for each rule. The sector runs clockwise; a speed that is left out is no limit."""
    table = read_table(path, limit=MEGABYTE, labels=NAME_COLUMN)
    names = table.texts(table.need(NAME_COLUMN, "the turbine", "name"))
    start = _directions(table, "direction_from")
    end = _directions(table, "direction_to")
    table.require(start != end, lambda row: "the sector has no width; write 0 and 360 for all directions")
    low = _speeds(table, "speed_from", default=0.0)
    high = _speeds(table, "speed_to", default=np.inf)
    table.require((low >= 0) & (low < high), lambda row: "speed_from must be from 0 to below speed_to")
    _refuse_unknown_columns(table)

    width = (end - start) % 360
    width = np.where(width > 0, width, 360)
    by_turbine = defaultdict(list)
    for row, rule in enumerate(np.column_stack([start, width, low, high])):
        try:
            by_turbine[layout.index(names[row])].append(rule)
        except InputError as error:
            raise table.error(str(error), row) from None
    most = max(len(rules) for rules in by_turbine.values())
    if most > MAX_RULES:
        raise table.error(f"a turbine has {most} rules; the limit is {MAX_RULES}")
    # A turbine with fewer rules is padded with sectors of no width, which never apply.
    padded = np.zeros((most, len(layout.names), 4))
    for turbine, rules in by_turbine.items():
        padded[: len(rules), turbine] = rules
    return Rules(padded)


def _directions(table: Table, key: str) -> Array:
    column = table.need(_COLUMNS[key], key, key)
    return table.complete(column, -180, 360)


def _speeds(table: Table, key: str, default: float) -> Array:
    """A column in m/s. The default stands in for an empty cell, or for the whole column."""
    column = table.find_one(_COLUMNS[key], key)
    if not column:
        return np.full(len(table.frame), default)
    speeds = table.numbers(column) * speed_factor(words(table.label(column)))
    return np.where(np.isnan(speeds), default, speeds)


def _refuse_unknown_columns(table: Table) -> None:
    known = table.find("|".join(f"({pattern})" for pattern in (NAME_COLUMN, *_COLUMNS.values())))
    unknown = [name for name in table.names if name not in known and table.is_numeric(name)]
    if unknown:
        raise table.error(f"unknown column {unknown[0]!r}; a rule has name, {', '.join(_COLUMNS)}")
