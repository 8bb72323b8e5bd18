"""A wind rose: a list or a matrix of speeds and directions with the weight of each."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from iecwind.climate.ambient import Ambient
from iecwind.climate.distribution import Climate
from iecwind.climate.rose_bins import Sectors, bins_around, bins_between, sectors_around, sectors_between
from iecwind.climate.rose_weights import read_weights
from iecwind.climate.sector_column import equal_sectors
from iecwind.climate.table_extras import (
    TableWind,
    in_percent,
    speed_unit,
    stated_height,
    stated_ti,
    ti_notice,
    unused_notices,
)
from iecwind.core.errors import InputError, shown
from iecwind.core.types import Array
from iecwind.files.table import Table, words
from iecwind.measurements.reading.rose_layout import (
    COUNT,
    Matrix,
    as_matrix,
    label_range,
    sure_weight_columns,
    weight_columns,
    wind_columns,
)

_LOWER_END = r"from|min|minimum|low|lower|lo|start|left"
_UPPER_END = r"to|max|maximum|high|upper|hi|end|right"
# The other words in the name of a bin's end. In "10 min mean" or "speed and direction from", there is no end.
_OF_A_BIN = r"wind|speed|windspeed|ws|u|v|vel|velocity|spd|bin|class|edge|bound|limit|m|s|km|h|kmh|knots|kts?|mph|ft"
_OF_A_SECTOR = r"wind|direction|dir|wd|sector|bin|edge|bound|limit|deg|degrees"
_SUMMARY = r"(total|totals|sum|summe|all|mean|average)( .*)?"
_FASTEST = 100.0
# Twelve sectors of 30° are named N, NNE, ENE, E and so on. These are the bearings of those points of the compass.
_TWELVE_POINTS = [22.5 * point for point in range(16) if point % 4 != 2]
# With more distinct speeds than this, the TI is gathered at whole speeds.
_MOST_TI_SPEEDS = 120


@dataclass(frozen=True, eq=False)
class _Axis:
    """The speed or the direction of each row, from ``columns``. The two ends are equal unless a range is stated.

    ``is_nested`` means that the ranges were written one within another, as <1 and <2 are.
    """

    columns: list[str]
    low: Array
    high: Array
    is_nested: bool = False

    @property
    def has_ranges(self) -> bool:
        return bool((self.low != self.high).any())


def read_rose(
    table: Table, speed: str | None = None, direction: str | None = None, *, with_ti: bool = True
) -> TableWind:
    """The wind of a table for which ``is_weighted_rose`` holds. ``speed`` and ``direction`` name columns."""
    table.require_whole()
    matrix = as_matrix(table)
    notices: list[str] = []
    if matrix:
        if speed or direction:
            raise table.error("is a matrix of speeds by directions, so leave out --speed and --direction")
        table, notices = _as_list(matrix)
    speed_axis, unit_notices = _speeds(table, speed)
    direction_axis = _directions(table, direction)
    speeds = (speed_axis.low + speed_axis.high) / 2
    _refuse_sector_means(table, speed_axis, direction_axis)
    height, used = stated_height(table, speed_axis.columns[0])
    weight_column = _weight_column(table)
    if speed_axis.is_nested:
        _refuse_running_sums(table, speeds, weight_column)
    weights, weight_description, weight_notices = read_weights(table, weight_column, speeds, direction_axis.low)
    used += [*speed_axis.columns, *direction_axis.columns, weight_column]

    bins = bins_between(speed_axis.low, speed_axis.high) if speed_axis.has_ranges else bins_around(speeds)
    if direction_axis.has_ranges:
        sectors = sectors_between(direction_axis.low, direction_axis.high)
    else:
        sectors = sectors_around(direction_axis.low)
    by_class = np.zeros((len(sectors.spread), len(bins.spread)))
    np.add.at(by_class, (sectors.of_row, bins.of_row), weights)
    try:
        climate = Climate.counted(bins.edges, sectors.spread.T @ by_class @ bins.spread, sectors.offset)
    except InputError as error:
        raise table.error(str(error)) from None
    reading = (
        f"{table.path.name} is read as a wind rose: {weight_description}, {bins.description}, and "
        f"{sectors.description}. Each weight is spread over its bin."
    )
    notices = [reading, *notices, *unit_notices, *weight_notices]
    repeated = int(pd.DataFrame({"speed": speeds, "direction": direction_axis.low}).duplicated().sum())
    if repeated:
        notices.append(f"{repeated:,} rows repeat a speed and a direction; their weights were added up.")

    ambient = None
    ti = stated_ti(table, speeds) if with_ti else None
    if ti:
        mean, std, columns = ti
        ambient = _ambient(speeds, sectors, weights, mean, std)
        notices.append(ti_notice(table, columns))
        used += columns
    return TableWind(climate, ambient, height, notices + unused_notices(table, used))


def _as_list(matrix: Matrix) -> tuple[Table, list[str]]:
    """A row for each cell, which keeps the number of its line; and notices. An empty cell has no weight."""
    table = matrix.table
    down, across = ("speed", "direction") if matrix.directions_across else ("direction", "speed")
    is_total = table.frame[matrix.side[0]].map(lambda cell: bool(re.fullmatch(_SUMMARY, words(str(cell)))))
    notices = [
        f"{table.path.name}: line {line} holds totals or means and is not used." for line in table.frame.index[is_total]
    ]
    table = replace(table, frame=table.frame[~is_total])
    if table.frame.empty:
        raise table.error("has only totals; it needs a row for each speed or direction")
    side = _ends(matrix.side) or matrix.side[:1]
    for name in table.names:
        if name not in side + matrix.across + table.find(_SUMMARY) and table.is_numeric(name):
            raise table.error(f"the column {shown(name)} is not named by a {across}; give it one, or remove it")
    notices += unused_notices(table, side + matrix.across)

    columns = []
    for name in matrix.across:
        values = table.numbers(name)
        columns.append(np.where(np.isnan(values), 0, values))
    rows = table.frame.loc[table.frame.index.repeat(len(matrix.across))]
    frame = pd.DataFrame(index=rows.index)
    corner = table.label(side[0])
    if len(side) == 2:
        frame[f"{down} from"] = rows[side[0]]
        frame[f"{down} to"] = rows[side[1]]
    elif _is_end(side[0], _LOWER_END):
        frame[f"{down} from"] = rows[side[0]]
    elif _is_end(side[0], _UPPER_END):
        frame[f"{down} to"] = rows[side[0]]
    else:
        frame[down] = rows[side[0]]
    frame[across] = matrix.across * len(table.frame)
    weight = "count" if re.search(r"\b(counts?|hours)\b", words(corner)) else "frequency"
    frame[weight] = np.column_stack(columns).ravel()
    height, _ = stated_height(replace(table, frame=table.frame[side]), side[0])
    if height:
        frame["height"] = height
    details = dict.fromkeys(frame.columns, "")
    details[weight] = "%" if any(in_percent(table, name) for name in (*matrix.across, side[0])) else ""
    # The corner may state the unit of the speeds, as the lines above a table do.
    return replace(table, frame=frame, details=details, preamble=[corner, *table.preamble]), notices


def _is_end(name: str, end: str) -> bool:
    """Whether a column's name says that it holds that ``end`` of each bin or sector."""
    text = re.sub(r"\b\d+ min\b|[\d.]+( m\b)?", " ", words(name))
    for usual in (_OF_A_BIN, _OF_A_SECTOR):
        others = [word for word in text.split() if not re.fullmatch(usual, word)]
        if len(others) == 1 and re.fullmatch(end, others[0]):
            return True
    return False


