"""Rules that stop a turbine in some directions and speeds."""

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from iecwind.core.errors import InputError
from iecwind.core.types import Array
from iecwind.files.table import read_table, words
from iecwind.files.text import MEGABYTE
from iecwind.files.units import speed_factor
from iecwind.terrain.layout import NAME_COLUMN, Layout

MAX_RULES = 50
_FROM, _TO = "from|start|min|low", "to|end|stop|max|high"


@dataclass(frozen=True, eq=False)
class Rules:
    """[rule, turbine, 4]: where a sector starts, its width clockwise, and the lowest and highest speed."""

    table: Array

    def stops(self, turbine: NDArray[np.intp] | int, direction: Array, speed: Array) -> NDArray[np.bool_]:
        """Whether a turbine stands still in the wind that it sees itself. ``speed`` has one axis more."""
        stopped = np.zeros(speed.shape, dtype=bool)
        for rule in self.table:
            start, width, low, high = np.moveaxis(rule[turbine], -1, 0)[..., None]
            stopped |= ((direction[..., None] - start) % 360 < width) & (speed >= low - 1e-9) & (speed <= high + 1e-9)
        return stopped


def read_rules(path: Path, layout: Layout) -> Rules:
    """A row for each rule. The sector runs clockwise; a speed that is left out is no limit."""
    table = read_table(path, limit=MEGABYTE, labels=NAME_COLUMN)
    names = table.texts(table.need(NAME_COLUMN, "the turbine", "name"))
    patterns = {
        f"{quantity}_{end}": rf"({spelt}) ({side})( .*)?|({side}) ({spelt})( .*)?"
        for quantity, spelt in (("direction", "(wind )?(direction|dir|sector)|wd"), ("speed", "(wind )?speed|ws"))
        for end, side in (("from", _FROM), ("to", _TO))
    }
    start, end = (table.complete(table.need(patterns[key], key, key), -180, 360) for key in list(patterns)[:2])
    table.require(start != end, lambda row: "the sector has no width; write 0 and 360 for all directions")
    limits = []
    for key, default in (("speed_from", 0.0), ("speed_to", np.inf)):
        name = table.find_one(patterns[key], key)
        values = table.numbers(name) * speed_factor(words(table.label(name))) if name else np.full(len(names), np.nan)
        limits.append(np.where(np.isnan(values), default, values))
    table.require((limits[0] >= 0) & (limits[0] < limits[1]), lambda row: "speed_from must be from 0 to below speed_to")
    known = table.find("|".join(f"({pattern})" for pattern in (NAME_COLUMN, *patterns.values())))
    if strangers := [name for name in table.names if name not in known and table.is_numeric(name)]:
        raise table.error(f"unknown column {strangers[0]!r}; a rule has name, {', '.join(patterns)}")
    width = (end - start) % 360
    own = defaultdict(list)
    for row, rule in enumerate(np.column_stack([start, np.where(width > 0, width, 360), *limits])):
        try:
            own[layout.index(names[row])].append(rule)
        except InputError as error:
            raise table.error(str(error), row) from None
    if (most := max(map(len, own.values()))) > MAX_RULES:
        raise table.error(f"a turbine has {most} rules; the limit is {MAX_RULES}")
    padded = np.zeros((most, len(layout.names), 4))
    for turbine, rules in own.items():
        padded[: len(rules), turbine] = rules
    return Rules(padded)
