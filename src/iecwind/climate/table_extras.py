"""What a wind rose and a table of Weibulls may both state besides the climate: a unit, a height and the TI."""

import re
from dataclasses import dataclass

import numpy as np

from iecwind.climate.ambient import Ambient
from iecwind.climate.distribution import Climate
from iecwind.core.types import Array
from iecwind.files.table import Table, words
from iecwind.files.units import FOOT, speed_factor
from iecwind.measurements.reading.header import one_height

_TI = r"((mean|ambient|amb) )?(ti|turbulence intensity|turbulence intensities|turbulence)"
_HEIGHT = r"((hub|measurement) )?height( m)?|z m"


@dataclass(frozen=True, eq=False)
class TableWind:
    """The wind of a table, at the ``height`` that it states, if any."""

    climate: Climate
    ambient: Ambient | None
    height: float | None
    notices: list[str]


def speed_unit(table: Table, name: str) -> tuple[float, list[str]]:
    """The factor to m/s, from a column's name and unit, its cells, or else the lines above the table; and notices."""
    last_cell = str(table.frame[name].iloc[-1])
    for text in (table.label(name), last_cell, " ".join(table.preamble)):
        factor = speed_factor(words(text))
        if factor != 1:
            return factor, [f"The speeds of {table.path.name} were multiplied by {factor:.4g} to give m/s."]
        if re.search(r"\bm s\b", words(text)):
            break
    return 1.0, []


def stated_height(table: Table, speed_column: str) -> tuple[float | None, list[str]]:
    """The height in a column of its own, the name of the speed or the title; and the columns used for it."""
    name = table.find_one(_HEIGHT, "the height")
    if name:
        heights = table.complete(name, 0.1, 1000)
        table.require(heights == heights[0], lambda row: f"{name} changes; keep the rows of one height")
        return float(heights[0]), [name]
    in_name = re.search(r"\b(\d+(?:\.\d+)?) (m|ft)\b(?! s\b)|\b([1-9]\d\d?\d)\b(?! min)", words(speed_column))
    if not in_name:
        return one_height(table.preamble, may_be_feet=True), []
    height = float(in_name[1] or in_name[3])
    return (FOOT * height if in_name[2] == "ft" else height), []


def stated_ti(table: Table, speeds: Array) -> tuple[Array, Array, list[str]] | None:
    """Each row's TI and its standard deviation as fractions, and their columns. An empty TI, or one of 0, is NaN."""
    mean_column = table.find_one(f"{_TI}( (mean|avg|val|values?))?( percent)?", "the turbulence intensity")
    if mean_column is None:
        return None
    mean = _fraction(table, mean_column, speeds)
    mean[mean == 0] = np.nan
    if np.isnan(mean[speeds > 0]).all():
        return None
    std_column = table.find_one(f"{_TI} (std|sd)( percent)?", "the standard deviation of the TI")
    if std_column is None:
        return mean, np.zeros_like(mean), [mean_column]
    return mean, np.nan_to_num(_fraction(table, std_column, speeds)), [mean_column, std_column]


def _fraction(table: Table, name: str, speeds: Array) -> Array:
    values = table.numbers(name)
    fractions = values / 100 if in_percent(table, name) else values
    # In light air a TI may well be above 1.
    impossible = (fractions < 0) | ((fractions > 1) & (speeds >= 3))
    table.require(~impossible, lambda row: f"{name} is {values[row]:g}; a TI is a fraction, unless its name has (%)")
    return fractions


def in_percent(table: Table, name: str) -> bool:
    """Whether a column's name, unit or cells say that it is in percent."""
    if re.search(r"\b(percent|percentage|pct)\b", words(table.label(name))):
        return True
    cells = table.frame[name]
    return cells.dtype.kind not in "fiu" and bool(cells.astype(str).str.contains("%").any())


def ti_notice(table: Table, columns: list[str]) -> str:
    """Says where the ambient turbulence comes from."""
    names = " and ".join(map(repr, columns))
    return f"The ambient TI is taken from {names} in {table.path.name}; --ti or --ti-table gives another."


def unused_notices(table: Table, used: list[str]) -> list[str]:
    """A notice that names the other columns, if there are any."""
    unused = [name for name in table.names if name not in used]
    if not unused:
        return []
    return [f"{table.path.name}: these columns are not used: {', '.join(map(repr, unused))}."]