def _ends(names: list[str]) -> list[str]:
    """The columns of the lower and the upper end of a bin, if ``names`` has one of each."""
    lower = [name for name in names if _is_end(name, _LOWER_END)]
    upper = [name for name in names if _is_end(name, _UPPER_END)]
    return lower + upper if len(lower) == len(upper) == 1 and lower != upper else []


def _axis(table: Table, quantity: str, named: str | None) -> _Axis:
    names = [table.column(named)] if named else wind_columns(table, quantity)
    ends = _ends(names)
    if ends:
        return _Axis(ends, _ranges(table, ends[0])[0], _ranges(table, ends[1])[1])
    if len(names) > 1:
        # Beside the values themselves, these hold the bins' numbers or names.
        names = [name for name in names if words(name) not in ("sector", "bin")] or names
    if not names:
        raise table.error(f"is a wind rose, but no column holds the {quantity}; name one with --{quantity}")
    if len(names) > 1:
        raise table.error(f"{', '.join(map(repr, names))} could each be the {quantity}; name one with --{quantity}")
    return _Axis(names, *_ranges(table, names[0]))


def _ranges(table: Table, name: str) -> tuple[Array, Array]:
    """The two ends of each cell of a column."""
    codes, labels = pd.factorize(table.frame[name])
    table.require(codes >= 0, lambda row: f"{name} is missing")
    if table.frame[name].dtype.kind in "fiu":
        values = table.complete(name, -1e6, 1e6)
        return values, values
    ends = np.array([label_range(label) or (np.nan, np.nan) for label in labels])[codes]
    table.require(
        ~np.isnan(ends[:, 0]),
        lambda row: f"{name} is {shown(labels[codes[row]])}; it must be a number, or a range such as 4-5",
    )
    if np.array_equal(np.unique(ends), _TWELVE_POINTS):
        ends = 30 * (ends / 30).round()
    return ends[:, 0], ends[:, 1]


