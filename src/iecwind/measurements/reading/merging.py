"""Several files of one station, joined: their columns by name, and their records by time."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from iecwind.core.errors import InputError
from iecwind.core.types import Array, Times
from iecwind.measurements.columns import Column
from iecwind.measurements.loggers.plain import LoggerFile
from iecwind.measurements.sensors import same_level


def with_common_names(files: Sequence[LoggerFile]) -> list[LoggerFile]:
    """Names that differ only in case take the first spelling. A sensor that moved to another height gets a new name."""
    spellings: dict[str, str] = {}
    heights: dict[str, float] = {}
    result = []
    for file in files:
        names = {}
        for column in file.columns:
            names[column.name] = spellings.get(column.name.lower(), column.name)
            if column.is_mean and column.height:
                first_height = heights.setdefault(column.name.lower(), column.height)
                if not same_level(first_height, column.height):
                    names[column.name] += f" at {column.height:g} m"
        names |= _of_moved(file.columns, names)
        if len(set(names.values())) < len(names):
            names = {name: name for name in names}
        for name in names.values():
            spellings.setdefault(name.lower(), name)
        result.append(_renamed(file, names))
    return result


def _of_moved(columns: Sequence[Column], names: dict[str, str]) -> dict[str, str]:
    """The new names of the statistics of sensors that moved."""
    moved = {}
    for column in columns:
        if column.of and names[column.of].lower() != column.of.lower():
            moved[column.name] = column.name + names[column.of][len(column.of) :]
    return moved


def _renamed(file: LoggerFile, names: dict[str, str]) -> LoggerFile:
    if all(old == new for old, new in names.items()):
        return file
    details = {names.get(name, name): detail for name, detail in file.table.details.items()}
    table = replace(file.table, frame=file.table.frame.rename(columns=names), details=details)
    columns = [replace(column, name=names[column.name], of=names.get(column.of or "")) for column in file.columns]
    return replace(file, table=table, columns=columns)


def common_columns(files: Sequence[LoggerFile]) -> list[Column]:
    """Each column as the first file that uses it describes it, with a doubt if only some files state a foreign unit."""
    descriptions: dict[str, list[Column]] = {}
    for file in files:
        for column in file.columns:
            descriptions.setdefault(column.name, []).append(column)
    columns = []
    for found in descriptions.values():
        used = [column for column in found if column.has_values] or found
        column = next((column for column in used if column.unit), used[0])
        units = {other.unit for other in used}
        foreign = sorted(str(unit) for unit in units & {"mph", "knots", "km/h", "ft/s", "cm/s", "0.1 m/s", "F", "rad"})
        doubts = [other.doubt for other in used if other.doubt]
        if None in units and foreign:
            doubts.append(f"only some of the files say {foreign[0]}")
        columns.append(replace(column, doubt=doubts[0]) if doubts and column.is_mean else column)
    return columns


def merged_records(times: list[Times], parts: list[dict[str, Array]]) -> tuple[Times, dict[str, Array], list[str]]:
    """The records of all files in the order of time, each time once; and notices. ``parts`` is emptied."""
    time = times[0] if len(times) == 1 else np.concatenate(times)
    values = {}
    for name in dict.fromkeys(name for part in parts for name in part):
        pieces = [part.pop(name, None) for part in parts]
        if len(pieces) == 1 and pieces[0] is not None:
            values[name] = pieces[0]
            continue
        filled = [np.full(len(t), np.nan) if piece is None else piece for piece, t in zip(pieces, times, strict=True)]
        values[name] = np.concatenate(filled)
    if (time[1:] > time[:-1]).all():
        return time, values, []

    order = np.argsort(time, kind="stable")
    time = time[order]
    is_first = np.r_[True, time[1:] != time[:-1]]
    starts = np.flatnonzero(is_first)
    differs = np.zeros(len(starts), dtype=bool)
    for name, column in values.items():
        column = column[order]
        if not is_first.all():
            differs |= np.fmax.reduceat(column, starts) - np.fmin.reduceat(column, starts) > 1e-9
            first_known = pd.Series(column).groupby(np.cumsum(is_first)).first()
            column = np.array(first_known, dtype=float)
        values[name] = column
    return time[is_first], values, _repeat_notices(len(time) - len(starts), int(differs.sum()), len(starts))


def _repeat_notices(repeated: int, differing: int, count: int) -> list[str]:
    if not repeated:
        return []
    if differing > max(count / 2, 24):
        raise InputError(
            f"{differing:,} of {count:,} times stand more than once with different values, as if from several "
            "stations, turbines or heights, or with stamps that are too coarse; keep the rows of one"
        )
    notice = f"{repeated:,} records repeat a time and count once"
    if differing:
        notice += f"; at {differing:,} of those times the values differ, and the first is kept"
    return [f"{notice}."]
