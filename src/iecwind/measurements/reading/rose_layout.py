"""Telling a wind rose, whose rows have weights, from a time series, whose rows count alike."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from iecwind.core.types import Array
from iecwind.files.table import Table, words
from iecwind.files.text import plain
from iecwind.measurements.reading.column_names import BEARINGS, objection, parse_name

# The patterns match a column's name as lower-case words.
_KIND = r"((sector|bin|state|joint|rel|relative|norm|normali[sz]ed|annual|wind) )*"
# A column of such a name holds weights wherever it stands.
_SURE_WEIGHT = rf"{_KIND}(weights?|weighting|probability|probabilities|prob|freq val|freq table|gewicht)( .*)?"
COUNT = rf"{_KIND}((number|no|num|n) (of )?)?(counts?|hours|hrs|records|samples|obs|observations|anzahl)( .*)?|n"
# These may as well be the frequency of the grid, or the number of samples in a record.
_WEIGHT = (
    rf"{_SURE_WEIGHT}|{COUNT}|{_KIND}(frequency|frequencies|freq|share|fraction|occurr?ences?|häufigkeit)( .*)?"
    r"|(f|p|time) percent|f|(percent|percentage|pct|per ?mille)( percent)?( (of )?time( percent)?)?"
)
_OTHER_NAMES = {
    "speed": r"(u|v|bin|windgeschwindigkeit|geschwindigkeit)( (bin|from|to|min|max|lower|upper|centre|center|m s))*",
    "direction": r"(sector|sektor|theta|azimuth|bearing|windrichtung|richtung)( .*)?",
}
_TIME = r"(.* )?(date|datetime|time|timestamp|stamp|ts|dt|seconds|elapsed|zeit|uhrzeit|zeitstempel|datum)( .*)?"
_TIME_PART = r"year|yr|yyyy|month|mo|mm|day|dy|dd|hour|hr|hh|minute|mi|mn"
_DATE_CELL = r"\d([-/.])\w{1,3}\1\d|\d:\d\d"

_NUMBER = r"\d+(?:\.\d*)?(?:e[-+]\d+)?|\.\d+"
_LABEL_WORDS = r"^(wind[ _]?)?(direction|dir|wd|sector)[ _]*|°|deg(rees?)?|m/s|km/h|mph|knots|kts?|kn\b|^'"
# A matrix has at least so many columns that are named by a direction or a speed.
_LEAST_ACROSS = 4
# Where a table is not a grid, its speeds or its directions are bins only if there are no more than these.
_MOST_BINS = 72


@dataclass(frozen=True, eq=False)
class Matrix:
    """A table with one quantity down its ``side`` columns and the other in the names of the columns ``across``."""

    table: Table
    side: list[str]
    across: list[str]
    directions_across: bool


def is_weighted_rose(table: Table, speed: str | None = None, direction: str | None = None) -> bool:
    """Whether a table tells how often each wind blows, as a list or a matrix, and so is not a series of records.

    ``speed`` and ``direction`` are the columns that the user has named, if any. A table with times is never a rose.
    """
    if has_times(table):
        return False
    if as_matrix(table):
        return True
    speeds = wind_columns(table, "speed", speed)
    if not speeds:
        return False
    if table.find(_SURE_WEIGHT):
        return True
    directions = wind_columns(table, "direction", direction)
    cells = table.frame[speeds[:1] + directions[:1]]
    if any(_weighs(_values(table, name), cells) for name in weight_columns(table)):
        return True
    return _is_listed_grid(cells)


def has_times(table: Table) -> bool:
    """Whether the rows have times of their own. A date of export or a month that many rows share is none."""
    weights = table.find(_WEIGHT)
    names = [name for name in table.find(_TIME) if name not in weights]
    parts = table.find(_TIME_PART)
    if names or len(parts) >= 3:
        names += parts
    first = table.names[0]
    middle_cell = table.frame[first].iloc[len(table.frame) // 2]
    is_dated = isinstance(middle_cell, str) and re.search(_DATE_CELL, middle_cell)
    if first not in names and (is_dated or words(first) == "t"):
        names.append(first)
    if not names:
        return False
    sample = table.frame[names].iloc[:2000].astype(object)
    return len(sample.drop_duplicates()) > max(1, len(sample) / 4)


def wind_columns(table: Table, quantity: str, named: str | None = None) -> list[str]:
    """The columns that may hold the "speed" or the "direction": the one that the user has named, or else by name."""
    if named:
        return [name for name in table.names if words(name) == words(named)]
    weights = table.find(_WEIGHT)
    found = []
    for name in table.names:
        meaning = parse_name(name, table.details.get(name, ""))
        if name in weights or (meaning and meaning.statistic in ("std", "gust", "ti", "quality")) or objection(name):
            continue
        if (meaning and meaning.quantity == quantity) or re.fullmatch(_OTHER_NAMES[quantity], words(name)):
            found.append(name)
    return found


def sure_weight_columns(table: Table) -> list[str]:
    """The columns whose names can mean nothing but a weight."""
    return table.find(_SURE_WEIGHT)


def weight_columns(table: Table) -> list[str]:
    """The columns that may hold weights: by their names, or else because they add up to 1 or 100."""
    named = table.find(_WEIGHT)
    if named:
        return named
    wind = wind_columns(table, "speed") + wind_columns(table, "direction")
    others = [name for name in table.names if name not in wind and not re.search(r"\b(ti|turbulence)\b", words(name))]
    return [name for name in others if _adds_up(_values(table, name), 1e-3)]


def label_range(label: object) -> tuple[float, float] | None:
    """The two ends of a bin such as ``4-5``, ``(4, 5]``, ``<1`` or ``25+``; None if the label is no bin.

    A number or a point of the compass is both ends.
    """
    text = re.sub(_LABEL_WORDS, "", plain(str(label)).strip().lower()).strip()
    if text in BEARINGS:
        return BEARINGS[text], BEARINGS[text]
    interval = re.fullmatch(rf"[(\[]({_NUMBER})[,;] ?({_NUMBER})[)\]]", text)
    text = text.replace(",", ".")
    ends = interval or re.fullmatch(rf"({_NUMBER}) *(?:-|to|- ?<) *({_NUMBER})", text)
    if ends:
        return float(ends[1]), float(ends[2])
    single = re.fullmatch(rf"([<>]=?|[≤≥])? *(-?(?:{_NUMBER})) *(\+)?", text)
    if not single:
        return None
    sign = single[1] or single[3]
    value = float(single[2])
    if not sign:
        return value, value
    return (0.0, value) if sign[0] in "<≤" else (value, np.inf)


def as_matrix(table: Table) -> Matrix | None:
    """The table as a matrix of speeds by directions, either way round; None if it is not one."""
    if not table.has_header:
        corner = table.frame.iloc[0, 0]
        if len(table.frame) < 2 or label_range(corner):
            return None
        table = _with_first_row_as_header(table)
    across = [name for name in table.names[1:] if label_range(name)]
    if len(across) < max(_LEAST_ACROSS, len(table.names) / 2):
        return None
    side = table.names[: table.names.index(across[0])]
    down = table.frame[side[0]]
    if len(down) > 1000 or down.dropna().duplicated().any():
        return None
    directions_across = _highest(across) >= _highest(down.tolist())
    return Matrix(table, side, across, directions_across)


def _with_first_row_as_header(table: Table) -> Table:
    """A header of numbers looks like a row of data to the reader of tables."""
    names: list[str] = []
    for default, cell in zip(table.names, table.frame.iloc[0], strict=True):
        name = default if pd.isna(cell) else str(cell).strip()
        names.append(default if name in names else name)
    frame = table.frame.iloc[1:].set_axis(names, axis=1)
    return replace(table, frame=frame, details=dict.fromkeys(names, ""), has_header=True)


def _highest(labels: list[str]) -> float:
    ranges = [label_range(label) for label in labels]
    return max((ends[0] for ends in ranges if ends), default=0.0)


def _values(table: Table, name: str) -> Array:
    """The numbers of a column, without its other cells. This never raises, since the column may be of no use."""
    cells = table.frame[name]
    if cells.dtype.kind not in "fiu":
        text = cells.astype(str).str.replace(",", ".").str.strip("%' ")
        cells = pd.to_numeric(text, errors="coerce")
    return cells.dropna().to_numpy(dtype=float)


def _adds_up(values: Array, tolerance: float) -> bool:
    if not values.size or values.min() < 0 or values.max() > 100:
        return False
    return any(abs(values.sum() / whole - 1) <= tolerance for whole in (1, 100))


def _weighs(values: Array, cells: pd.DataFrame) -> bool:
    """Whether a column such as ``frequency`` or ``count`` weighs the rows. ``cells`` is their speed and direction."""
    if not values.size:
        return False
    if _adds_up(values, 0.03):
        return True
    # The grid's frequency and a logger's number of samples hardly vary, and a counter only rises.
    typical = np.median(values)
    is_steady = typical > 1 and np.mean(np.abs(values - typical) <= 0.05 * typical) > 0.7
    is_counter = len(values) > 20 and (np.diff(values) > 0).all()
    if is_steady or is_counter:
        return False
    distinct = cells.nunique().to_numpy()
    if any(_is_sorted(cells[name]) for name in cells):
        return bool(distinct.min() <= _MOST_BINS or distinct.prod() <= 4 * len(cells))
    if cells.shape[1] < 2:
        return False
    # A rose lists its cells about equally often. A series keeps coming back to the usual winds.
    listings = cells.value_counts()
    return bool(distinct.prod() <= 2 * len(listings) and listings.max() <= 2 * listings.median())


def _is_sorted(cells: "pd.Series[float]") -> bool:
    """Whether a column goes through its values in order, or in one block for each, as the wind itself never does."""
    distinct = cells.nunique()
    blocks = int((cells != cells.shift()).sum())
    in_blocks = blocks == distinct and 2 * distinct <= len(cells)
    in_order = cells.dtype.kind in "fiu" and cells.is_monotonic_increasing
    return distinct > 1 and bool(in_blocks or in_order)


def _is_listed_grid(cells: pd.DataFrame) -> bool:
    """Whether several speeds stand once each with several directions: all of them, or most of them and in order."""
    distinct = cells.nunique().to_numpy()
    if cells.shape[1] < 2 or distinct.min() < 2 or distinct.prod() > 2 * len(cells) or cells.duplicated().any():
        return False
    if distinct.prod() == len(cells):
        return True
    return distinct.min() >= 4 and any(_is_sorted(cells[name]) for name in cells)