def _speeds(table: Table, named: str | None) -> tuple[_Axis, list[str]]:
    """The speeds in m/s, and notices."""
    axis = _axis(table, "speed", named)
    name = axis.columns[0]
    factor, notices = speed_unit(table, name)
    low = axis.low
    high = axis.high
    if not axis.has_ranges:
        listed, place = np.unique(low, return_inverse=True)
        if _is_end(name, _UPPER_END):
            # The first bin is no wider than the second.
            first = max(0, 2 * listed[0] - listed[1]) if len(listed) > 1 else 0
            low = np.append(first, listed)[place]
        elif _is_end(name, _LOWER_END):
            high = np.append(listed[1:], np.inf)[place]
    else:
        low, high = _successive(low, high)
    is_open = np.isinf(high)
    if is_open.any():
        closed_widths = (high - low)[~is_open]
        width = closed_widths[high[~is_open].argmax()] if closed_widths.size else 1.0
        high = np.where(is_open, low + width, high)
        notices.append("The last speed bin has no upper end, and is taken to be as wide as the one before.")
    possible = (low >= 0) & (low <= high) & (high * factor <= _FASTEST)
    table.require(
        possible,
        lambda row: f"{name} is {shown(str(table.frame[name].iloc[row]))}; speeds must rise from 0 to {_FASTEST:g} m/s",
    )
    is_nested = bool((low != axis.low).any() or (high < axis.high)[~is_open].any()) and axis.has_ranges
    return _Axis(axis.columns, factor * low, factor * high, is_nested), notices


def _successive(low: Array, high: Array) -> tuple[Array, Array]:
    """Of bins such as <1, <2 and <3, each starts where the one before ends. Of >1, >2 and >3, each ends at the next."""
    from_zero = (low == 0) & (high > 0)
    tops, place = np.unique(high[from_zero], return_inverse=True)
    new_low = low.copy()
    new_low[from_zero] = np.append(0, tops)[place]
    is_open = np.isinf(high)
    bottoms, place = np.unique(low[is_open], return_inverse=True)
    new_high = high.copy()
    new_high[is_open] = np.append(bottoms[1:], np.inf)[place]
    return new_low, new_high


def _refuse_running_sums(table: Table, speeds: Array, weight_column: str) -> None:
    """Bins such as <1, <2 and <3 may each count all that is below them."""
    sums = pd.Series(table.numbers(weight_column)).groupby(speeds).sum()
    if sums.is_monotonic_increasing or sums.is_monotonic_decreasing:
        raise table.error("its weights seem to be running sums; give each bin's own, with a range such as 4-5")


