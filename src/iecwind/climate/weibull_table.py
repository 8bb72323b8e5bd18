"""A table with a share of time and a Weibull distribution for each sector."""

import numpy as np

from iecwind.climate.ambient import Ambient
from iecwind.climate.distribution import Climate
from iecwind.climate.sector_column import DIRECTION_COLUMN, sector_column
from iecwind.climate.table_extras import TableWind, speed_unit, stated_height, stated_ti, ti_notice, unused_notices
from iecwind.core.types import Array
from iecwind.files.table import Table, words
from iecwind.measurements.reading.rose_layout import as_matrix, has_times, wind_columns

_FREQUENCY = r"(sector )?(frequency|freq|f|probability|share|weight)( .*)?"
_SCALE = r"(weibull )?(a|c|scale)( .*)?"
_SHAPE = r"(weibull )?(k|shape)( .*)?"
# The two speeds between which a sector's TI is constant.
_TI_SPEEDS = np.array([0.0, 200.0])


def is_weibull_table(table: Table, speed: str | None = None) -> bool:
    """Whether a table has Weibull parameters, or frequencies and no speed, and no times. ``speed`` names a column."""
    if not table.find(f"{_FREQUENCY}|{_SHAPE}") or has_times(table):
        return False
    if table.find(_SCALE) and table.find(_SHAPE):
        return True
    if speed:
        return False
    speeds = [name for name in wind_columns(table, "speed") if name not in table.find(_SCALE)]
    # If the directions repeat, it is a rose or a series whose speed has a name that is not known.
    return not speeds and not as_matrix(table) and not _repeats_directions(table)


def _repeats_directions(table: Table) -> bool:
    return any(2 * table.frame[name].nunique() <= len(table.frame) for name in table.find(DIRECTION_COLUMN))


def read_weibulls(table: Table, direction: str | None = None, *, with_ti: bool = True) -> TableWind:
    """The wind of such a table. ``direction`` is the column that the user has named, if any."""
    direction_column = table.column(direction) if direction else _direction_column(table)
    sector, count, offset = sector_column(table, direction_column)
    listed_once = np.bincount(sector)[sector] == 1
    table.require(listed_once, lambda row: "this sector is listed twice; 360 is the same as 0")
    frequency_column = table.need(_FREQUENCY, "the sector's share of time", "frequency")
    frequency = table.complete(frequency_column, 0, 100)
    scale_column = table.need(_SCALE, "the Weibull scale", "A")
    factor, notices = speed_unit(table, scale_column)
    scale = table.complete(scale_column, 0.5, 40, factor)
    shape_column = table.need(_SHAPE, "the Weibull shape", "k")
    shape = table.complete(shape_column, 0.5, 10)
    total = frequency.sum()
    if abs(total - 1) > 0.03 and abs(total / 100 - 1) > 0.03:
        raise table.error(f"the frequencies of its {count} sectors add up to {total:g}, not to 1 or 100")
    order = sector.argsort()
    climate = Climate(frequency[order] / total, scale[order], shape[order], offset)

    height, used = stated_height(table, scale_column)
    used += [direction_column, frequency_column, scale_column, shape_column]
    ambient = None
    ti = stated_ti(table, scale) if with_ti else None
    if ti:
        mean, std, columns = ti
        table.require(~np.isnan(mean), lambda row: f"{columns[0]} is missing or 0; give it for every sector")
        ambient = Ambient(_TI_SPEEDS, _sigmas(mean[order]), _sigmas(std[order]), offset=offset)
        notices.append(ti_notice(table, columns))
        used += columns
    return TableWind(climate, ambient, height, notices + unused_notices(table, used))


def _direction_column(table: Table) -> str:
    """Beside a column of directions, one that is called just "sector" holds the sectors' numbers or names."""
    others = [name for name in table.find(DIRECTION_COLUMN) if words(name) != "sector"]
    if len(others) == 1:
        return others[0]
    return table.need(DIRECTION_COLUMN, "the sector's centre", "direction")


def _sigmas(ti: Array) -> Array:
    return np.outer(ti, _TI_SPEEDS)