def _directions(table: Table, named: str | None) -> _Axis:
    axis = _axis(table, "direction", named)
    name = axis.columns[0]
    possible = (np.minimum(axis.low, axis.high) >= -180) & (np.maximum(axis.low, axis.high) <= 360)
    table.require(
        possible, lambda row: f"{name} is {shown(str(table.frame[name].iloc[row]))}; it must be from -180 to 360"
    )
    if axis.has_ranges:
        table.require(axis.low != axis.high, lambda row: f"{name} must be a range such as 15-45, as in the other rows")
    elif _is_end(name, f"(?!from)({_LOWER_END})|{_UPPER_END}"):
        raise table.error(f"{name} seems to be one end of each sector; give the centres, or both ends")
    listed = np.unique(axis.low)
    if len(listed) > 2 and np.abs(listed).max() <= 72 and np.diff(listed).min() < 2:
        raise table.error(
            f"{name} runs from {listed[0]:g} to {listed[-1]:g}, like sector numbers or radians; give degrees"
        )
    return axis


def _refuse_sector_means(table: Table, speeds: _Axis, directions: _Axis) -> None:
    """One mean speed for each sector would give far too narrow a distribution."""
    listed = directions.low[directions.low != 360] % 360
    once_each = len(np.unique(listed)) == len(listed) >= 4
    is_mean = np.ptp(speeds.low) > 0 or re.search(r"\b(mean|avg|average)\b", words(speeds.columns[0]))
    if once_each and is_mean and equal_sectors(listed, whole=True):
        raise table.error(
            "has one speed for each sector, which does not tell how the speeds are distributed; "
            "give a row for each speed and direction, or each sector's Weibull A and k"
        )


def _weight_column(table: Table) -> str:
    """Of several columns that say the same in different units, the first; else the only one."""
    names = sure_weight_columns(table) or weight_columns(table)
    if not names:
        raise table.error(
            "lists each speed with each direction, like a wind rose, but no column holds the weights; "
            f"call it 'frequency'. Found {shown(', '.join(table.names))}"
        )
    # Shares come before counts, since their sum shows whether the table is whole.
    names = sorted(names, key=lambda name: bool(re.fullmatch(COUNT, words(name))))
    if len(names) > 1:
        columns = [table.complete(name, 0, 1e12) for name in names]
        shares = np.array([column / (column.sum() or 1) for column in columns])
        if np.abs(shares - shares[0]).sum(axis=1).max() > 0.05:
            raise table.error(f"the columns {' and '.join(map(repr, names))} could each be the weight; keep one")
    return names[0]


def _ambient(speeds: Array, sectors: Sectors, weights: Array, mean: Array, std: Array) -> Ambient:
    """The TI of the rows, pooled by sector and speed. A cell that has none takes that of all directions."""
    known = ~np.isnan(mean) & (speeds > 0)
    speeds = speeds[known]
    if len(np.unique(speeds)) > _MOST_TI_SPEEDS:
        speeds = np.maximum(speeds.round(), 1)
    listed, column = np.unique(speeds, return_inverse=True)
    # A row that never occurs still tells the TI of its cell.
    weights = weights[known] / weights.sum() + 1e-15

    def summed(values: Array) -> Array:
        by_class = np.zeros((len(sectors.spread), len(listed)))
        np.add.at(by_class, (sectors.of_row[known], column), weights * values)
        cells = sectors.spread.T @ by_class
        return np.where(cells > 0, cells, cells.sum(axis=0))

    totals = summed(np.ones(len(speeds)))
    pooled_mean = summed(mean[known]) / totals
    variance = summed(mean[known] ** 2 + std[known] ** 2) / totals - pooled_mean**2
    pooled_std = np.sqrt(np.where(variance > 1e-12, variance, 0))
    return Ambient(listed, pooled_mean * listed, pooled_std * listed, offset=sectors.offset)
